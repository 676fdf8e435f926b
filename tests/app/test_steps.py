"""Each step's form, to and from the config."""

import html
from pathlib import Path

import numpy as np
import pytest

import benchmark
from benchmark.config.yaml_text import read_yaml
from benchmark.errors import InputError
from tests.app.client import Controls, query_of, words
from tests.commands.test_study_designs import file_a_class, sheet_a_year, statements
from tests.messy import write_messy_workbook

HAND_WRITTEN = """\
# My thesis, chapter 4.
name: thesis
data:
  path: firms.csv
  label: insolvent   # from the court's register
  firm: FIRM
  year: year
  where: total_assets > 0
  columns:
    sales: 1000*operating_revenue
    ebit: fill(ebit, pretax_profit + interest_expense)   # checked by hand
    cash: receivables
    market_equity: null
  stand_ins: {cash: receivables for cash}
  money: {usd_per_unit: 1100, price_index: {2020: 700}}
features:
  exclude: [sector, "invent*"]
models:
  - all_scores
  - bex: {cost_of_equity: 0.04, name: my_bex}
  - logit
validation: {folds: 3, repeats: 2, inner_folds: 2}
report: {by: [year]}
"""


def write_study(data):
    Path("study.yaml").write_text(f"data: {{path: firms.csv, firm: firm, year: year, {data}}}\n")


@pytest.fixture
def no_process(monkeypatch):
    """For the tests of what is saved before a run."""
    monkeypatch.setattr("benchmark.app.steps.models_step.Job", lambda *arguments: None)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("empty.csv", b""),
        ("damaged.xlsx", b"PK\x03\x04 and no more"),
        ("paper.pdf", b"%PDF-1.7\n\x00\x01"),
    ],
)
def test_a_bad_file_gets_the_message_of_the_command_line(app, name, content):
    answer = app.post("/upload", content, name=name).json()
    if "go" in answer:
        shown = html.unescape(app.get("/file", file=name).text)
    else:
        shown = answer["error"]
        Path(name).write_bytes(content)
    with pytest.raises(InputError) as error:
        benchmark.init(name, quiet=True)
    assert str(error.value) in shown
    assert list(Path().glob("*.yaml")) == []


def test_a_new_study_has_the_guesses_of_init_with_reasons_and_samples(app, small_panel):
    write_messy_workbook(small_panel, "firms.xlsx")
    assert "400 rows" in words(app.get("/file", file="firms.xlsx").text)
    assert query_of(app.post("/file/continue", file="firms.xlsx").json())["config"] == "firms.yaml"
    of_init = read_yaml(benchmark.init("firms.xlsx", out="init.yaml", quiet=True))
    assert read_yaml(Path("firms.yaml")) == of_init | {"save": "best"}

    page = app.get("/columns", config="firms.yaml").text
    fields = Controls(page).values
    assert fields["label.insolvent"] == ["stecaj"]
    assert fields["data.firm"] == ["OIB"]
    assert fields["total_assets.column"] == ["UKUPNA AKTIVA"]
    first_assets = small_panel["total_assets"][0]
    assert f"For example: {first_assets:g} " in words(page)
    assert "Guess: the header says so." in page
    insolvent = small_panel["insolvent"].sum()
    assert f"insolvent rows {insolvent} solvent rows {400 - insolvent}" in words(page)
    assert "Market value of equity Altman Z, for listed manufacturers" in words(page)


def test_the_reading_can_be_corrected_before_and_after_the_config_exists(app):
    Path("firms.csv").write_text("total_assets;insolvent\n1,250;0\n2,500;1\n")
    again = query_of(app.post("/file/read", {"data.decimal": "comma"}, file="firms.csv").json())
    assert " 1.25 0 " in words(app.get("/file", **again).text)
    app.post("/file/continue", {"data.decimal": "comma"}, file="firms.csv")
    assert read_yaml(Path("firms.yaml"))["data"]["decimal"] == "comma"
    app.submit("/config/read", {"data.decimal": "point"}, "firms.yaml")
    assert " 1250 0 " in words(app.get("/config", config="firms.yaml").text)


def test_untouched_forms_leave_a_config_byte_for_byte(app, firms, no_process):
    Path("study.yaml").write_text(HAND_WRITTEN)
    for action in ("/config/continue", "/columns/save", "/models/run"):
        assert "go" in app.submit(action)
        assert Path("study.yaml").read_text() == HAND_WRITTEN


def test_a_change_keeps_all_other_keys_formulas_and_comments(app, firms):
    Path("study.yaml").write_text(HAND_WRITTEN)
    page = app.get("/columns", config="study.yaml").text
    assert "<code>fill(ebit, pretax_profit + interest_expense)</code>" in page
    assert Controls(page).values["sales.factor"] == ["1000.0"]

    app.saved({"cash.column": "cash", "cash.second": "inventory", "cash.turn": "yes"})
    expected = HAND_WRITTEN.replace("cash: receivables\n", "cash: -(`cash` - `inventory`)\n")
    expected = expected.replace("  stand_ins: {cash: receivables for cash}\n", "")
    assert Path("study.yaml").read_text() == expected


def test_a_config_that_cannot_be_changed_line_by_line_leaves_a_copy(app, firms):
    text = "# mine\n{data: {path: firms.csv, label: insolvent}, cost_ratio: 7}\n"
    Path("study.yaml").write_text(text)
    assert app.saved({"data.firm": "firm"}) == {
        "data": {"path": "firms.csv", "label": "insolvent", "firm": "firm"},
        "cost_ratio": 7,
    }
    assert Path("study.yaml.bak").read_text() == text


def test_hints_of_init_go_when_they_are_no_longer_true(app, firms):
    # In another order, so that the figures do not show which column is the label.
    firms["insolvent"] = firms["insolvent"].sample(frac=1, random_state=0).to_numpy()
    firms.rename(columns={"insolvent": "Oznaka", "cash": "Poz. 3"}).to_csv("firms.csv", index=False)
    app.post("/file/continue", file="firms.csv")
    hints = ["TO DO", "not found", "market_equity", "# horizon"]
    assert all(hint in Path("firms.yaml").read_text() for hint in hints)
    changes = {"label.column": "Oznaka", "cash.column": "Poz. 3", "data.horizon": "1"}
    app.saved(changes, "firms.yaml")
    assert not any(hint in Path("firms.yaml").read_text() for hint in hints)


def test_one_change_keeps_the_matches_of_a_source(app, small_panel):
    headers = {"total_assets": "UKUPNA AKTIVA", "sales": "Prihodi od prodaje", "cash": "Poz. 3"}
    small_panel.rename(columns=headers).to_csv("firms.csv", index=False)
    write_study("source: auto")
    columns = app.saved({"cash.column": "Poz. 3"})["data"]["columns"]
    assert {name: columns[name] for name in headers} == headers


def test_a_config_that_names_a_missing_column_can_be_repaired(app, firms):
    write_study("label: Gone, columns: {sales: Lost}")
    page = words(app.get("/columns", config="study.yaml").text)
    assert "data.columns.sales: there is no column, item or ratio 'Lost'" in page
    assert "Gone (not in the file)" in page
    app.saved({"sales.column": "sales", "label.column": "insolvent"})
    assert "altman_z_private" in benchmark.check("study.yaml", quiet=True).scores["score"].tolist()


@pytest.mark.parametrize(
    ("insolvent", "left_out", "label"),
    [
        (["bankrupt"], [""], {"insolvent": ["Bankrupt"]}),
        (["bankrupt"], ["", "merged"], {"insolvent": ["Bankrupt"], "solvent": ["active"]}),
        (
            ["bankrupt", "merged"],
            [],
            {"insolvent": ["Bankrupt", "merged"], "solvent": ["active", ""]},
        ),
    ],
)
def test_ticked_values(app, firms, insolvent, left_out, label):
    firms["fate"] = (
        ["Bankrupt"] * 30 + ["BANKRUPT"] * 10 + ["merged"] * 7 + [""] * 3 + ["active"] * 350
    )
    firms.drop(columns="insolvent").to_csv("firms.csv", index=False)
    write_study("")
    chosen = app.submit("/columns/preview", {"label.column": "fate"})["parts"]
    assert "Bankrupt 40 merged 7 (empty cell) 3" in words(chosen)
    assert "Tick the values" in app.submit("/columns/save", {"label.column": "fate"})["error"]

    ticks = {"label.insolvent": insolvent, "label.left_out": left_out}
    saved = app.saved({"label.column": "fate", "label.ticks_of": "fate"} | ticks)
    assert saved["data"]["label"] == {"column": "fate"} | label
    shown_again = app.fields("/columns")
    assert sorted(shown_again["label.insolvent"]) == insolvent
    assert sorted(shown_again.get("label.left_out", [])) == left_out


def test_a_threshold_and_the_former_label_kept_from_the_learners(app, firms):
    firms["late"] = np.arange(400) / 2
    firms.rename(columns={"insolvent": "Oznaka"}).to_csv("firms.csv", index=False)
    write_study("label: Oznaka")
    changes = {"label.kind": "threshold", "label.column": "late", "label.threshold": "180.25"}
    assert "insolvent rows 39 " in words(app.submit("/columns/preview", changes)["parts"])
    saved = app.saved(changes)
    assert saved["data"]["label"] == {"column": "late", "above": 180.25}
    assert saved["features"] == {"exclude": ["Oznaka"]}


def test_dates_of_failure_take_the_place_of_the_horizon(app, firms):
    firms["ended"] = (firms["year"] + 1).where(firms["insolvent"] == 1)
    firms.to_csv("firms.csv", index=False)
    write_study("label: insolvent, horizon: 1")
    changes = {"label.kind": "dates", "label.failed_on": "ended", "label.observed_until": "2024"}
    parts = app.submit("/columns/preview", changes)["parts"]
    assert f"insolvent rows {firms['insolvent'].sum()} " in words(parts)
    data = app.saved(changes)["data"]
    assert data["label"] == {"failed_on": "ended", "within": 1, "observed_until": 2024}
    assert "horizon" not in data


def test_a_wrong_unit_is_warned_of_at_once(app, firms):
    parts = app.submit("/columns/preview", {"current_assets.factor": "1000.0"})["parts"]
    overrides = {"data.columns.current_assets": "current_assets * 1000"}
    audit = benchmark.check("study.yaml", overrides=overrides, quiet=True).audit
    (message,) = audit.loc[audit["check"] == "part_above_total", "message"]
    assert "current_assets" in message
    assert message in words(parts)


def test_models_and_validation_are_saved(app, firms, no_process):
    Path("study.yaml").write_text(HAND_WRITTEN)
    changes = {
        "model": ["grover", "random_forest", "1"],
        "validation.scheme": "out_of_time",
        "validation.test_from": "2021",
        "save": "yes",
        "tracking": [],
    }
    assert "go" in app.submit("/models/run", changes)
    saved = read_yaml(Path("study.yaml"))
    own = {"bex": {"cost_of_equity": 0.04, "name": "my_bex"}}
    assert saved["models"] == ["grover", "random_forest", own]
    by_year = {"scheme": "out_of_time", "test_from": 2021}
    assert saved["validation"] == {"folds": 3, "inner_folds": 2} | by_year
    assert saved["save"] == "best"
    assert saved["tracking"] == {"enabled": False}


def test_a_test_by_group_and_the_portable_model_are_saved(app, firms, no_process):
    Path("study.yaml").write_text(HAND_WRITTEN)
    by_group = {"validation.scheme": "leave_group_out", "validation.group": "sector"}
    assert "go" in app.submit("/models/run", by_group | {"model": ["portable", "lightgbm"]})
    saved = read_yaml(Path("study.yaml"))
    assert saved["models"] == ["portable", "lightgbm"]
    assert saved["validation"]["group"] == "sector"

    assert "go" in app.submit("/models/run", {"validation.scheme": "kfold"})
    assert "group" not in read_yaml(Path("study.yaml"))["validation"]


def test_a_run_that_cannot_work_is_refused_as_on_the_command_line(app, firms):
    before = Path("study.yaml").read_text()
    answer = app.submit("/models/run", {"validation.folds": "90"})
    with pytest.raises(InputError) as error:
        benchmark.run("study.yaml", overrides={"validation.folds": 90}, quiet=True)
    assert answer == {"error": str(error.value)}
    assert app.submit("/models/run", {"model": []}) == {"error": "Tick at least one model."}
    assert Path("study.yaml").read_text() == before


def test_several_data_sets_are_shown_but_not_changed(app, firms, no_process):
    one = "{path: firms.csv, label: insolvent, name: %s}"
    Path("study.yaml").write_text(f"data: [{one % 'a'}, {one % 'b'}]\n")
    assert "several data sets" in app.submit("/columns/save")["error"]
    assert "go" in app.submit("/models/run", {"model": ["logit"]})
    assert len(read_yaml(Path("study.yaml"))["data"]) == 2


def test_the_demo_is_called_synthetic(app):
    config = query_of(app.post("/demo").json())["config"]
    assert query_of(app.post("/demo").json())["config"] == config
    Path(config).write_text(Path(config).read_text().replace("data:\n", "data:\n  rows: 400\n"))
    for path in ("/config", "/columns"):
        assert "The data is synthetic" in app.get(path, config=config).text
    assert "400 synthetic rows" in app.get("/models", config=config).text


def test_two_files_become_one_study_of_the_years_before_failure(app):
    files = file_a_class(statements())
    assert "270 rows" in words(app.get("/file", file=files).text)
    config = query_of(app.post("/file/continue", file=files).json())["config"]
    fields = app.fields("/columns", config)
    assert (fields["label.column"], fields["data.years_before"]) == (["file"], ["[1, 2, 3]"])
    data = app.saved({"data.years_before": ["2"]}, config)["data"]
    assert (data["files"], data["years_before"]) == (files, 2)


def test_the_sheets_to_stack_can_be_chosen(app):
    name = sheet_a_year(statements())
    fields = Controls(app.get("/file", file=name).text).values
    assert fields["data.sheets"] == ["", "T-1", "T-2", "T-3"]
    fields["data.sheets"].remove("T-3")
    config = query_of(app.post("/file/continue", fields, file=name).json())["config"]
    data = read_yaml(Path(config))["data"]
    assert (data["sheets"], data["year"], data["years_before"]) == (["T-1", "T-2"], "sheet", [1, 2])
    app.submit("/config/continue", {"data.sheet": ["T-2"]}, config)
    assert "sheets" not in read_yaml(Path(config))["data"]


def test_a_rule_takes_the_place_of_the_years_before_failure(app, firms):
    write_study("label: insolvent, years_before: 1")
    rule = {"label.kind": ["rule"], "label.rule": ["net_income < 0"], "label.years_running": ["2"]}
    data = app.saved(rule | {"data.horizon": ["2"]})["data"]
    assert data["label"] == {"rule": "net_income < 0", "years_running": 2}
    assert (data["horizon"], data.get("years_before")) == (2, None)


def test_unsure_guesses_come_first_and_saving_confirms_them(app, firms):
    firms.rename(columns={"inventory": "Inventorys held"}).to_csv("firms.csv", index=False)
    app.post("/file/continue", file="firms.csv")
    assert "unconfirmed: [inventory]" in Path("firms.yaml").read_text()
    page = app.get("/columns", config="firms.yaml").text
    assert page.index('id="row-inventory"') < page.index('name="label.column"')
    choices = page[page.index('name="inventory.column"') :]
    assert choices.index("Inventorys held") < choices.index('value="total_assets"')
    assert "unconfirmed" not in app.saved({}, "firms.yaml")["data"]


def test_a_corrected_file_keeps_the_choices(app, firms):
    app.saved({"sales.column": "total_assets"})
    earlier = Path("study.yaml").read_text()
    firms.assign(cash=firms["cash"] + 1).to_csv("corrected.csv", index=False)
    offered = Controls(app.get("/file", file="corrected.csv").text).values
    app.post("/file/continue", offered, file="corrected.csv")
    data = read_yaml(Path("corrected.yaml"))["data"]
    assert (data["path"], data["columns"]) == ("corrected.csv", {"sales": "total_assets"})
    assert Path("study.yaml").read_text() == earlier


def test_a_key_that_a_warning_names_can_be_set(app, firms):
    firms.loc[[3, 8, 20, 31, 50, 70], "cash"] = -9999
    firms.to_csv("firms.csv", index=False)
    assert "data.missing: [-9999]" in words(app.get("/columns", config="study.yaml").text)
    assert app.saved({"data.missing": "[-9999]"})["data"]["missing"] == [-9999]
    assert "data.missing: [-9999]" not in words(app.get("/columns", config="study.yaml").text)


def test_a_setting_that_stops_the_reading_is_not_saved(app, firms):
    answer = app.submit("/columns/save", {"data.keep": "{nowhere: [1]}"})
    assert "nowhere" in answer["error"]
    assert "keep" not in Path("study.yaml").read_text()


def test_another_set_of_coefficients_can_be_ticked(app, firms):
    assert "with the set milicic_1" in words(app.get("/models", config="study.yaml").text)
    answer = app.submit("/models/preview", {"model": ["zmijewski", "zmijewski_milicic_1"]})
    assert "2 models" in answer["parts"]


@pytest.mark.report
def test_an_old_run_offers_its_own_config_and_can_be_compared(app, firms):
    for folder, seed in (("study", 0), ("study-2", 1)):
        changes = {"validation.seed": seed}
        benchmark.run("study.yaml", out=f"results/{folder}", overrides=changes, jobs=1, quiet=True)
    page = words(app.get("/results", config="study.yaml", run="results/study").text)
    assert 'insolbench run "results/study/config.yaml"' in page
    ticked = {"run": ["results/study-2", "results/study"]}
    address = app.post("/compare/choose", ticked, config="study.yaml").json()["go"]
    page = words(app.session.get(app.origin + address).text)
    assert "validation.seed 0 1" in page
    assert "On the same rows" in page
