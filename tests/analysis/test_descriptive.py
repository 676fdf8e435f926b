import numpy as np
import pandas as pd
import pytest
import statsmodels.api
import statsmodels.api as sm
from scipy import stats
from statsmodels.stats.outliers_influence import variance_inflation_factor

import benchmark
from benchmark.analysis.description import group_tests, variance_inflation
from benchmark.analysis.logit_tables import fit_statistics, logit_tables
from benchmark.datasets.synthetic import synthetic_panel
from tests.helpers import PANEL, config_of, firms_of, noise


def logit(variables, label):
    rows = np.arange(len(label))
    return logit_tables(
        "m",
        variables,
        np.asarray(label),
        [(rows[rows % 2 != k], rows[rows % 2 == k]) for k in (0, 1)],
        0.5,
    )


def test_corics_model_summary():
    found = fit_statistics(253.529, 140, 139, 7)
    # The -2LL is printed to three decimals, so the last digit of what follows from it may differ by
    # one.
    assert found["omnibus_chi_square"] == pytest.approx(133.243, abs=1e-3)
    assert (round(found["cox_snell"], 3), round(found["nagelkerke"], 3)) == (0.380, 0.506)


def test_corics_t_test():
    groups = [
        mean + sd * stats.zscore(np.arange(n), ddof=1)
        for mean, sd, n in ((21.15, 22.88, 139), (-10.01, 92.72, 140))
    ]
    found = group_tests(
        pd.DataFrame({"roe": np.concatenate(groups)}), np.repeat([0, 1], [139, 140])
    ).iloc[0]
    assert (round(found["t_student"], 2), found["df_student"]) == (3.85, 277)


def test_coefficients_and_inflation_against_statsmodels():
    frame = noise(400, 3, 0.4)
    label = frame.pop("insolvent")
    frame = frame.assign(x0=100 * (frame["x0"] + label) + 7, x1=frame["x1"] + frame["x2"])
    expected, found = sm.Logit(label, sm.add_constant(frame)).fit(disp=False), logit(frame, label)
    table = pd.DataFrame(found.coefficients)
    for column, values in {
        "b": expected.params,
        "standard_error": expected.bse,
        "p": expected.pvalues,
    }.items():
        np.testing.assert_allclose(table[column], values, rtol=1e-5)
    assert found.summary["omnibus_chi_square"] == pytest.approx(expected.llr)
    assert [
        found.classification[0][k] for k in ("tn", "fp", "fn", "tp")
    ] == expected.pred_table().ravel().tolist()
    inflation = [
        variance_inflation_factor(sm.add_constant(frame).to_numpy(), column) for column in (1, 2, 3)
    ]
    np.testing.assert_allclose(variance_inflation(frame)["vif"], inflation)


@pytest.mark.parametrize("values", [np.arange(40.0), np.r_[np.zeros(30), np.ones(10)]])
def test_complete_and_partial_separation_get_a_message(values):
    found = logit(pd.DataFrame({"x": values}), np.arange(40) >= 20)
    assert "Separation" in found.summary["message"] and not found.coefficients


def test_an_extreme_ratio_is_not_taken_for_separation():
    frame = noise(300, 1, 0.4)
    frame["x0"] += frame["insolvent"]
    frame.loc[frame["insolvent"].idxmax(), "x0"] = 1e5
    assert logit(frame[["x0"]], frame["insolvent"]).coefficients[1]["b"] == pytest.approx(
        1, abs=0.3
    )


def test_collinearity_gets_a_message():
    frame = noise(200, 2, 0.4)
    found = logit(frame[["x0", "x1"]].assign(sum=frame["x0"] + frame["x1"]), frame["insolvent"])
    assert (
        "collinear with the others: sum" in found.summary["message"]
        and len(found.coefficients) == 3
    )


@pytest.mark.report
def test_describe_as_a_whole(panel):
    settings = {
        "variables": {"ROA": "100 * return_on_assets", "liquidity": "current_ratio"},
        "trim_scores": 3,
    }
    result = benchmark.describe(config_of(["zmijewski"], describe=settings), panel, quiet=True)
    roa = 100 * panel["net_income"] / panel["total_assets"]
    figures = result.table("by_outcome").set_index(["variable", "outcome"])
    assert figures.loc[("ROA", "insolvent"), "median"] == pytest.approx(
        roa[panel["insolvent"] == 1].median()
    )
    assert 0 < figures.loc["zmijewski", "n"].sum() < len(panel)
    lagged = result.table("across_years").query("variable == 'ROA' and years_apart == 1")
    assert lagged["r"].item() == pytest.approx(roa.corr(roa.groupby(panel["firm"]).shift()))
    assert result.table("logits")["model"].tolist() == ["ROA", "liquidity", "all together"]
    assert "Nagelkerke" in (result.folder / "describe.html").read_text("utf-8")
    assert "coefficients" in pd.ExcelFile(result.folder / "describe.xlsx", "openpyxl").sheet_names


def test_standard_errors_are_clustered_where_firms_recur(panel):
    config = config_of(["zmijewski"], describe={"variables": {"debt": "liabilities_to_assets"}})
    table = benchmark.describe(config, panel, quiet=True).table("coefficients")
    debt = panel["total_liabilities"] / panel["total_assets"]
    rows = debt.notna()
    clusters = {"groups": pd.factorize(panel["firm"][rows])[0], "use_correction": False}
    model = statsmodels.api.Logit(
        panel["insolvent"][rows], statsmodels.api.add_constant(debt[rows])
    )
    fitted = model.fit(cov_type="cluster", cov_kwds=clusters, disp=False)
    firms = panel["firm"][rows].nunique()
    expected = fitted.bse.to_numpy() * np.sqrt(firms / (firms - 1))
    np.testing.assert_allclose(table["standard_error"], expected, rtol=1e-5)


def test_the_default_logit_leaves_out_ratios_that_say_the_same():
    panel = synthetic_panel(3000)
    # Every year of a failed firm, so that its rows far outnumber the failures.
    panel["insolvent"] = panel.groupby("firm")["insolvent"].transform("max")
    table = benchmark.describe(config_of(["zmijewski"]), panel, quiet=True).table("coefficients")
    terms = table.loc[table["model"] == "all together", "term"].tolist()[1:]
    statements = firms_of(panel, **PANEL).panel.statements
    values = pd.DataFrame({name: statements.values(name) for name in terms}).dropna()
    design = statsmodels.api.add_constant(values).to_numpy()
    inflation = [variance_inflation_factor(design, column + 1) for column in range(len(terms))]
    failed_firms = panel.loc[panel["insolvent"] == 1, "firm"].nunique()
    assert len(terms) == failed_firms // 10 > 5
    assert "return_on_equity" not in terms
    assert max(inflation) < 10.5
