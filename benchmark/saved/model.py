"""A model refitted on all rows, with all that it needs to score another file."""

import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import benchmark
from benchmark.arrays import Floats
from benchmark.data.features import Feature, columns_of
from benchmark.data.files.limits import check_workbook
from benchmark.data.panel import Panel, missing_columns
from benchmark.errors import InputError, cause, listed
from benchmark.evaluation.decision import Decision
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.inputs import feature_matrix
from benchmark.evaluation.plan import Plan
from benchmark.evaluation.predictions import decide
from benchmark.evaluation.splits import TRAIN, Split
from benchmark.evaluation.stored_kinds import STORED_KINDS
from benchmark.execution.packing import pack, unpack
from benchmark.execution.runner import Runner
from benchmark.execution.tasks import Failure
from benchmark.learners.composite import input_effects
from benchmark.saved.drift import drift_warning, training_profile
from benchmark.scores.applied import named_verdicts, named_zones
from benchmark.scores.scales import BONPLUS, grade_zones
from benchmark.storage import library_versions, require_format, write_whole

MODEL_FORMAT = 1
MODEL_FILE = "model.insolbench"
_REASONS = 3
_CHUNK = 20_000


@dataclass
class SavedModel:
    name: str
    # The `data` keys that say how columns become items.
    mapping: dict[str, Any]
    # One for a learner, several for an ensemble; each has features, model, typical, weight and profile.
    parts: list[dict[str, Any]]
    constant: float
    decision: Decision
    grades: dict[str, float]
    # The training file's columns that it reads, each "number" or "text".
    columns: dict[str, str]
    about: dict[str, Any]

    def save(self, path: Path) -> None:
        content = {"format": MODEL_FORMAT} | {
            field.name: getattr(self, field.name) for field in fields(self)
        }
        write_whole(path, pack(content, STORED_KINDS, compress=True))

    @classmethod
    def load(cls, path: Path) -> "SavedModel":
        path = path / MODEL_FILE if path.is_dir() else path
        if not path.is_file():
            raise InputError(
                f"There is no saved model {path}. `sweep` makes one, and so does `run` with `save: best`."
            )
        try:
            check_workbook(path)
            packed = path.read_bytes()
            require_format(unpack(packed, STORED_KINDS, only="format"), MODEL_FORMAT, path)
            content = unpack(packed, STORED_KINDS)
            return cls(**{field.name: content[field.name] for field in fields(cls)})
        except InputError:
            raise
        except (zipfile.BadZipFile, KeyError, TypeError, ValueError, OSError, EOFError) as error:
            raise InputError(
                f"{path} is not a saved model, or is damaged ({cause(error)}). Save it again."
            ) from None

    @property
    def cautions(self) -> list[str]:
        cautions = (
            [f"About the model's training data: {self.about['caveat']}"]
            if self.about["caveat"]
            else []
        )
        if self.about["failure_rate"] > 0.2 and not self.about["population_rate"]:
            cautions.append(
                f"{self.about['failure_rate']:.0%} of the training firms failed, so probabilities and grades are too "
                "gloomy for an ordinary portfolio. Train again with population_rate."
            )
        return cautions

    def require_columns(self, panel: Panel) -> None:
        features: list[Feature] = [feature for part in self.parts for feature in part["features"]]
        if lacking := list(
            dict.fromkeys(name for feature in features for name in feature.missing(panel))
        ):
            raise missing_columns(panel.table, lacking)

    def score(
        self, panel: Panel, grades: Mapping[str, float] | None = None
    ) -> tuple[pd.DataFrame, list[str]]:
        """Probability, verdict, grade and main reasons for each row, and any warnings."""
        self.require_columns(panel)
        rows = np.arange(len(panel.table))
        matrices = [feature_matrix(part["features"], panel, rows) for part in self.parts]
        pieces = [
            self._score([X[start : start + _CHUNK] for X in matrices])
            for start in range(0, len(rows), _CHUNK)
        ]
        risk = np.concatenate([risk for risk, _ in pieces])
        probability = self.decision.probability(risk)
        verdict = np.where(np.isnan(risk), np.nan, self.decision.verdict(risk))
        table = {
            "probability": probability,
            "verdict": named_verdicts(verdict),
            "grade": named_zones(grade_zones(grades or self.grades), probability),
            "reasons": pd.array([text for _, texts in pieces for text in texts], dtype="str"),
        }
        shifts = (
            drift_warning(part["features"], part["profile"], X)
            for part, X in zip(self.parts, matrices, strict=True)
        )
        return pd.DataFrame(table), list(dict.fromkeys(filter(None, shifts)))

    def _score(self, matrices: list[Floats]) -> tuple[Floats, list[str]]:
        risk = np.full(len(matrices[0]), self.constant)
        effects: dict[str, Any] = {}
        values: dict[str, tuple[Feature, Floats, float]] = {}
        for part, X in zip(self.parts, matrices, strict=True):
            risk += part["weight"] * part["model"].log_odds(X)
            by_input = part["weight"] * input_effects(part["model"], X, part["typical"])
            for column, feature in enumerate(part["features"]):
                effects[feature.name] = effects.get(feature.name, 0) + by_input[:, column]
                values[feature.name] = feature, X[:, column], part["typical"][column]
        # A learner gives a figure for any row; for one with no numbers at all that figure would mean nothing.
        numbers = [column for feature, column, _ in values.values() if feature.levels is None]
        if numbers:
            risk[np.isnan(numbers).all(axis=0)] = np.nan
        names, sizes = list(effects), np.nan_to_num(np.column_stack(list(effects.values())))
        reasons = []
        for row, order in enumerate(
            np.argsort(-np.abs(sizes), axis=1, kind="stable")[:, :_REASONS]
        ):
            if np.isnan(risk[row]):
                reasons.append(
                    f"unscored: no {listed((n for n in names if np.isnan(values[n][1][row])), 3)}"
                )
            else:
                main = (
                    _reason(*values[names[i]], row, sizes[row, i])
                    for i in order
                    if abs(sizes[row, i]) > 0.01
                )
                reasons.append("; ".join(main) or "close to a typical firm")
        return risk, reasons


def _reason(feature: Feature, column: Floats, typical: float, row: int, effect: float) -> str:
    value = column[row]
    if np.isnan(value):
        state = "is missing"
    elif feature.levels is not None:
        state = f"is {[*feature.levels, 'a new category'][int(value)]}"
    else:
        state = f"is {_figure(value)} (typical {_figure(typical)})"
    return f"{feature.name} {state}, {'raises' if effect > 0 else 'lowers'} risk"


def _figure(value: float) -> str:
    return f"{value:.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.3g}"


def fit_final(
    plan: Plan, entry: Entry, runner: Runner, grades: Mapping[str, float] | None
) -> SavedModel | Failure:
    firms, panel = plan.firms, plan.firms.panel
    everything = Split(0, 0, np.full(len(firms.label), TRAIN, np.int8))
    members = entry.members or [entry]
    tasks = [plan.task(member, everything, keep_model=True) for member in members]
    results = runner.run(tasks)
    fits = [results[task] for task in tasks]
    if crashes := [fit for fit in fits if isinstance(fit, Failure)]:
        return crashes[0]
    weights, constant, decision = decide(plan, entry, fits)
    parts = []
    for member, fit, weight in zip(members, fits, weights, strict=True):
        inputs = plan.inputs(member)
        profile = training_profile(inputs.features, inputs.X)
        parts.append(
            {
                "features": inputs.features,
                "model": fit.model,
                "typical": fit.typical,
                "weight": weight,
                "profile": profile,
            }
        )
    features = [feature for member in members for feature in plan.inputs(member).features]
    sources = [panel.statements.source(f.source, f.constants) for f in features if not f.is_column]
    steps = [step for source in sources if source for step in source.walk()]
    mapping = panel.data.model_dump(include={"columns", "stand_ins", "missing", "rename"})
    mapping["money"] = panel.data.money.model_dump(
        exclude_none=True, include={step.name for step in steps}, mode="json"
    )
    read = {column for feature in features for column in columns_of(feature, panel)}
    texts = {feature.source for feature in features if feature.levels is not None}
    columns = {
        header: "text" if header in texts else "number"
        for header in panel.table.frame
        if header in read
    }
    looks_back = any(f.when != "now" for f in features) or any(
        s.expression and s.expression.needs_previous for s in steps
    )
    if looks_back or isinstance(mapping["money"].get("price_index"), dict):
        roles = {"firm": panel.firm_column, "year": panel.year_column}
        mapping |= {role: header for role, header in roles.items() if header}
        columns |= {
            header: "text" if role == "firm" else "number"
            for role, header in roles.items()
            if header
        }
    about = {
        "title": entry.title,
        "trained_on": firms.summary,
        "caveat": panel.about.caveat,
        "no_scores": panel.about.no_scores,
        "data_hash": panel.hash,
        "parameters": [fit.parameters for fit in fits],
        "stand_ins": plan.stand_ins(entry),
        "population_rate": plan.rules.population_rate,
        "failure_rate": float(firms.label.mean()),
        "versions": {"insolbench": benchmark.__version__, **library_versions()},
    }
    return SavedModel(
        entry.name, mapping, parts, constant, decision, dict(grades or BONPLUS), columns, about
    )
