"""The rows that one model adds to the stored predictions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Mask
from benchmark.evaluation.splits import Split
from benchmark.firms.labelled import Firms


@dataclass(frozen=True)
class SplitPredictions:
    """One model on the test rows of one split."""

    split: Split
    # Higher is riskier. NaN for a row that the model cannot score.
    risk: Floats
    # None if the model gives no probabilities.
    probability: Floats | None
    called_insolvent: Mask
    # The one learned on this split, if any: on a formula's own scale, or else a probability.
    cutoff: float | None = None
    # Only a fitted model has them.
    calibrated_log_odds: Floats | None = None


def prediction_table(firms: Firms, by_split: list[SplitPredictions]) -> pd.DataFrame:
    """Rows that the model could not score are left out."""
    pieces = [_columns(firms, predictions) for predictions in by_split]
    table = pd.DataFrame(
        {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
    )
    return table[table["risk"].notna()].reset_index(drop=True)


def median_cutoff(by_split: list[SplitPredictions]) -> float | None:
    """None if no split learned a cut-off."""
    cutoffs = [each.cutoff for each in by_split if each.cutoff is not None]
    if not cutoffs:
        return None
    return float(np.median(cutoffs))


def _columns(firms: Firms, predictions: SplitPredictions) -> dict[str, np.ndarray]:
    split = predictions.split
    test = split.test

    def or_empty(values: Floats | None) -> Floats:
        return np.full(len(test), np.nan) if values is None else values

    return {
        "row": firms.rows[test].astype(np.int32),
        "repeat": np.full(len(test), split.repeat, np.int16),
        "fold": np.full(len(test), split.fold, np.int16),
        "label": firms.label[test],
        "risk": predictions.risk,
        "probability": or_empty(predictions.probability),
        "verdict": predictions.called_insolvent.astype(np.int8),
        "calibrated_log_odds": or_empty(predictions.calibrated_log_odds),
    }
