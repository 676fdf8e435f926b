"""The same model in two runs, on the rows that both tested."""

import numpy as np
import pandas as pd

from benchmark.analysis.gap import REFITTING_FACTOR
from benchmark.analysis.run_predictions import RunPredictions
from benchmark.analysis.uncertainty import Risks, Z

PAIRED_COLUMNS = ["model", "n", "auc_first", "auc_second"]
PAIRED_COLUMNS += ["auc_difference", "difference_low", "difference_high"]


def order_of_same_rows(first: RunPredictions, second: RunPredictions) -> np.ndarray | None:
    """For each of the first run's rows, its position in the second. None if their rows differ.

    A firm's id finds its rows in a corrected file too. Without one, the file must be the same.
    """
    is_same_file = first.record.data_hash == second.record.data_hash
    shared = [name for name in ("firm", "year") if name in first.rows and name in second.rows]
    choices = [[*shared, "label"]] if "firm" in shared else []
    if is_same_file:
        choices.append(["row", "line", *shared, "label"])
    for key in choices:
        ours, theirs = (
            pd.MultiIndex.from_frame(run.rows[key].astype(str)) for run in (first, second)
        )
        if len(ours) == len(theirs) and ours.is_unique and theirs.is_unique:
            order = theirs.get_indexer(ours)
            if (order >= 0).all():
                return np.asarray(order)
    return None


def paired_differences(
    first: RunPredictions, second: RunPredictions, order: np.ndarray
) -> pd.DataFrame:
    """The AUC in the second run less that in the first, for each model that both have."""
    lines = []
    for name, earlier in first.models.items():
        if name not in second.models:
            continue
        later = second.models[name]
        # If only one run knows which rows belong together, its clusters hold for both.
        cluster = min(earlier.cluster, later.cluster[order], key=np.max)
        stratum = earlier.stratum if later.stratum is None else later.stratum[order]
        before = Risks(earlier.label, cluster, earlier.risk, stratum=stratum)
        after = Risks(earlier.label, cluster, later.risk[:, order], stratum=stratum)
        rows = before.scored & after.scored
        auc_before, auc_after = before.auc(rows), after.auc(rows)
        if auc_before is None or auc_after is None:
            continue
        difference = auc_after - auc_before
        margin = Z * difference.standard_error
        if name in first.record.fitted_models or name in second.record.fitted_models:
            margin *= REFITTING_FACTOR
        ends = (difference.value - margin, difference.value + margin)
        aucs = (auc_before.value, auc_after.value, difference.value)
        lines.append((name, int(rows.sum()), *aucs, *ends))
    return pd.DataFrame(lines, columns=PAIRED_COLUMNS)
