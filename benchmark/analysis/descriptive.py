"""Ratios and scores by outcome: the descriptive tables of a study."""

import warnings
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from benchmark.analysis.model_tables import OUTCOMES
from benchmark.arrays import Floats, Ints

# A variable's tolerance is the share of its variance that the other variables do not explain.
_NO_TOLERANCE = 1e-9
_LOW_TOLERANCE = 0.1


def by_outcome(variables: pd.DataFrame, label: Ints) -> pd.DataFrame:
    lines = []
    for name, column in variables.items():
        for outcome, code in OUTCOMES.items():
            values = column[label == code].dropna()
            q1, median, q3 = values.quantile([0.25, 0.5, 0.75])
            lines.append(
                {
                    "variable": name,
                    "outcome": outcome,
                    "n": len(values),
                    "mean": values.mean(),
                    "sd": values.std(),
                    "q1": q1,
                    "median": median,
                    "q3": q3,
                }
            )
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
        has_two_of_each = len(solvent) >= 2 and len(insolvent) >= 2
        if has_two_of_each and column.nunique() >= 2:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about precision, when a group is nearly constant
                line |= _t_tests(solvent, insolvent)
                line |= _mann_whitney(solvent, insolvent)
        lines.append(line)
    return pd.DataFrame(lines)


def _t_tests(solvent: Floats, insolvent: Floats) -> dict[str, float]:
    student = stats.ttest_ind(solvent, insolvent, equal_var=True)
    welch = stats.ttest_ind(solvent, insolvent, equal_var=False)
    return {
        "t_student": student.statistic,
        "df_student": student.df,
        "p_student": student.pvalue,
        "t_welch": welch.statistic,
        "df_welch": welch.df,
        "p_welch": welch.pvalue,
    }


def _mann_whitney(solvent: Floats, insolvent: Floats) -> dict[str, float]:
    test = stats.mannwhitneyu(solvent, insolvent)
    pairs = len(solvent) * len(insolvent)
    # SPSS prints the smaller of the two U.
    smaller_u = min(test.statistic, pairs - test.statistic)
    return {"u_mann_whitney": smaller_u, "p_mann_whitney": test.pvalue}


def _pearson(first: Floats, second: Floats) -> dict[str, float]:
    """The correlation on the rows that have both values."""
    has_both = ~np.isnan(first) & ~np.isnan(second)
    first = first[has_both]
    second = second[has_both]
    n = len(first)
    if n < 3 or np.ptp(first) == 0 or np.ptp(second) == 0:
        return {"n": n, "r": np.nan, "p": np.nan}
    test = stats.pearsonr(first, second)
    return {"n": n, "r": test.statistic, "p": test.pvalue}


def correlations(variables: pd.DataFrame) -> pd.DataFrame:
    lines = []
    for first, second in combinations(variables.columns, 2):
        figures = _pearson(variables[first].to_numpy(), variables[second].to_numpy())
        lines.append({"variable": first, "with": second, **figures})
    return pd.DataFrame(lines)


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
    rows, columns = complete.shape
    if columns < 2 or rows <= columns:
        return pd.DataFrame()
    correlation = np.corrcoef(complete.to_numpy(), rowvar=False)
    lines = []
    for position, name in enumerate(complete):
        tolerance = _tolerance(correlation, position)
        if tolerance < _NO_TOLERANCE:
            tolerance = 0.0
            vif = np.nan
            remark = "follows exactly from the others"
        else:
            vif = 1 / tolerance
            remark = "high" if tolerance < _LOW_TOLERANCE else ""
        lines.append({"variable": name, "tolerance": tolerance, "vif": vif, "remark": remark})
    return pd.DataFrame(lines)


def _tolerance(correlation: Floats, position: int) -> float:
    """1 - R² of one variable's regression on all the others."""
    others = np.delete(np.arange(len(correlation)), position)
    among_others = correlation[np.ix_(others, others)]
    with_others = correlation[others, position]
    weights = np.linalg.lstsq(among_others, with_others, rcond=None)[0]
    return float(1 - weights @ with_others)
