"""Formulas that put the firms in the same order, as Altman's Z″ and EM do."""

import numpy as np

from benchmark.analysis.run_predictions import ModelPredictions
from benchmark.arrays import Floats
from benchmark.results.enums import FORMULA_FAMILIES

# Adding a constant to a score can make or break a tie in its last digits.
_ROUNDING = 1e-11


def alike_groups(models: list[ModelPredictions]) -> list[list[ModelPredictions]]:
    """Every model in one group, in the order given. A fitted model is always alone."""
    groups: list[list[ModelPredictions]] = []
    for model in models:
        for group in groups:
            if _rank_alike(group[0], model):
                group.append(model)
                break
        else:
            groups.append([model])
    return groups


def _rank_alike(first: ModelPredictions, second: ModelPredictions) -> bool:
    are_formulas = first.family in FORMULA_FAMILIES and second.family in FORMULA_FAMILIES
    if not are_formulas or not np.array_equal(first.scored, second.scored):
        return False
    # Most pairs differ within their first rows, which saves sorting them all.
    for rows in (np.flatnonzero(first.scored)[:100], first.scored):
        a = first.risk[0, rows]
        b = second.risk[0, rows]
        if not (_never_falls(a, along=b) and _never_falls(b, along=a)):
            return False
    return True


def _never_falls(values: Floats, along: Floats) -> bool:
    """Where `along` is tied the highest value comes first, so a tie in only one of them shows."""
    in_order = values[np.lexsort((-values, along))]
    rounding = _ROUNDING * (1 + np.abs(in_order[1:]))
    return bool((np.diff(in_order) >= -rounding).all())
