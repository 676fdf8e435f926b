"""The Polish and the market scores: worked values, their inputs, and their direction."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import roc_auc_score

import benchmark
from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.scores.applied import Applied, score_columns
from benchmark.scores.catalogue import CATALOGUE
from benchmark.statements.matching import match_headers
from benchmark.statements.sources import find_source
from tests.helpers import config_of, firms_of, statements_of

POLISH_FIRM = {
    "total_assets": 1000,
    "current_assets": 600,
    "inventory": 100,
    "current_liabilities": 300,
    "long_term_liabilities": 100,
    "equity": 600,
    "sales": 2000,
    "cost_of_sales": 1900,
    "profit_on_sales": 100,
    "pretax_profit": 110,
    "net_income": 90,
}
LISTED_FIRM = {
    "market_equity": 100,
    "short_term_debt": 600,
    "long_term_debt": 600,
    "equity_volatility": 0.4,
    "stock_return": 0.08,
}
# Computed apart from this code, on the file's nearest ratios.
POLISH_AUCS = {
    "poznan": 0.803,
    "prusak": 0.788,
    "holda": 0.732,
    # With Attr9 for sales over assets, as in every other score. Attr36 gives 0.760.
    "gajdka_stos": 0.763,
    "maczynska": 0.775,
}


def applied(name, columns):
    return Applied(CATALOGUE[name], statements_of(columns))


def without(columns, name):
    return {key: value for key, value in columns.items() if key != name}


@pytest.mark.parametrize(("name", "value"), [("poznan", 3.9368), ("gajdka_stos", 0.52763)])
def test_the_worked_polish_firm(name, value):
    score = applied(name, POLISH_FIRM)
    assert score.value[0] == pytest.approx(value, abs=5e-5)
    assert score.stand_ins == []


def test_shumway_from_its_ratios():
    value = benchmark.PublishedScore("shumway").value([[0.05, 0.5, -10, 0, 0.1]])
    assert value[0] == pytest.approx(-6.3565, abs=5e-5)


def test_a_longer_distance_is_a_lower_probability():
    columns = score_columns("distance", applied("distance_to_default", LISTED_FIRM))
    assert columns["distance"][0] == pytest.approx(0.97170, abs=5e-6)
    assert columns["distance_probability"][0] == pytest.approx(0.16560, abs=5e-6)

    estimator = benchmark.PublishedScore("distance_to_default", options={"cutoff": 1.0})
    two_firms = pd.DataFrame([LISTED_FIRM, LISTED_FIRM])
    probabilities = estimator.fit(two_firms, [0, 1]).predict_proba(two_firms)
    assert probabilities[0, 1] == pytest.approx(0.16560, abs=5e-6)


def test_the_stand_in_for_profit_on_sales_is_named():
    firm = without(POLISH_FIRM, "profit_on_sales")
    score = applied("poznan", firm | {"operating_revenue": 2050, "operating_expenses": 1950})
    assert score.value[0] == pytest.approx(3.9368, abs=5e-5)
    assert score.stand_ins == ["operating_revenue - operating_expenses for profit_on_sales"]


def test_a_missing_market_figure_is_asked_for_by_its_name():
    score = applied("distance_to_default", without(LISTED_FIRM, "equity_volatility"))
    assert score.needs == "needs equity_volatility"


@pytest.mark.parametrize(
    ("headers", "name"),
    [
        (["Zysk (strata) ze sprzedaży"], "profit_on_sales"),
        (["Zysk brutto ze sprzedaży"], None),
        (["Прибыль (убыток) от продаж"], "profit_on_sales"),
        (["line_2200", "line_1600", "line_1200", "line_2110", "line_2400"], "profit_on_sales"),
        (["dltt", "at", "lt", "act", "lct", "sale", "gvkey"], "long_term_debt"),
        (["Idiosyncratic volatility"], "residual_volatility"),
    ],
)
def test_the_first_header_is_understood(headers, name):
    matches = match_headers(headers, find_source(headers), False)
    assert {match.header: match.name for match in matches}.get(headers[0]) == name


def test_their_direction_on_the_polish_firms(real_data):
    real_data("polish/5year.arff")
    firms = firms_of(dataset="polish", horizon=1)
    for name, auc in POLISH_AUCS.items():
        value = Applied(CATALOGUE[name], firms.panel.statements).value[firms.rows]
        is_scored = ~np.isnan(value)
        found = roc_auc_score(firms.label[is_scored], -value[is_scored])
        assert found == pytest.approx(auc, abs=5e-4), name


def test_with_scores_gives_learners_none_of_them():
    """A config that was written before these scores existed keeps its predictions."""
    models = [{"xgboost": {"with_scores": True}}, "poznan"]
    (config,) = load_configs(config_of(models, {"dataset": "synthetic", "rows": 300}), None)
    plan = Study.prepare(config).plan
    learner, poznan = plan.entries
    names = {feature.name for feature in plan.inputs(learner).features}
    assert "springate score" in names
    assert not names & {f"{name} score" for name in POLISH_AUCS}
    assert not names & {term.name for term in poznan.score.terms[2:]}
