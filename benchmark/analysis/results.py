"""A results folder, read back. Every performance figure is computed from here."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from benchmark.analysis.coverage import LEAST_COVERAGE
from benchmark.analysis.ranking import Curve, Ranking
from benchmark.analysis.uncertainty import AucEstimate
from benchmark.arrays import Floats, Ints, Mask
from benchmark.errors import InputError, cause
from benchmark.storage import ABOUT_FILE, RESULTS_FORMAT, require_format

BREAKDOWN_PREFIX = "by "


@dataclass
class Model:
    """One model's predictions: a row for each repeat, a column for each tested firm-year, NaN where unscored."""

    name: str
    facts: dict[str, Any]
    label: Ints
    cluster: Ints
    risk: Floats
    probability: Floats
    verdict: Ints

    @property
    def family(self) -> str:
        return self.facts["family"]

    @cached_property
    def scored(self) -> Mask:
        return ~np.isnan(self.risk.sum(axis=0))

    @cached_property
    def rankings(self) -> list[Ranking]:
        return [Ranking(np.where(self.scored, risk, np.nan), self.label) for risk in self.risk]

    @cached_property
    def wrong(self) -> Floats:
        """The share of repeats in which each row's verdict was wrong: repeats never count as new rows."""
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
class Results:
    about: dict[str, Any]
    # The tested firm-years: row, label, cluster, and a column for each breakdown.
    rows: pd.DataFrame
    fold: Ints
    models: dict[str, Model]

    @cached_property
    def label(self) -> Ints:
        return self.rows["label"].to_numpy()

    @cached_property
    def ranked(self) -> list[str]:
        """The models that cover enough rows to be ranked; if none does, the one that covers most."""
        coverage = {name: model.scored.mean() for name, model in self.models.items()}
        return [
            name
            for name, share in coverage.items()
            if share >= min(LEAST_COVERAGE, max(coverage.values()))
        ]

    @cached_property
    def common(self) -> Mask:
        return np.logical_and.reduce([self.models[name].scored for name in self.ranked])


def read_about(folder: Path) -> dict[str, Any]:
    path = folder / ABOUT_FILE
    if not path.is_file():
        raise InputError(
            f"{folder} is not a results folder: it has no {ABOUT_FILE}. Name the folder that `run` wrote."
        )
    try:
        about = json.loads(path.read_text(encoding="utf-8"))
        version = about["format"]
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"{path} is damaged ({cause(error)}). Run its config.yaml again."
        ) from None
    require_format(version, RESULTS_FORMAT, path)
    if not about.get("complete"):
        raise InputError(
            f"The run in {folder} did not finish. Run the same command again: it goes on where it stopped."
        )
    return about


def read_results(folder: Path) -> Results:
    about = read_about(folder)
    try:
        rows = pd.read_parquet(folder / "rows.parquet")
        file = pq.ParquetFile(folder / "predictions.parquet", read_dictionary=["model"])
    except (OSError, pa.ArrowException) as error:
        raise InputError(
            f"{folder} lacks its predictions ({cause(error)}). Run its config.yaml again."
        ) from None
    label, cluster = rows["label"].to_numpy(), pd.factorize(rows["cluster"])[0]
    shape = (about["repeats"], len(rows))
    position = np.zeros(rows["row"].max() + 1, int)
    position[rows["row"]] = np.arange(len(rows))
    fold = np.full(shape, -1, np.int16)
    models = {
        name: Model(
            name,
            facts,
            label,
            cluster,
            np.full(shape, np.nan),
            np.full(shape, np.nan),
            np.zeros(shape, np.int8),
        )
        for name, facts in about["models"].items()
    }
    with file:
        for group in range(file.num_row_groups):
            for name, part in (
                file.read_row_group(group).to_pandas().groupby("model", observed=True)
            ):
                at = part["repeat"].to_numpy(), position[part["row"].to_numpy()]
                fold[at] = part["fold"]
                for column in ("risk", "probability", "verdict"):
                    getattr(models[name], column)[at] = part[column]
    return Results(about, rows, fold, models)
