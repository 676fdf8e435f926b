import numpy as np
import pandas as pd
import pytest

import benchmark
from tests.helpers import PANEL, config_of, noise


def warnings(frame, data=PANEL, models=("zmijewski", "logit")):
    audit = benchmark.check(config_of(list(models), data), frame, quiet=True).audit
    return dict(audit.loc[audit["severity"] == "warning", ["check", "message"]].to_numpy())


def test_clean_data_raises_no_warning(panel):
    assert warnings(panel) == {}


@pytest.mark.parametrize(
    ("habit", "flag"), [(np.nan, "x7 is missing"), (0, "x7 is zero"), ("x250", "x7 equals x250")]
)
def test_a_recording_habit_is_found_in_a_wide_table(habit, flag):
    frame = noise(800, 300)
    marked = (frame["insolvent"] == 1) & (frame.index % 4 > 0)
    frame["x7"] = frame["x7"].mask(marked, frame.get(habit, habit))
    assert flag in warnings(frame, {"label": "insolvent"})["recording_artefacts"]


def test_gaps_that_have_nothing_to_do_with_failure_pass():
    frame = noise(800)
    frame["x1"] = frame["x1"].mask(frame["x2"] > 0)
    assert warnings(frame, {"label": "insolvent"}) == {}


def failed(panel):
    return panel["insolvent"] == 1


FAULTS = {
    "duplicate_rows": lambda p: pd.concat([p, p.head(3).assign(firm="other")]),
    "giveaway_column": lambda p: p.assign(court=np.where(failed(p), "filed", "no case")),
    "constant_label": lambda p: p.assign(insolvent=p.groupby("firm")["insolvent"].transform("max")),
    "few_failures": lambda p: p.head(500),
    "reversed_score": lambda p: p.assign(insolvent=1 - p["insolvent"]),
    "coverage": lambda p: p.assign(net_income=p["net_income"].mask(failed(p) & (p.index % 3 == 0))),
    "balance_sheet": lambda p: p.assign(equity=p["equity"] * 2),
    "percent_ratios": lambda p: p.assign(
        return_on_assets=100 * p["net_income"] / p["total_assets"]
    ),
    "repeated_firm_years": lambda p: p.assign(year=p["year"].clip(upper=2022)),
}


@pytest.mark.parametrize("check", FAULTS)
def test_each_check_sees_its_fault(panel, check):
    assert check in warnings(FAULTS[check](panel))


def test_a_number_that_gives_away_the_label_is_named(panel):
    panel["days late"] = (
        np.random.default_rng(0).integers(0, 62, len(panel)) + 60 * panel["insolvent"]
    )
    assert "days late" in warnings(panel)["giveaway_column"]


@pytest.mark.parametrize("header", ["firm", "kod"])
def test_firms_that_recur_with_no_firm_column(panel, header):
    assert (
        repr(header)
        in warnings(panel.rename(columns={"firm": header}), {"label": "insolvent"})[
            "recurring_firms"
        ]
    )
