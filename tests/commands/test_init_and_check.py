from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import benchmark
from benchmark import InputError
from benchmark.config.loading import load_configs
from tests.helpers import PODRAVKA, cli, quick_run
from tests.messy import write_messy_workbook


def guessed(frame):
    frame.to_csv("t.csv", index=False)
    return load_configs(benchmark.init("t.csv", quiet=True))[0]


def test_a_messy_workbook_gives_the_results_of_the_clean_table(panel):
    write_messy_workbook(panel, "Tvrtke 2023.xlsx")
    assert cli("init", "Tvrtke 2023.xlsx").returncode == 0
    assert "GUESS" in Path("Tvrtke 2023.yaml").read_text("utf-8")
    checked = cli("check")
    assert checked.returncode == 0 and "market_equity: altman_z" in checked.stdout
    overrides = {"models": ["all_scores"], "validation.folds": 3, "tracking.enabled": False}
    # `init` asks for repeats, and the clean run has the default of one.
    overrides["validation.repeats"] = 1
    messy = benchmark.run("Tvrtke 2023.yaml", overrides=overrides, jobs=1, quiet=True).leaderboard
    pd.testing.assert_frame_equal(messy, quick_run(panel, ["all_scores"]).leaderboard, atol=1e-3)
    with pytest.raises(InputError, match="exists already"):
        benchmark.init("Tvrtke 2023.xlsx")


def test_cyrillic_headers_and_days_blocked():
    frame = pd.DataFrame(
        {"ЈИБ": list("abcde"), "Укупна актива": 1.5, "Дани блокаде": [0, 5, 61, 90, 400]}
    )
    data = guessed(frame).data
    assert (data.firm, data.columns, data.label.above) == (
        "ЈИБ",
        {"total_assets": "Укупна актива"},
        60,
    )


def test_a_wide_table_of_percents():
    frame = pd.DataFrame(
        {
            "ROA_1": [12.5, -8],
            "ROA_2": [3, 4],
            "ROE_1": [20, 9],
            "ROE_2": [7, 8],
            "Stečaj": ["ne", "da"],
        }
    )
    data = guessed(frame).data
    assert (data.layout, data.label.insolvent, data.columns["return_on_assets"]) == (
        "wide",
        ["da"],
        "`ROA` / 100",
    )


def test_a_stamped_label_and_a_second_outcome_column(panel):
    ever = panel.groupby("firm")["insolvent"].transform("max")
    frame = panel.drop(columns="insolvent").assign(
        status=np.where(ever, "bankrupt", "non-bankrupt"), days_overdue=ever * 99
    )
    config = guessed(frame)
    assert (config.data.label.insolvent, config.data.label.last_year_only) == (["bankrupt"], True)
    assert config.features.exclude == ["days_overdue"]


def test_check_needs_no_config_and_says_what_one_more_column_would_unlock():
    pd.DataFrame([PODRAVKA]).to_csv("t.csv", index=False)
    checked = benchmark.check("t.csv", quiet=True)
    assert checked.scores.set_index("score")["coverage"][["bex", "springate"]].tolist() == [1, 0]
    assert checked.unlocks["market_equity"] == ["altman_z"]
    assert checked.unlocks["interest_expense"] == ["springate", "taffler", "in05", "maczynska"]


def test_check_shows_figures_that_no_locale_misreads(capsys):
    benchmark.check(
        {}, pd.DataFrame({"total_assets": [20, 277.15, 37887], "year": [2016, 2017, 2018]})
    )
    shown = " ".join(capsys.readouterr().out.split())
    assert "total_assets number 0 20 277.15 37887 year number 0 2016 2017 2018" in shown
