"""Ratios and scores by outcome: the descriptive tables of a study."""

import warnings
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from benchmark.analysis.model_tables import OUTCOMES
from benchmark.arrays import Floats, Ints


def by_outcome(variables: pd.DataFrame, label: Ints) -> pd.DataFrame:
    lines = []
    for name, column in variables.items():
        for outcome, code in OUTCOMES.items():
            values = column[label == code].dropna()
            figures = {"n": len(values), "mean": values.mean(), "sd": values.std()}
            quartiles = dict(
                zip(("q1", "median", "q3"), values.quantile([0.25, 0.5, 0.75]), strict=True)
            )
            lines.append({"variable": name, "outcome": outcome, **figures, **quartiles})
    return pd.DataFrame(lines)


def group_tests(variables: pd.DataFrame, label: Ints) -> pd.DataFrame:
    """Two-sided tests of solvent against insolvent firms.

    T is positive where the solvent mean is higher.
    """
    lines = []
    for name, column in variables.items():
        solvent = column[label == 0].dropna().to_numpy()
        insolvent = column[label == 1].dropna().to_numpy()
        line = {"variable": name}
        lines.append(line)
        if min(len(solvent), len(insolvent)) < 2 or column.nunique() < 2:
            continue
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about precision, when a group is nearly constant
            for test, equal_variances in (("student", True), ("welch", False)):
                found = stats.ttest_ind(solvent, insolvent, equal_var=equal_variances)
                line |= {
                    f"t_{test}": found.statistic,
                    f"df_{test}": found.df,
                    f"p_{test}": found.pvalue,
                }
            found = stats.mannwhitneyu(solvent, insolvent)
        # SPSS prints the smaller of the two U.
        line["u_mann_whitney"] = min(
            found.statistic, len(solvent) * len(insolvent) - found.statistic
        )
        line["p_mann_whitney"] = found.pvalue
    return pd.DataFrame(lines)


def _pearson(first: Floats, second: Floats) -> dict[str, float]:
    both = ~(np.isnan(first) | np.isnan(second))
    if both.sum() < 3 or np.ptp(first[both]) == 0 or np.ptp(second[both]) == 0:
        return {"n": int(both.sum()), "r": np.nan, "p": np.nan}
    found = stats.pearsonr(first[both], second[both])
    return {"n": int(both.sum()), "r": found.statistic, "p": found.pvalue}


def correlations(variables: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {"variable": a, "with": b, **_pearson(variables[a].to_numpy(), variables[b].to_numpy())}
        for a, b in combinations(variables.columns, 2)
    )


def year_correlations(variables: pd.DataFrame, earlier: dict[int, pd.DataFrame]) -> pd.DataFrame:
    """Each variable against the same firm's value some years before."""
    lines = []
    for name in variables:
        for years, before in earlier.items():
            figures = _pearson(variables[name].to_numpy(), before[name].to_numpy())
            if figures["n"]:
                lines.append({"variable": name, "years_apart": years, **figures})
    return pd.DataFrame(lines)


def variance_inflation(variables: pd.DataFrame) -> pd.DataFrame:
    complete = variables.dropna()
    complete = complete.loc[:, complete.nunique() > 1]
    if complete.shape[1] < 2 or len(complete) <= complete.shape[1]:
        return pd.DataFrame()
    correlation = np.corrcoef(complete.to_numpy(), rowvar=False)
    lines = []
    for position, name in enumerate(complete):
        others = np.delete(np.arange(len(correlation)), position)
        weights = np.linalg.lstsq(
            correlation[np.ix_(others, others)], correlation[others, position], rcond=None
        )[0]
        tolerance = 1 - weights @ correlation[others, position]
        if tolerance < 1e-9:
            tolerance = 0.0
            vif = np.nan
            remark = "follows exactly from the others"
        else:
            vif = 1 / tolerance
            remark = "high" if tolerance < 0.1 else ""
        lines.append({"variable": name, "tolerance": tolerance, "vif": vif, "remark": remark})
    return pd.DataFrame(lines)
