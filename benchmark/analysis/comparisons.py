"""Paired tests for every pair of models, on the rows that the two have in common."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np
import pandas as pd

from benchmark.analysis.run_predictions import RunPredictions
from benchmark.analysis.uncertainty import AucEstimate, Z, holm, mcnemar

_COLUMNS = [
    "model_a", "model_b", "n", "auc_difference", "p_delong", "p_delong_holm", "difference_low", "difference_high",
    "auc_a", "auc_b", "p_mcnemar", "p_mcnemar_holm", "type_1_difference", "p_mcnemar_type_1", "type_2_difference",
    "p_mcnemar_type_2",
]  # fmt: skip


def compare_pairs(run: RunPredictions, order: list[str]) -> pd.DataFrame:
    """Differences are model_a less model_b, and model_a comes first in `order`."""

    # Most pairs share the same rows, so most estimates are needed many times.
    @lru_cache(maxsize=2 * len(order))
    def estimate(name: str, packed_rows: bytes) -> AucEstimate | None:
        rows = np.unpackbits(np.frombuffer(packed_rows, np.uint8), count=len(run.label)).view(bool)
        return run.models[name].auc(rows)

    lines = []
    for a, b in combinations((run.models[name] for name in order), 2):
        rows = a.scored & b.scored
        line = {"model_a": a.name, "model_b": b.name, "n": int(rows.sum())}
        lines.append(line)
        first, second = (estimate(model.name, np.packbits(rows).tobytes()) for model in (a, b))
        if first is None or second is None:
            continue
        difference = first - second
        half = Z * difference.standard_error
        discordant = np.flatnonzero(rows & (a.wrong != b.wrong))
        wrong, cluster = (
            (a.wrong[discordant] - b.wrong[discordant]).astype(float),
            a.cluster[discordant],
        )
        line |= {
            "auc_a": first.value,
            "auc_b": second.value,
            "auc_difference": difference.value,
            "difference_low": difference.value - half,
            "difference_high": difference.value + half,
            "p_delong": difference.p_value(),
            "p_mcnemar": mcnemar(wrong, cluster),
        }
        for kind, outcome in (("type_1", 1), ("type_2", 0)):
            side = run.label[discordant] == outcome
            line[f"{kind}_difference"] = wrong[side].sum() / (rows & (run.label == outcome)).sum()
            line[f"p_mcnemar_{kind}"] = mcnemar(wrong[side], cluster[side])
    table = pd.DataFrame(lines, columns=_COLUMNS)
    for test in ("p_delong", "p_mcnemar"):
        table[f"{test}_holm"] = holm(table[test].to_numpy(float))
    return table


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
