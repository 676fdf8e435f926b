"""What holds for every score in the catalogue."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer
from sklearn.utils.estimator_checks import check_estimator

from benchmark import InputError, PublishedScore
from benchmark.data.datasets.synthetic import synthetic_panel
from benchmark.scores.applied import Applied, named_zones
from benchmark.scores.catalogue import PUBLISHED
from benchmark.statements.statements import rows_in_year
from experiments.speed.bare_numpy import bare_scores
from tests.helpers import statements_of

PANEL = synthetic_panel(3000)
ITEMS = PANEL.select_dtypes(float).assign(
    market_equity=PANEL["equity"].clip(1),
    intangible_assets=PANEL["fixed_assets"] / 9,
    provisions=PANEL["cash"] / 7,
)
PREVIOUS = rows_in_year(pd.factorize(PANEL["firm"])[0], PANEL["year"].to_numpy(float), -1)
every_score = pytest.mark.parametrize("name", PUBLISHED)

# From the published tables: the cut-off's value, whether a firm exactly on it is insolvent, and the risky side.
CUTOFFS = {
    "altman_z": (1.81, 0, -1), "altman_z_private": (1.23, 0, -1), "altman_z_general": (1.1, 0, -1),
    "altman_em": (4.35, 0, -1), "zmijewski": (0, 1, 1), "kralicek_df": (0.3, 1, -1), "bex": (0, 0, -1),
    "rapo": (np.log(0.216 / 0.784), 0, 1), "fulmer": (0, 0, -1), "in99": (0.684, 0, -1), "in05": (0.9, 0, -1),
    "springate": (0.862, 0, -1), "ohlson": (np.log(0.038 / 0.962), 0, 1), "chesser": (0, 1, 1), "coric": (0, 1, 1),
    "taffler": (0, 0, -1), "grover": (-0.02, 1, -1), "beaver": None, "fp_rating": None, "kralicek_quicktest": None,
}  # fmt: skip
ZONES = {
    "altman_z": {1.809: "distress", 1.81: "grey", 2.99: "grey", 2.991: "safe"},
    "altman_z_private": {1.229: "distress", 1.23: "grey", 2.9: "grey", 2.901: "safe"},
    "altman_z_general": {1.099: "distress", 1.1: "grey", 2.6: "grey", 2.601: "safe"},
    "altman_em": {4.349: "distress", 4.35: "grey", 5.85: "grey", 5.851: "safe"},
    "in99": {0.683: "distress", 0.684: "grey", 2.07: "grey", 2.071: "safe"},
    "in05": {0.899: "distress", 0.9: "grey", 1.6: "grey", 1.601: "safe"},
    "grover": {-0.02: "distress", -0.019: "grey", 0.01: "grey", 0.011: "safe"},
    "bex": {-0.01: "poor", 0: "borderline", 1: "borderline", 2: "good", 4: "very good", 6: "excellent",
            6.01: "world-class candidate"},
    "kralicek_df": {-1: "severe insolvency", 0: "moderate insolvency", 0.3: "incipient insolvency", 1: "poor",
                    1.5: "medium", 2.2: "good", 3: "very good", 3.01: "excellent"},
}  # fmt: skip


def applied(name, items=ITEMS, usd_per_unit=1000):
    money = {"usd_per_unit": usd_per_unit, "price_index": 700} if usd_per_unit else {}
    return Applied(PUBLISHED[name], statements_of(items, previous_row=PREVIOUS, declared=money))


@every_score
def test_equals_the_formula_written_out(name):
    with np.errstate(all="ignore"):
        expected = bare_scores(
            {item: column.to_numpy() for item, column in ITEMS.items()}, PREVIOUS, 1000, 700
        )[name]
    np.testing.assert_allclose(
        applied(name).value, np.where(np.isinf(expected), np.nan, expected), rtol=1e-7
    )


@every_score
def test_weak_firms_are_riskier(name):
    risk = PUBLISHED[name].direction * applied(name).value
    assert roc_auc_score(PANEL["insolvent"][~np.isnan(risk)], risk[~np.isnan(risk)]) > 0.6


@every_score
def test_verdicts_and_zones_at_their_edges(name):
    score = PUBLISHED[name]
    if CUTOFFS[name] is None:
        assert np.isnan(score.verdict(np.array([0.0]))).all()
        return
    cutoff, on_it, risky = CUTOFFS[name]
    assert score.cutoff_value == pytest.approx(cutoff, abs=1e-12)
    assert score.verdict(score.cutoff_value + risky * np.array([1e-9, 0, -1e-9])).tolist() == [
        1,
        on_it,
        0,
    ]
    zones = ZONES.get(name, {cutoff + risky * 1e-9: "distress", cutoff - risky * 1e-9: "safe"})
    assert list(named_zones(score.bands, np.array(list(zones), float))) == list(zones.values())


@every_score
@pytest.mark.parametrize("bad", [0, np.nan])
def test_an_undefined_ratio_leaves_the_row_unscored_with_a_reason(name, bad):
    items = ITEMS.copy()
    items.loc[1, ["total_assets", "total_liabilities", "current_liabilities"]] = bad
    scored = applied(name, items)
    assert np.isnan(scored.value[1]) and pd.isna(scored.zone()[1])
    assert ("is zero" if bad == 0 else "is missing") in scored.reasons()[1]
    assert (pd.isna(scored.reasons()) == ~np.isnan(scored.value)).all()


@every_score
def test_the_money_unit_does_not_matter_once_declared(name):
    np.testing.assert_allclose(
        applied(name, ITEMS * 1024, 1000 / 1024).value, applied(name).value, rtol=1e-9
    )
    assert ("usd_per_unit" in applied(name, usd_per_unit=None).missing) == (
        name in {"fulmer", "ohlson"}
    )


@pytest.mark.parametrize("name", ["fulmer", "chesser", "coric"])
def test_ratios_over_negative_equity_are_undefined(name):
    assert np.isnan(applied(name).value[ITEMS["equity"] <= 0]).all()


@every_score
def test_scikit_learn_estimator_checks(name):
    # The checks bring arrays of any width, so every term is pointed at the first column.
    options = {"cutoff": 1.0} if PUBLISHED[name].cutoff is None else None
    estimator = PublishedScore(name, options=options, columns=(0,) * len(PUBLISHED[name].terms))
    off_centre = "predict follows the published cut-off, which is not a probability of 0.5"
    expected = {"check_classifiers_train": off_centre} if name in {"rapo", "ohlson"} else {}
    results = check_estimator(estimator, expected_failed_checks=expected, on_skip=None)
    assert sum(result["status"] == "passed" for result in results) > 45


def test_works_in_a_pipeline_and_learns_nothing():
    X, y = PANEL.rename(columns={"total_assets": "Aktiva"}), PANEL["insolvent"]
    score = PublishedScore("zmijewski", columns={"total_assets": "Aktiva"})
    assert (
        cross_val_score(make_pipeline(FunctionTransformer(), score), X, y, scoring="roc_auc").mean()
        > 0.7
    )
    assert (score.fit(X, y).predict(X) == score.fit(X, 1 - y).predict(X)).all()


def test_the_estimator_refuses_to_guess():
    X = pd.DataFrame(
        {"return_on_assets": [0.1, np.nan], "liabilities_to_assets": 0.2, "current_ratio": 2.0}
    )
    with pytest.raises(InputError, match="undefined for 1 of the rows"):
        PublishedScore("zmijewski").fit(X, [0, 1]).predict(X)
    assert PublishedScore("zmijewski", undefined="insolvent").fit(X, [0, 1]).predict(
        X
    ).tolist() == [0, 1]
    with pytest.raises(InputError, match="in this order"):
        PublishedScore("zmijewski").value(np.ones((2, 4)))
    with pytest.raises(InputError, match="market_equity"):
        PublishedScore("altman_z").fit(PANEL, PANEL["insolvent"])
    with pytest.raises(InputError, match="sorts last"):
        PublishedScore("zmijewski").fit(X, ["solvent", "insolvent"])
