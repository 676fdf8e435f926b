"""A model refitted on all rows, with all that it needs to score another file."""

import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints
from benchmark.data.features import Feature
from benchmark.data.files.limits import check_workbook
from benchmark.data.panel import Panel, missing_columns
from benchmark.errors import InputError, cause, listed
from benchmark.evaluation.decision import Decision
from benchmark.evaluation.inputs import feature_matrix
from benchmark.evaluation.stored_kinds import STORED_KINDS
from benchmark.execution.packing import pack, unpack
from benchmark.learners.effects import input_effects
from benchmark.learners.learner import Model
from benchmark.results.development import Development
from benchmark.results.enums import ColumnKind
from benchmark.results.file_names import MODEL_FILE
from benchmark.results.stored_record import StoredRecord
from benchmark.saved.drift import InputProfile, drift_warning
from benchmark.saved.probes import Probe
from benchmark.saved.reasons import InputEffect, main_reasons
from benchmark.scores.applied import named_verdicts
from benchmark.scores.scales import grade_zones
from benchmark.scores.zones import named_zones
from benchmark.storage import require_format, write_whole
from benchmark.versions import software_versions

# A model is stored under the lowest version that reads it rightly. Version 2 says that a category
# may be given by its code or by its value label, which a reader of version 1 would tell apart.
MODEL_FORMAT = 2
_UNUSUAL_FAILURE_RATE = 0.2
_CHUNK = 20_000
# The libraries that a saved model computes with.
_SCORING_LIBRARIES = ("insolbench", "xgboost", "scikit-learn", "skops", "numpy", "scipy")


class TrainingRecord(StoredRecord):
    """What a saved model was trained on, and with what."""

    title: str
    # The training firms in a few words.
    trained_on: str
    caveat: str
    # Why published scores do not apply to the training data, or empty if they do.
    no_scores: str
    data_hash: str
    # One set for each part of the model.
    parameters: list[dict[str, Any]]
    stand_ins: list[str]
    population_rate: float | None
    failure_rate: float
    versions: dict[str, str]
    # For a later back-test. None in a model that was saved without it.
    development: Development | None = None


@dataclass
class ModelPart:
    """One fitted learner within a saved model."""

    features: list[Feature]
    model: Model
    # Each input's value for a typical training firm.
    typical: Floats
    weight: float
    profile: list[InputProfile]
    # None in a model that was saved without one.
    probe: Probe | None = None


@dataclass
class SavedModel:
    """A model that can score another file."""

    name: str
    # The `data` keys of a config that say how columns become items.
    mapping: dict[str, Any]
    # One for a learner, several for an ensemble.
    parts: list[ModelPart]
    constant: float
    decision: Decision
    grades: dict[str, float]
    # The training file's columns that it reads.
    columns: dict[str, ColumnKind]
    training: TrainingRecord
    format: int = 1

    def save(self, path: Path) -> None:
        content = {
            "format": self.format,
            "name": self.name,
            "mapping": self.mapping,
            "parts": [_stored_part(part) for part in self.parts],
            "constant": self.constant,
            "decision": self.decision,
            "grades": self.grades,
            "columns": self.columns,
            "about": self.training.model_dump(),
        }
        write_whole(path, pack(content, STORED_KINDS, compress=True))

    @classmethod
    def _from_stored(cls, content: dict[str, Any]) -> "SavedModel":
        return cls(
            name=content["name"],
            mapping=content["mapping"],
            parts=[_part_from_stored(part) for part in content["parts"]],
            constant=content["constant"],
            decision=content["decision"],
            grades=content["grades"],
            columns={header: ColumnKind(kind) for header, kind in content["columns"].items()},
            training=TrainingRecord.model_validate(content["about"]),
            format=content["format"],
        )

    @classmethod
    def load(cls, path: Path) -> "SavedModel":
        if path.is_dir():
            path = path / MODEL_FILE
        if not path.is_file():
            raise InputError(
                f"There is no saved model {path}. "
                "`sweep` makes one, and so does `run` with `save: best`."
            )
        try:
            check_workbook(path)
            packed = path.read_bytes()
            require_format(unpack(packed, STORED_KINDS, only="format"), MODEL_FORMAT, path)
            model = cls._from_stored(unpack(packed, STORED_KINDS))
        except InputError:
            raise
        except (zipfile.BadZipFile, KeyError, TypeError, ValueError, OSError, EOFError) as error:
            raise InputError(
                f"{path} is not a saved model, or is damaged ({cause(error)}). Save it again."
            ) from None
        model._require_same_results(path)
        return model

    def _require_same_results(self, path: Path) -> None:
        for part in self.parts:
            try:
                if part.probe is None or part.probe.is_reproduced_by(part.model):
                    continue
                fault = "it gives other results for its test firms than when it was saved"
            except Exception as error:  # each library has its own errors for a foreign model
                fault = f"it fails on its test firms ({cause(error)})"
            raise InputError(f"{path} cannot be used here, because {fault}. {self._remedy()}")

    def _remedy(self) -> str:
        here = software_versions()
        differing = []
        for library in _SCORING_LIBRARIES:
            saved_with = self.training.versions.get(library)
            installed = here.get(library, "none")
            if saved_with and saved_with != installed:
                differing.append(f"{library} {saved_with} (you have {installed})")
        if not differing:
            return "Train and save it again on this machine."
        return (
            f"It was saved with {listed(differing)}. "
            "Install what it was saved with, or train and save it again."
        )

    @property
    def cautions(self) -> list[str]:
        training = self.training
        cautions = []
        if training.caveat:
            cautions.append(f"About the model's training data: {training.caveat}")
        if training.failure_rate > _UNUSUAL_FAILURE_RATE and not training.population_rate:
            cautions.append(
                f"{training.failure_rate:.0%} of the training firms failed, so probabilities and "
                "grades are too gloomy for an ordinary portfolio. Train again with population_rate."
            )
        return cautions

    def require_columns(self, panel: Panel) -> None:
        lacking = []
        for part in self.parts:
            for feature in part.features:
                lacking += feature.missing(panel)
        if lacking:
            raise missing_columns(panel.table, list(dict.fromkeys(lacking)))

    def score(
        self, panel: Panel, grades: Mapping[str, float] | None = None
    ) -> tuple[pd.DataFrame, list[str]]:
        """Probability, verdict, grade and main reasons for each row, and any warnings."""
        self.require_columns(panel)
        rows = np.arange(len(panel.table))
        matrices = [feature_matrix(part.features, panel, rows) for part in self.parts]

        risk = np.empty(len(rows))
        reasons = []
        for start in range(0, len(rows), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            pieces = [X[chunk] for X in matrices]
            risk[chunk] = self._risk(pieces)
            reasons += main_reasons(self._input_effects(pieces), risk[chunk])

        probability = self.decision.probability(risk)
        verdict = np.where(np.isnan(risk), np.nan, self.decision.verdict(risk))
        table = {
            "probability": probability,
            "verdict": named_verdicts(verdict),
            "grade": named_zones(grade_zones(grades or self.grades), probability),
            "reasons": pd.array(reasons, dtype="str"),
        }
        return pd.DataFrame(table), self._drift_warnings(matrices)

    def risk_of(self, panel: Panel, rows: Ints) -> tuple[Floats, list[str]]:
        """These rows' risks, and any warnings. Without the reasons, this is far quicker."""
        self.require_columns(panel)
        matrices = [feature_matrix(part.features, panel, rows) for part in self.parts]
        risk = np.empty(len(rows))
        for start in range(0, len(rows), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            risk[chunk] = self._risk([X[chunk] for X in matrices])
        return risk, self._drift_warnings(matrices)

    def _risk(self, matrices: list[Floats]) -> Floats:
        risk = np.full(len(matrices[0]), self.constant)
        numbers = []
        for part, X in zip(self.parts, matrices, strict=True):
            risk += part.weight * part.model.log_odds(X)
            for feature, column in zip(part.features, X.T, strict=True):
                if feature.levels is None:
                    numbers.append(column)
        # A learner gives a figure for any row, but with no numbers it would mean nothing.
        if numbers:
            risk[np.isnan(numbers).all(axis=0)] = np.nan
        return risk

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

    def _drift_warnings(self, matrices: list[Floats]) -> list[str]:
        warnings = []
        for part, X in zip(self.parts, matrices, strict=True):
            warning = drift_warning(part.features, part.profile, X)
            if warning and warning not in warnings:
                warnings.append(warning)
        return warnings


def _stored_part(part: ModelPart) -> dict[str, Any]:
    stored = dict(vars(part))
    stored["profile"] = [vars(profile) for profile in part.profile]
    # As a plain mapping, which a reader that knows nothing of probes passes over.
    if part.probe is not None:
        stored["probe"] = vars(part.probe)
    return stored


def _part_from_stored(stored: dict[str, Any]) -> ModelPart:
    probe = None
    if stored.get("probe"):
        probe = Probe(**stored["probe"])
    return ModelPart(
        features=stored["features"],
        model=stored["model"],
        typical=stored["typical"],
        weight=stored["weight"],
        profile=[InputProfile(**profile) for profile in stored["profile"]],
        probe=probe,
    )
