"""A run's stored predictions, read back. Every performance figure is computed from here."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from benchmark.analysis.coverage import LEAST_COVERAGE
from benchmark.analysis.ranking import Curve, Ranking
from benchmark.analysis.uncertainty import AucEstimate
from benchmark.arrays import Floats, Ints, Mask
from benchmark.results.enums import Family
from benchmark.results.model_records import FittedRecord, FormulaRecord
from benchmark.results.prediction_files import read_predictions, read_rows
from benchmark.results.record import RunRecord


@dataclass
class ModelPredictions:
    """One model's predictions.

    A row for each repeat, a column for each tested firm-year, NaN where unscored.
    """

    name: str
    record: FormulaRecord | FittedRecord
    label: Ints
    cluster: Ints
    risk: Floats
    probability: Floats
    verdict: Ints

    @property
    def family(self) -> Family:
        return self.record.family

    @property
    def formula(self) -> FormulaRecord:
        """The record of a model that is known to be a formula."""
        assert isinstance(self.record, FormulaRecord)
        return self.record

    @cached_property
    def scored(self) -> Mask:
        return ~np.isnan(self.risk.sum(axis=0))

    @cached_property
    def rankings(self) -> list[Ranking]:
        return [Ranking(np.where(self.scored, risk, np.nan), self.label) for risk in self.risk]

    @cached_property
    def wrong(self) -> Floats:
        """The share of repeats in which each row's verdict was wrong.

        Repeats never count as new rows.
        """
        return (self.verdict != self.label).mean(
            axis=0, dtype=np.float32 if len(self.risk) == 1 else float
        )

    def curves(self, rows: Mask | None = None) -> list[Curve]:
        return [curve for ranking in self.rankings if (curve := ranking.curve(rows))]

    def auc(self, rows: Mask) -> AucEstimate | None:
        rows = rows & self.scored
        insolvent = self.label[rows] == 1
        if insolvent.all() or not insolvent.any():
            return None
        placements = np.mean([ranking.placements(rows) for ranking in self.rankings], axis=0)
        return AucEstimate.of(placements, insolvent, self.cluster[rows])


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
        """The models that cover enough rows to be ranked.

        If none does, the one that covers most.
        """
        coverage = {name: model.scored.mean() for name, model in self.models.items()}
        return [
            name
            for name, share in coverage.items()
            if share >= min(LEAST_COVERAGE, max(coverage.values()))
        ]

    @cached_property
    def common(self) -> Mask:
        return np.logical_and.reduce([self.models[name].scored for name in self.ranked])


def read_run(folder: Path, record: RunRecord) -> RunPredictions:
    rows = read_rows(folder)
    label = rows["label"].to_numpy()
    cluster, _ = pd.factorize(rows["cluster"])
    shape = (record.repeats, len(rows))
    models = {}
    for name, model_record in record.models.items():
        models[name] = ModelPredictions(
            name,
            model_record,
            label,
            cluster,
            risk=np.full(shape, np.nan),
            probability=np.full(shape, np.nan),
            verdict=np.zeros(shape, np.int8),
        )

    column_of_row = np.zeros(rows["row"].max() + 1, int)
    column_of_row[rows["row"]] = np.arange(len(rows))
    fold = np.full(shape, -1, np.int16)
    for name, piece in read_predictions(folder):
        cells = (piece["repeat"].to_numpy(), column_of_row[piece["row"].to_numpy()])
        fold[cells] = piece["fold"]
        models[name].risk[cells] = piece["risk"]
        models[name].probability[cells] = piece["probability"]
        models[name].verdict[cells] = piece["verdict"]
    return RunPredictions(record, rows, fold, models)
