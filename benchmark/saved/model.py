"""A model refitted on all rows, with all that it needs to score another file."""

import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints, Mask
from benchmark.errors import InputError, cause, listed
from benchmark.evaluation.decision import Decision
from benchmark.evaluation.fit import FIT_KINDS
from benchmark.evaluation.inputs import feature_matrix
from benchmark.execution.packing import Kinds, pack, unpack
from benchmark.firms.features import Feature
from benchmark.firms.panel import Panel, missing_columns
from benchmark.learners.learner import input_effects
from benchmark.notes import Note
from benchmark.reading.files.limits import check_archive
from benchmark.results.enums import ColumnKind
from benchmark.results.file_names import MODEL_FILE
from benchmark.results.folder import is_left_from_earlier_run
from benchmark.saved.drift import drift_warning
from benchmark.saved.part import ModelPart
from benchmark.saved.replay import Decisions, Replay
from benchmark.saved.training_record import TrainingRecord
from benchmark.scores.applied import named_verdicts
from benchmark.scores.zones import grade_zones, named_zones
from benchmark.statements.directions import DIRECTIONS
from benchmark.storage import require_format, write_whole

# A model is stored under the lowest version that reads it rightly. Version 2 says that a category
# may be given by its code or by its value label, which a reader of version 1 would tell apart.
# Version 3 records `data.years_before`, without which a back-test would label every year.
MODEL_FORMAT = 3
_ROWS_AT_A_TIME = 20_000
# These tags and their classes' field names are part of the saved-model format.
# Add to them, but never rename one.
STORED_KINDS: Kinds = {
    "decision": Decision,
    "feature": Feature,
    **FIT_KINDS,
}
_MOST_REASONS = 3
# In log-odds. A smaller effect is not worth naming.
_SMALLEST_EFFECT = 0.01
_BACKWARDS = "(against its usual direction: it may offset a related input, or be chance)"


# Why a saved model gives a firm its risk, in a few words.


@dataclass
class InputEffect:
    """One input over the rows that are scored."""

    feature: Feature
    values: Floats
    # Its value for a typical training firm.
    typical: float
    # How far it moves each row's log-odds from a typical firm's.
    effects: Floats

    def reason(self, row: int) -> str:
        direction = "raises" if self.effects[row] > 0 else "lowers"
        text = f"{self.feature.name} is {self._state(row)}, {direction} risk"
        usual_effect = DIRECTIONS.get(self.feature.name, 0) * (self.values[row] - self.typical)
        if usual_effect * self.effects[row] < 0:
            text += f" {_BACKWARDS}"
        return text

    def _state(self, row: int) -> str:
        value = self.values[row]
        if np.isnan(value):
            return "missing"
        if self.feature.levels is None:
            return f"{_figure(value)} (typical {_figure(self.typical)})"
        levels = [*self.feature.levels, "a new category"]
        return levels[int(value)]


def main_reasons(inputs: list[InputEffect], risk: Floats) -> list[str]:
    """For each row, the inputs that move its risk most, or what it lacks if it has no risk."""
    effects = np.column_stack([each.effects for each in inputs])
    sizes = np.abs(np.nan_to_num(effects))
    largest_first = np.argsort(-sizes, axis=1, kind="stable")

    texts = []
    for row, positions in enumerate(largest_first[:, :_MOST_REASONS]):
        if np.isnan(risk[row]):
            texts.append(_why_unscored(inputs, row))
            continue
        reasons = []
        for position in positions:
            if sizes[row, position] > _SMALLEST_EFFECT:
                reasons.append(inputs[position].reason(row))
        texts.append("; ".join(reasons) or "close to a typical firm")
    return texts


def _why_unscored(inputs: list[InputEffect], row: int) -> str:
    lacking = [each.feature.name for each in inputs if np.isnan(each.values[row])]
    return f"unscored: no {listed(lacking, _MOST_REASONS)}"


def _figure(value: float) -> str:
    if 1000 <= abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value:.3g}"


@dataclass
class SavedModel:
    """A model that can score another file."""

    name: str
    replay: Replay
    # One for a learner, several for an ensemble.
    parts: list[ModelPart]
    constant: float
    decision: Decision
    grades: dict[str, float]
    training: TrainingRecord
    format: int = 1
    # Whether a later run has written its results into the model's folder.
    is_from_earlier_run: bool = False

    def save(self, path: Path) -> None:
        content = {
            "format": self.format,
            "name": self.name,
            "mapping": self.replay.mapping,
            "parts": [part.as_stored() for part in self.parts],
            "constant": self.constant,
            "decision": self.decision,
            "grades": self.grades,
            "columns": self.replay.columns,
            "about": self.training.model_dump(),
        }
        if self.replay.decisions:
            content["decisions"] = self.replay.decisions.model_dump()
        write_whole(path, pack(content, STORED_KINDS, compress=True))

    @classmethod
    def _from_stored(cls, content: dict[str, Any]) -> "SavedModel":
        parts = [ModelPart.from_stored(part) for part in content["parts"]]
        columns = {header: ColumnKind(kind) for header, kind in content["columns"].items()}
        decisions = None
        if "decisions" in content:
            decisions = Decisions.model_validate(content["decisions"])
        return cls(
            name=content["name"],
            replay=Replay(content["mapping"], columns, decisions),
            parts=parts,
            constant=content["constant"],
            decision=content["decision"],
            grades=content["grades"],
            training=TrainingRecord.model_validate(content["about"]),
            format=content["format"],
        )

    @classmethod
    def load(cls, path: Path) -> "SavedModel":
        if path.is_dir():
            path = path / MODEL_FILE
        if not path.is_file():
            if parts := sorted(path.parent.glob(f"*/{MODEL_FILE}")):
                folders = listed(f'"{part.parent}"' for part in parts)
                raise InputError(f"{path.parent} holds several models. Name one of {folders}.")
            raise InputError(
                f"There is no saved model {path}. "
                "`sweep` makes one, and so does `run` with `save: best`."
            )
        try:
            check_archive(path)
            packed = path.read_bytes()
            require_format(unpack(packed, STORED_KINDS, only="format"), MODEL_FORMAT, path)
            model = cls._from_stored(unpack(packed, STORED_KINDS))
        except InputError:
            raise
        except (zipfile.BadZipFile, KeyError, TypeError, ValueError, OSError, EOFError) as error:
            raise InputError(
                f"{path} is not a saved model, or is damaged ({cause(error)}). Save it again."
            ) from None

        for part in model.parts:
            if fault := part.why_unusable():
                remedy = model.training.how_to_restore()
                raise InputError(f"{path} cannot be used here, because {fault}. {remedy}")
        model.is_from_earlier_run = is_left_from_earlier_run(path)
        return model

    @property
    def cautions(self) -> list[Note]:
        cautions = self.training.cautions
        if self.is_from_earlier_run:
            cautions.append(
                Note.warning(
                    "earlier_run",
                    f"{self.name} is from an earlier run than the report in its folder. To save "
                    "the latest run's model, run it again with `save: best`.",
                )
            )
        return cautions

    def score(
        self, panel: Panel, grades: Mapping[str, float] | None = None
    ) -> tuple[pd.DataFrame, list[Note]]:
        """Probability, verdict, grade and main reasons for each row, and any warnings."""
        matrices, warnings = self._matrices(panel, np.arange(len(panel.table)))
        risk = self._risk(matrices)
        reasons = []
        for rows, pieces in _in_chunks(matrices):
            reasons += main_reasons(self._input_effects(pieces), risk[rows])

        probability = self.decision.probability(risk)
        verdict = np.where(np.isnan(risk), np.nan, self.decision.verdict(risk))
        table = {
            "probability": probability,
            "verdict": named_verdicts(verdict),
            "grade": named_zones(grade_zones(grades or self.grades), probability),
            "reasons": pd.array(reasons, dtype="str"),
        }
        return pd.DataFrame(table), warnings + self._drift_warnings(matrices)

    def risk_of(self, panel: Panel, rows: Ints) -> tuple[Floats, list[Note]]:
        """These rows' risks, and any warnings. Without the reasons, this is far quicker."""
        matrices, warnings = self._matrices(panel, rows)
        return self._risk(matrices), warnings + self._drift_warnings(matrices)

    def _matrices(self, panel: Panel, rows: Ints) -> tuple[list[Floats], list[Note]]:
        """The inputs of each part, and any warning on how they were obtained."""
        features = []
        for part in self.parts:
            features += part.features
        panel, warnings = self.replay.apply(panel, features)
        lacking = []
        for feature in features:
            lacking += feature.missing(panel)
        if lacking:
            raise missing_columns(panel.table, list(dict.fromkeys(lacking)))
        return [feature_matrix(part.features, panel, rows) for part in self.parts], warnings

    def _risk(self, matrices: list[Floats]) -> Floats:
        risk = np.full(len(matrices[0]), self.constant)
        for rows, pieces in _in_chunks(matrices):
            for part, X in zip(self.parts, pieces, strict=True):
                risk[rows] += part.weight * part.model.log_odds(X)
        # A learner gives a figure for any row, but with no numbers it would mean nothing.
        risk[self._lacks_all_numbers(matrices)] = np.nan
        return risk

    def _lacks_all_numbers(self, matrices: list[Floats]) -> Mask:
        """The rows in which every number is missing. None is, in a model of categories alone."""
        gaps = []
        for part, X in zip(self.parts, matrices, strict=True):
            for feature, column in zip(part.features, X.T, strict=True):
                if feature.levels is None:
                    gaps.append(np.isnan(column))
        if not gaps:
            return np.zeros(len(matrices[0]), bool)
        return np.logical_and.reduce(gaps)

    def _input_effects(self, matrices: list[Floats]) -> list[InputEffect]:
        """An input that several parts share gets the sum of their effects."""
        by_name: dict[str, InputEffect] = {}
        for part, X in zip(self.parts, matrices, strict=True):
            of_part = part.weight * input_effects(part.model, X, part.typical)
            for column, feature in enumerate(part.features):
                effects = of_part[:, column]
                if feature.name in by_name:
                    effects = effects + by_name[feature.name].effects
                typical = part.typical[column]
                by_name[feature.name] = InputEffect(feature, X[:, column], typical, effects)
        return list(by_name.values())

    def _drift_warnings(self, matrices: list[Floats]) -> list[Note]:
        warnings = []
        for part, X in zip(self.parts, matrices, strict=True):
            warning = drift_warning(part.features, part.profile, X)
            if warning and warning not in warnings:
                warnings.append(warning)
        return warnings


def _in_chunks(matrices: list[Floats]) -> Iterator[tuple[slice, list[Floats]]]:
    """Runs of rows with their piece of each matrix, so that a large file needs little memory."""
    for start in range(0, len(matrices[0]), _ROWS_AT_A_TIME):
        rows = slice(start, start + _ROWS_AT_A_TIME)
        yield rows, [X[rows] for X in matrices]
