"""A run's stored predictions, read back. Every performance figure is computed from here."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import logit

from benchmark.analysis.score_coverage import ranked_names
from benchmark.analysis.uncertainty import Risks
from benchmark.arrays import Floats, Ints, Mask
from benchmark.results.enums import Family
from benchmark.results.model_records import FittedRecord, FormulaRecord
from benchmark.results.prediction_files import read_predictions, read_rows
from benchmark.results.record import RunRecord

# A probability of exactly 0 or 1 has no log-odds.
_LOWEST_PROBABILITY = 1e-9


@dataclass
class ModelPredictions(Risks):
    """One model's predictions. The probability and the verdict are laid out as the risk is."""

    name: str
    record: FormulaRecord | FittedRecord
    probability: Floats
    verdict: Ints
    # Only a fitted model has them.
    calibrated_log_odds: Floats | None = None

    @property
    def family(self) -> Family:
        return self.record.family

    @property
    def is_ours(self) -> bool:
        """Our own fixed model is neither a published score nor a learner."""
        return isinstance(self.record, FormulaRecord) and self.record.is_ours

    @property
    def formula(self) -> FormulaRecord:
        """The record of a model that is known to be a formula."""
        assert isinstance(self.record, FormulaRecord)
        return self.record

    @cached_property
    def wrong(self) -> Floats:
        """The share of repeats in which each row's verdict was wrong.

        Repeats never count as new rows.
        """
        is_wrong = self.verdict != self.label
        # Without repeats the shares are 0 or 1, which take half the memory in single precision.
        precision = np.float32 if len(self.risk) == 1 else float
        return is_wrong.mean(axis=0, dtype=precision)


@dataclass
class RunPredictions:
    """The predictions of all models of one run."""

    record: RunRecord
    # The tested firm-years: row, label, cluster, and a column for each breakdown.
    rows: pd.DataFrame
    # For each repeat and firm-year, the fold that tested it, or -1.
    fold: Ints
    models: dict[str, ModelPredictions]

    @cached_property
    def label(self) -> Ints:
        return self.rows["label"].to_numpy()

    @cached_property
    def ranked(self) -> list[str]:
        """The models that score enough of each class to be ranked."""
        return self.best_covering(list(self.models))

    def best_covering(self, names: list[str]) -> list[str]:
        """Those of the models that score enough of each class; if none does, all of them."""
        scored = {name: self.models[name].scored for name in names}
        return ranked_names(scored, self.label)

    @cached_property
    def common(self) -> Mask:
        return np.logical_and.reduce([self.models[name].scored for name in self.ranked])

    def average_of(self, names: list[str]) -> Risks:
        """The mean of these fitted models' calibrated log-odds. One model stands for itself.

        Unlike the best learner, it is not chosen by looking at the test.
        """
        first = self.models[names[0]]
        if len(names) == 1:
            return first
        total = np.zeros(first.risk.shape)
        for name in names:
            log_odds = self.models[name].calibrated_log_odds
            assert log_odds is not None
            total += log_odds
        return Risks(first.label, first.cluster, total / len(names), stratum=first.stratum)


def read_run(folder: Path, record: RunRecord) -> RunPredictions:
    rows = read_rows(folder)
    label = rows["label"].to_numpy()
    cluster, _ = pd.factorize(rows["cluster"])
    shape = (record.repeats, len(rows))
    models = {}
    for name, model_record in record.models.items():
        models[name] = ModelPredictions(
            name=name,
            record=model_record,
            label=label,
            cluster=cluster,
            risk=np.full(shape, np.nan),
            probability=np.full(shape, np.nan),
            verdict=np.zeros(shape, np.int8),
        )
        if isinstance(model_record, FittedRecord):
            models[name].calibrated_log_odds = np.full(shape, np.nan)

    column_of_row = np.zeros(rows["row"].max() + 1, int)
    column_of_row[rows["row"]] = np.arange(len(rows))
    fold = np.full(shape, -1, np.int16)
    for name, piece in read_predictions(folder):
        cells = (piece["repeat"].to_numpy(), column_of_row[piece["row"].to_numpy()])
        fold[cells] = piece["fold"]
        models[name].risk[cells] = piece["risk"]
        models[name].probability[cells] = piece["probability"]
        models[name].verdict[cells] = piece["verdict"]
        if (log_odds := models[name].calibrated_log_odds) is not None:
            log_odds[cells] = _calibrated_log_odds(piece)
    if record.validation.group:
        # Each group has its own fitted models, whose risks are not on one scale.
        for model in models.values():
            model.stratum = fold[0]
    return RunPredictions(record, rows, fold, models)


def _calibrated_log_odds(piece: pd.DataFrame) -> Floats:
    if "calibrated_log_odds" in piece:
        return piece["calibrated_log_odds"].to_numpy()
    # An older folder has only the probabilities, which by default come from the same log-odds.
    probability = piece["probability"].to_numpy()
    return logit(probability.clip(_LOWEST_PROBABILITY, 1 - _LOWEST_PROBABILITY))
