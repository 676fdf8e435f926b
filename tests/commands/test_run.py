import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import benchmark
from benchmark import InputError
from benchmark.commands.run import DEMO
from benchmark.config.loading import load_configs
from tests.helpers import PANEL, ROOT, cached_fits, cli, config_of, noise, quick_run, write_config


def test_the_files_of_a_run_and_its_terminal_output(panel):
    done = cli(
        "run",
        write_config(panel, ["altman_z", "rapo", {"altman_z_private": {"ladder": "logit"}}]),
        "--out",
        "out",
    )
    assert done.returncode == 0
    assert max(map(len, done.stdout.splitlines())) <= 80
    for words in (
        "altman_z: needs market_equity",
        "0 for provisions",
        "Calling every firm solvent",
        "altman_z_private_refit_logit ",
    ):
        assert words in done.stdout
    starts = {
        "leaderboard": "model,n_scored,tp,fn,fp,tn,accuracy,type_1_error,type_2_error,roc_auc",
        "comparisons": "model_a,model_b,n,auc_difference,p_delong",
        "audit": "check,severity,value,message,tested",
    }
    assert all(
        Path(f"out/{name}.csv").read_text().startswith(start) for name, start in starts.items()
    )
    columns = ["row", "repeat", "fold", "model", "label", "risk", "probability", "verdict"]
    columns.append("calibrated_log_odds")
    assert pd.read_parquet("out/predictions.parquet").columns.tolist() == columns


def test_the_resolved_config_runs_as_it_is_even_from_a_dataframe(panel):
    first = quick_run(
        panel, [{"bex": {"cost_of_equity": 0.1}}, {"logit": {"tune": 2}}], cutoff={"cost_ratio": 5}
    )
    again = benchmark.run(first.folder / "config.yaml", jobs=1, cache=False, quiet=True)
    assert again.folder != first.folder
    pd.testing.assert_frame_equal(first.predictions, again.predictions)
    assert "data has changed" not in (again.folder / "run.json").read_text("utf-8")


def test_the_demo_config_is_the_demo():
    assert load_configs(ROOT / "configs/demo.yaml") == load_configs(DEMO)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda p: p.assign(insolvent=0), "needs both classes"),
        (lambda p: p.assign(insolvent=(p.index % 700 == 1) * 1).head(1000), "3 folds but only 2"),
        (lambda p: pd.DataFrame(), "firms.csv is empty"),
        (lambda p: p.rename(columns={"insolvent": "insolvnt"}), "study.yaml: data.label.column"),
        (
            lambda p: p.assign(cash=p["cash"].astype(str).mask(p.index == 7, "18,3 18")),
            "row 9, column 'cash'",
        ),
    ],
)
def test_bad_input_exits_with_2_before_anything_is_fitted_or_written(panel, spoil, message):
    done = cli("run", write_config(spoil(panel), ["logit"], tracking={"enabled": True}))
    assert done.returncode == 2 and message in done.stderr
    assert not (cached_fits() or Path("results").exists() or Path("mlruns").exists())


def test_a_crash_is_named_and_the_other_results_are_kept(panel):
    broken = {"broken": {"classifier": "sklearn.svm.LinearSVC", "params": {"C": -1}}}
    done = cli("run", write_config(panel, ["bex", broken, "logit"]), "--out", "out", "--jobs", "1")
    assert done.returncode == 1 and "broken: InvalidParameterError" in done.stdout
    assert set(pd.read_csv("out/leaderboard.csv")["model"]) == {"bex", "logit"}


def test_a_results_folder_replaces_its_own_files_only(panel):
    Path("out").mkdir()
    Path("out/notes.txt").write_text("mine")
    quick_run(panel, ["bex"], out="out")
    quick_run(panel, ["zmijewski"], out="out")
    assert Path("out/notes.txt").exists() and not Path("out/figures/bex/roc.png").exists()
    for name in ("config.yaml", "zones.csv"):
        (folder := Path(name[0])).mkdir()
        (folder / name).write_text("mine")
        with pytest.raises(InputError, match="not from an earlier run"):
            quick_run(panel, ["bex"], out=folder)
        assert (folder / name).read_text() == "mine"


def test_a_results_folder_from_someone_else_cannot_write_outside_itself(panel):
    about = quick_run(panel, ["bex"], out="out").folder / "run.json"
    about.write_text(
        json.dumps(json.loads(about.read_text())).replace(
            '"folder": "bex"', '"folder": "../../away"'
        )
    )
    with pytest.raises(InputError, match="outside its folder"):
        benchmark.report("out")


def test_the_users_formula_and_classifier_and_the_variable_sets(panel):
    weights = {
        "return_on_assets": -4.513,
        "total_liabilities / total_assets": 5.679,
        "current_ratio": 0.004,
    }
    mine = {"formula": {"weights": weights, "constant": -4.336, "link": "probit", "cutoff": 0.5}}
    models = [
        "zmijewski",
        {"mine": mine},
        {"zmijewski": {"cutoff": "learn"}},
        {"altman_sabato": {"refit": "lda"}},
        {"ivicic_cerovac": {"refit": "logit", "plus": ["sector", "ln(total_assets)"]}},
        {
            "svm": {
                "classifier": "sklearn.svm.LinearSVC",
                "inputs": "mine",
                "tune": {"trials": 2, "space": {"C": [0.1, 5]}},
            }
        },
    ]
    result = quick_run(panel, models)
    by_model = {
        name: part.reset_index(drop=True) for name, part in result.predictions.groupby("model")
    }
    pd.testing.assert_frame_equal(
        by_model["mine"].drop(columns="model"), by_model["zmijewski"].drop(columns="model")
    )
    assert np.array_equal(by_model["zmijewski_cutoff"]["risk"], by_model["zmijewski"]["risk"])
    assert not by_model["zmijewski_cutoff"]["verdict"].equals(by_model["zmijewski"]["verdict"])
    assert (result.leaderboard["roc_auc"] > 0.7).all() and len(by_model) == 6
    coefficients = result.table("coefficients").set_index(["model", "term"])["coefficient"][
        "ivicic_cerovac_refit_logit"
    ]
    assert (
        coefficients["equity_to_assets"] < 0
        and coefficients.index.str.startswith("sector = ").any()
    )


def test_the_smallest_study_in_the_literature_runs():
    result = quick_run(
        noise(20, 3).assign(insolvent=[0, 1] * 10),
        ["all_learners", "ensemble"],
        {"label": "insolvent"},
        validation={},
    )
    assert not result.failed and "too few firms" in result.verdict[-1]


def test_several_horizons_give_one_table(panel):
    result = quick_run(panel, ["zmijewski", "logit"], PANEL | {"name": "smes", "horizon": [0, 1]})
    across = result.table("across").set_index("model")
    assert across.columns.tolist() == ["smes, horizon 0", "smes, horizon 1"]
    for name, part in result.parts.items():
        assert across[name].to_dict() == pytest.approx(
            part.leaderboard.set_index("model")["roc_auc"].to_dict()
        )
    assert (result.folder / "figures/across.svg").exists()
    assert benchmark.report(result.folder, quiet=True).verdict == result.verdict


@pytest.mark.report
def test_synthetic_data_is_called_so_wherever_it_shows():
    result = benchmark.run(
        config_of(["bex"], {"dataset": "synthetic", "rows": 1500}), jobs=1, quiet=True
    )
    for name in (
        "report.html",
        "verdict.txt",
        "leaderboard.csv",
        "figures/roc.svg",
        "latex/leaderboard.tex",
    ):
        assert "synthetic" in (result.folder / name).read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], "pandas numpy pydantic"),
        (["models", "bex"], "torch xgboost mlflow"),
        (["score", "firms.csv"], "torch xgboost mlflow"),
    ],
)
def test_light_commands_import_nothing_heavy(panel, arguments, absent):
    panel.to_csv("firms.csv")
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "benchmark", *arguments],
        capture_output=True,
        text=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.returncode == 0 and "typer" in imported and not imported & set(absent.split())


def test_the_practice_files_never_replace_the_users_own():
    Path("synthetic-next-year.xlsx").write_text("mine")
    done = cli("demo", "--files")
    assert done.returncode == 2 and "never overwritten" in done.stderr
    assert [path.read_text() for path in Path().glob("*.xlsx")] == ["mine"]


def test_a_nearly_constant_model_gets_a_caution(panel):
    models = ["logit", {"logit": {"name": "flat", "c": 1e-9}}]
    (caution,) = quick_run(panel, models, validation={"folds": 5}).conclusion.cautions
    assert caution.startswith("flat has AUC 0.") and "within the folds" in caution
