"""Is a column the time until the firm failed or the study ended, which is known only afterwards?"""

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.audit.check import Assessment, Check, ok, warning
from benchmark.audit.evidence import Evidence
from benchmark.errors import listed
from benchmark.statements.matching import named_items

# The firms that outlive a study all share its length, and next to none of them has failed.
_LEAST_SHARE_AT_THE_TOP = 0.25
_MOST_OF_THE_USUAL_RATE = 0.25
_FEWEST_FAILURES_EXPECTED = 6
_FEWEST_DISTINCT_VALUES = 3


def assess(evidence: Evidence) -> Assessment:
    sample = evidence.sample
    suspects = []
    for name, column, is_text in zip(sample.names, sample.X.T, sample.is_text, strict=True):
        if not is_text and _looks_like_survival_time(column, sample.label):
            suspects.append(name)
    # A capped ratio also piles up at its top, and those firms are sound for a good reason.
    suspects = [name for name in suspects if not named_items([name])]
    if not suspects:
        return ok(0, "No column looks like a survival time.")
    return warning(
        len(suspects),
        f"{listed(map(repr, suspects))} looks like a survival time: many firms share its highest "
        "value, and next to none of them failed. Such a time is known only after the outcome. "
        "If it is one, list it under features.exclude.",
        listed(map(repr, suspects)),
    )


def _looks_like_survival_time(column: Floats, label: Ints) -> bool:
    distinct = np.unique(column[~np.isnan(column)])
    if len(distinct) < _FEWEST_DISTINCT_VALUES or distinct[0] < 0:
        return False
    at_the_top = column == distinct[-1]
    expected_failures = label.mean() * at_the_top.sum()
    return bool(
        at_the_top.mean() >= _LEAST_SHARE_AT_THE_TOP
        and expected_failures >= _FEWEST_FAILURES_EXPECTED
        and label[at_the_top].sum() <= _MOST_OF_THE_USUAL_RATE * expected_failures
    )


CHECK = Check("survival_time", assess, doubt="A column may be known only after the outcome")
