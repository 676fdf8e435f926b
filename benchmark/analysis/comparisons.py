"""Paired tests for every pair of models, on the rows that the two have in common."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np
import pandas as pd

from benchmark.analysis.run_predictions import ModelPredictions, RunPredictions
from benchmark.analysis.uncertainty import AucEstimate, Z, holm, mcnemar

_COLUMNS = [
    "model_a",
    "model_b",
    "n",
    "auc_difference",
    "p_delong",
    "p_delong_holm",
    "difference_low",
    "difference_high",
    "auc_a",
    "auc_b",
    "p_mcnemar",
    "p_mcnemar_holm",
    "type_1_difference",
    "p_mcnemar_type_1",
    "type_2_difference",
    "p_mcnemar_type_2",
]


def compare_pairs(run: RunPredictions, order: list[str]) -> pd.DataFrame:
    """Differences are model_a less model_b, and model_a comes first in `order`."""

    # Most pairs share the same rows, so most estimates are needed many times.
    @lru_cache(maxsize=2 * len(order))
    def estimate(name: str, packed_rows: bytes) -> AucEstimate | None:
        rows = np.unpackbits(np.frombuffer(packed_rows, np.uint8), count=len(run.label)).view(bool)
        return run.models[name].auc(rows)

    lines = []
    for name_a, name_b in combinations(order, 2):
        a = run.models[name_a]
        b = run.models[name_b]
        rows = a.scored & b.scored
        line: dict[str, object] = {"model_a": name_a, "model_b": name_b, "n": int(rows.sum())}
        packed_rows = np.packbits(rows).tobytes()
        auc_a = estimate(name_a, packed_rows)
        auc_b = estimate(name_b, packed_rows)
        if auc_a is not None and auc_b is not None:
            line.update(_compare_aucs(auc_a, auc_b))
            line.update(_compare_verdicts(a, b))
        lines.append(line)
    table = pd.DataFrame(lines, columns=_COLUMNS)
    for test in ("p_delong", "p_mcnemar"):
        table[f"{test}_holm"] = holm(table[test].to_numpy(float))
    return table


def _compare_aucs(a: AucEstimate, b: AucEstimate) -> dict[str, float]:
    difference = a - b
    margin = Z * difference.standard_error
    return {
        "auc_a": a.value,
        "auc_b": b.value,
        "auc_difference": difference.value,
        "difference_low": difference.value - margin,
        "difference_high": difference.value + margin,
        "p_delong": difference.p_value(),
    }


def _compare_verdicts(a: ModelPredictions, b: ModelPredictions) -> dict[str, float]:
    rows = a.scored & b.scored
    discordant = np.flatnonzero(rows & (a.wrong != b.wrong))
    extra_errors = (a.wrong[discordant] - b.wrong[discordant]).astype(float)
    cluster = a.cluster[discordant]
    figures = {"p_mcnemar": mcnemar(extra_errors, cluster)}
    for kind, outcome in (("type_1", 1), ("type_2", 0)):
        has_outcome = a.label[discordant] == outcome
        count = (rows & (a.label == outcome)).sum()
        figures[f"{kind}_difference"] = extra_errors[has_outcome].sum() / count
        figures[f"p_mcnemar_{kind}"] = mcnemar(extra_errors[has_outcome], cluster[has_outcome])
    return figures


@dataclass(frozen=True)
class AucDifference:
    """The AUC of one model less that of another, on the rows that both scored."""

    n: int
    auc_first: float
    auc_second: float
    difference: float
    # Its 95% interval.
    low: float
    high: float
    # DeLong's test, as it is and after Holm's correction. NaN if the rows are too few.
    p: float
    p_corrected: float


def auc_difference(comparisons: pd.DataFrame, first: str, second: str) -> AucDifference:
    """One pair of the comparisons, whichever way round the table holds it."""
    names = [first, second]
    is_the_pair = comparisons["model_a"].isin(names) & comparisons["model_b"].isin(names)
    line = comparisons[is_the_pair].iloc[0]
    as_held = AucDifference(
        n=line["n"],
        auc_first=line["auc_a"],
        auc_second=line["auc_b"],
        difference=line["auc_difference"],
        low=line["difference_low"],
        high=line["difference_high"],
        p=line["p_delong"],
        p_corrected=line["p_delong_holm"],
    )
    if line["model_a"] == first:
        return as_held
    return replace(
        as_held,
        auc_first=as_held.auc_second,
        auc_second=as_held.auc_first,
        difference=-as_held.difference,
        low=-as_held.high,
        high=-as_held.low,
    )
