"""How far variables repeat each other, and a choice of them that one logit can bear."""

from collections import Counter

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints
from benchmark.firms.folds import groups_per_class
from benchmark.statements.vocabulary import RATIOS

# A variable's tolerance is the share of its variance that the other variables do not explain.
_NO_TOLERANCE = 1e-9
_LOW_TOLERANCE = 0.1
# The usual rule of thumb. But the classical models have five ratios, so that many are allowed.
_FAILURES_FOR_EACH_RATIO = 10
_ALWAYS_ALLOWED = 5
_MOST_MISSING = 0.05


def usable_together(variables: pd.DataFrame, label: Ints, firm: Ints) -> list[str]:
    """Variables with no inflation above 10, and no more standard ratios than the failures allow.

    No ratio is chosen for how well it predicts, so the choice cannot flatter the test figures.
    """
    names = list(variables)
    most = len(names)
    if all(name in RATIOS for name in names):
        # Return on equity is undefined for many failed firms, which the logit would then lose.
        is_patchy = variables.isna().groupby(label).mean().max() > _MOST_MISSING
        names = sorted(_each_group_in_turn(names), key=is_patchy.get)
        failures = min(groups_per_class(label, firm))
        most = max(_ALWAYS_ALLOWED, failures // _FAILURES_FOR_EACH_RATIO)
        most = min(most, max(_ALWAYS_ALLOWED, (~is_patchy).sum()))

    chosen: list[str] = []
    for name in names:
        if len(chosen) < most and not _overlap(variables[[*chosen, name]]):
            chosen.append(name)
    return [name for name in variables if name in chosen]


def _each_group_in_turn(ratios: list[str]) -> list[str]:
    """The first ratio of profitability, of leverage and so on, and then the second of each."""
    seen: Counter[object] = Counter()
    place = {}
    for name in ratios:
        place[name] = seen[RATIOS[name].group]
        seen[RATIOS[name].group] += 1
    return sorted(ratios, key=place.__getitem__)


def _overlap(variables: pd.DataFrame) -> bool:
    table = variance_inflation(variables)
    return not table.empty and table["tolerance"].min() < _LOW_TOLERANCE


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
