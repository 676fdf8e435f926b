"""The verdict of whole runs: its record, its sentences and the ranking behind it."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score, roc_curve

import benchmark
from benchmark.reporting import run_report
from tests.helpers import ROOT, config_of, quick_run

DATA = {"label": "insolvent"}
SECTIONS = run_report._sections
KEYS = [
    "answer",
    "auc_difference",
    "difference_low",
    "difference_high",
    "detectable_gain",
    "best_score",
    "best_learner",
    "cautions",
    "without_suspects",
]


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    """Drawing would take most of the time."""
    monkeypatch.setattr(run_report, "_sections", lambda subject: [])
    monkeypatch.setattr(run_report, "_tracked_images", lambda subject: {})


@pytest.fixture
def firms():
    random = np.random.default_rng(0)
    label = np.repeat([1, 0], [100, 300])
    columns = {"insolvent": label}
    for name, strength in {"strong": 1.5, "fair": 1.2, "weak": 0.3, "noise": 0}.items():
        columns[name] = strength * label + random.normal(size=len(label))
    return pd.DataFrame(columns)


def formula(column):
    spelled_out = {"weights": {column: 1}, "cutoff": 0.5, "insolvent_when": "above"}
    return {f"by_{column}": {"formula": spelled_out}}


def logit(*columns):
    return {"logit": {"inputs": list(columns)}}


@pytest.mark.parametrize(
    ("models", "answer", "opening"),
    [
        ([formula("weak"), logit("strong")], "learners", "Learners are better"),
        ([formula("strong"), logit("weak")], "scores", "A formula is better"),
        ([formula("strong"), logit("strong")], "inconclusive", "This data cannot tell"),
        ([formula("strong")], "not_compared", "No formula could be compared"),
        ([logit("strong")], "not_compared", "No published score could be compared"),
    ],
)
def test_the_record_the_opening_and_the_interval_agree(firms, models, answer, opening):
    result = quick_run(firms, models, DATA)
    stored = json.loads((result.folder / "verdict.json").read_text("utf-8"))
    assert list(stored) == KEYS
    assert stored == result.conclusion.model_dump(mode="json")
    assert stored["answer"] == answer
    assert result.verdict[0].startswith(opening)
    if answer == "not_compared":
        assert stored["auc_difference"] is None
        return
    low, high = re.search(r"interval (\S+) to (\S+)\)", result.verdict[1]).groups()
    assert float(low) == pytest.approx(stored["difference_low"], abs=0.0006)
    assert (float(low) <= 0 <= float(high)) == (answer == "inconclusive")
    assert ("it would need about" in result.verdict[2]) == (answer == "inconclusive")


def test_failures_are_counted_at_an_equal_rate_of_false_alarms(firms):
    result = quick_run(firms, [formula("weak"), logit("strong")], DATA)
    missed = {}
    for name, rows in result.predictions.groupby("model"):
        false_alarms, caught, _ = roc_curve(rows["label"], rows["risk"], drop_intermediate=False)
        missed[name] = round(100 * (1 - caught[false_alarms <= 0.2].max()))
    sentence = f"misses {missed['logit']} of 100 failures, and by_weak misses {missed['by_weak']}."
    assert sentence in " ".join(result.verdict)


def test_the_models_that_tie_with_the_best_are_named(firms):
    firms["similar"] = firms["strong"] + 0.2 * firms["noise"]
    firms["strong"] -= 0.2 * firms["noise"]
    result = quick_run(firms, [formula("weak"), formula("strong"), formula("similar")], DATA)
    (runner_up,) = {"by_strong", "by_similar"} - {result.conclusion.best_score}
    assert result.verdict[1].endswith(f"within chance: {runner_up}.")


def test_a_weak_model_with_gaps_cannot_reorder_the_others(firms):
    # by_strong is the better, but only thanks to the rows for which `weak` is missing.
    firms["fair"] = firms["strong"]
    firms.loc[:7, "fair"] = -5
    firms.loc[8:9, "strong"] = -5
    firms.loc[:7, "weak"] = np.nan
    models = [formula("fair"), formula("strong"), formula("weak")]
    board = quick_run(firms, models, DATA).leaderboard.set_index("model")
    assert board["ranked"].all()
    assert board["roc_auc_common"].idxmax() == "by_fair"
    assert list(board.index) == ["by_strong", "by_fair", "by_weak"]


def test_coverage_is_judged_in_each_class(firms):
    firms.loc[:14, "strong"] = np.nan
    result = quick_run(firms, [formula("strong"), formula("weak"), logit("fair")], DATA)
    line = result.leaderboard.set_index("model").loc["by_strong"]
    assert line["coverage"] == 385 / 400
    assert not line["ranked"]
    assert result.conclusion.best_score == "by_weak"
    assert "of the solvent rows: by_strong." in " ".join(result.verdict)


def test_scores_that_share_no_rows_are_still_reported(firms, monkeypatch):
    monkeypatch.setattr(run_report, "_sections", SECTIONS)
    firms.loc[::2, "strong"] = np.nan
    firms.loc[1::2, "weak"] = np.nan
    result = quick_run(firms, [formula("weak"), formula("strong")], DATA)
    assert list(result.leaderboard["model"]) == ["by_strong", "by_weak"]
    assert "scores only 50%" in result.verdict[1]


def test_a_named_pair_takes_the_place_of_the_best(firms):
    models = [formula("strong"), formula("weak"), logit("fair")]
    result = quick_run(firms, models, DATA, report={"primary_pair": ["by_weak", "logit"]})
    rows = result.predictions.query("model == 'logit'")
    of_score = roc_auc_score(firms["insolvent"], firms["weak"])
    expected = roc_auc_score(rows["label"], rows["risk"]) - of_score
    assert result.verdict[0].startswith("logit is better than by_weak")
    assert result.conclusion.auc_difference == pytest.approx(expected)
    assert benchmark.report(result.folder, quiet=True).conclusion == result.conclusion


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        (["logit"], "name two models"),
        (["logit", "by_week"], "Did you mean 'by_weak'"),
        (["by_weak", "by_strong"], "one learner or refitted score, and one score"),
        (["logit", "altman_z"], "altman_z cannot be run on this data"),
    ],
)
def test_a_pair_that_cannot_be_compared_is_refused(firms, pair, message):
    models = [formula("strong"), formula("weak"), "altman_z", "logit"]
    with pytest.raises(benchmark.InputError, match=f"report.primary_pair.*{message}"):
        quick_run(firms, models, DATA, report={"primary_pair": pair})


def test_a_refit_stands_in_for_the_learners(panel):
    result = quick_run(panel, [{"zmijewski": {"ladder": "logit"}}])
    assert result.conclusion.best_learner == "zmijewski_refit_logit"
    assert "refitted score" in result.verdict[0].lower()


def test_a_sweep_is_judged_by_the_learner_that_its_search_chose(firms):
    config = config_of([formula("weak"), logit("strong")], DATA, sweep={"trials": 2})
    result = benchmark.sweep(config, firms, jobs=1, quiet=True)
    auc = result.leaderboard.set_index("model")["roc_auc"]
    assert "logit_tuned has AUC" in " ".join(result.verdict)
    assert result.conclusion.auc_difference == pytest.approx(auc["logit_tuned"] - auc["by_weak"])


def test_each_data_set_has_its_own_answer_out_of_time(panel):
    data = {"label": "insolvent", "firm": "firm", "year": "year", "horizon": [0, 1]}
    validation = {"scheme": "out_of_time", "test_from": 2021, "repeats": "auto"}
    result = quick_run(panel, ["zmijewski", "logit"], data, validation=validation)
    assert result.conclusion is None
    for name, part in result.parts.items():
        auc = part.leaderboard.set_index("model")["roc_auc"]
        assert part.conclusion.auc_difference == pytest.approx(auc["logit"] - auc["zmijewski"])
        assert f"{name}: {part.verdict[0]}" in (result.folder / "report.html").read_text("utf-8")


def test_a_released_folder_gets_its_verdict():
    shutil.copytree(ROOT / "tests/released/v1/results", "results")
    assert benchmark.Result(Path("results")).conclusion is None
    conclusion = benchmark.report("results", quiet=True).conclusion
    assert conclusion.best_score == "zmijewski"
    assert conclusion.difference_low < conclusion.auc_difference < conclusion.difference_high


def test_cautions_and_the_answer_without_suspects_are_shown(firms):
    firms["delisted"] = firms["insolvent"] * 9 + firms["noise"]
    result = quick_run(firms, [formula("weak"), "logit"], DATA)
    assert "cautions" in result.verdict[0]
    assert any("delisted" in caution for caution in result.conclusion.cautions)
    for caution in result.conclusion.cautions:
        assert f"Caution: {caution}" in result.verdict

    again = {"columns": ["delisted"], "roc_auc": 0.75, "answer": "scores"}
    record_file = result.folder / "run.json"
    record = json.loads(record_file.read_text("utf-8"))
    record["without_suspects"] = again | {"rows": 3, "learner": "xgboost"}
    record_file.write_text(json.dumps(record), "utf-8")
    rebuilt = benchmark.report(result.folder, quiet=True)
    assert rebuilt.conclusion.without_suspects.model_dump() == again
    sentence = "(delisted; 3 rows), xgboost has AUC 0.750, and a published score is better."
    assert sentence in " ".join(rebuilt.verdict)
