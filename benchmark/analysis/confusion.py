"""The confusion matrix and its rates. Insolvent is the positive class, and rates are fractions."""

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints

ERROR_TYPES = (
    "Type I error is the share of insolvent firms called solvent; "
    "type II, the share of solvent firms called insolvent."
)
COUNTS = ("tp", "fn", "fp", "tn")


def confusion(wrong: Floats, label: Ints) -> dict[str, float]:
    """Counts and rates, from how often each row's verdict was wrong."""
    insolvent = int(label.sum())
    solvent = int((label == 0).sum())
    fn = float(wrong[label == 1].sum(dtype=float))
    fp = float(wrong[label == 0].sum(dtype=float))
    type_1 = _share(fn, insolvent)
    type_2 = _share(fp, solvent)
    return {
        "tp": insolvent - fn,
        "fn": fn,
        "fp": fp,
        "tn": solvent - fp,
        "accuracy": 1 - _share(fn + fp, len(label)),
        "balanced_accuracy": 1 - (type_1 + type_2) / 2,
        "sensitivity": 1 - type_1,
        "specificity": 1 - type_2,
        "type_1_error": type_1,
        "type_2_error": type_2,
    }


def with_whole_counts(table: pd.DataFrame) -> pd.DataFrame:
    """Counts are means over repeats, and so whole only without them."""
    counts = table[list(COUNTS)]
    if (counts == counts.round()).all(axis=None):
        return table.astype(dict.fromkeys(COUNTS, int))
    return table


def _share(part: float, whole: int) -> float:
    return part / whole if whole else np.nan
