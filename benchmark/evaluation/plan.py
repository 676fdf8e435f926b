"""What will be run on these firms: the entries that the data supports, and their fits as tasks."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.data.firms import Firms
from benchmark.data.options import Features
from benchmark.errors import InputError, listed
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.fit import fit_split
from benchmark.evaluation.inputs import InputMaker, Inputs
from benchmark.evaluation.rules import Rules
from benchmark.evaluation.splits import Split, outcome_lag
from benchmark.evaluation.stored_kinds import STORED_KINDS
from benchmark.evaluation.training import Recipe
from benchmark.evaluation.validation import Validation
from benchmark.execution.outside_code import outside_code_version
from benchmark.execution.tasks import Task
from benchmark.learners.imported import ImportedParameters
from benchmark.results.enums import Family, Objective, Scheme
from benchmark.scores.applied import Applied
from benchmark.tuning.options import Tune
from benchmark.tuning.problem import SearchPlan
from benchmark.tuning.spaces import search_space


@dataclass
class Plan:
    """The models that can be run on these firms, and how each is fitted."""

    firms: Firms
    features: Features
    validation: Validation
    rules: Rules
    entries: list[Entry] = field(default_factory=list)
    # Models that the data cannot support, each with the reason.
    skipped: dict[str, str] = field(default_factory=dict)
    _inputs: dict[int, tuple[Entry, Inputs]] = field(default_factory=dict)
    # By a classifier's import path.
    _code_versions: dict[str, str | None] = field(default_factory=dict)

    def admit(self, entries: list[Entry]) -> "Plan":
        for entry in entries:
            reasons = [why for part in (entry, *entry.members) if (why := self._why_not(part))]
            if reasons:
                self.skipped[entry.name] = reasons[0]
            else:
                self.entries.append(entry)
        return self

    def _why_not(self, entry: Entry) -> str | None:
        if entry.score is None:
            return None
        panel = self.firms.panel
        if entry.score.is_users:
            for term in entry.score.terms:
                panel.statements.require_known(
                    term.expression, f"models.{entry.score.name}.formula.weights"
                )
        elif panel.about.no_scores:
            return panel.about.no_scores
        applied = self.applied(entry)
        if applied.missing:
            return applied.needs
        if entry.learner and (excluded := self.maker.excluded_behind(entry.score)):
            return f"its ratios rest on {listed(excluded)}, which features.exclude lists"
        scored = self.firms.label[~np.isnan(applied.value[self.firms.rows])]
        if len(np.unique(scored)) < 2:
            commonest_reason = applied.reasons().value_counts().idxmax()
            rows = "row of one class" if len(scored) else "row"
            return f"it is undefined for every {rows} ({commonest_reason})"
        return None

    def require_models(self) -> None:
        if not self.entries:
            reasons = "; ".join(f"{name} {why}" for name, why in self.skipped.items())
            raise InputError(
                f"models: none can be run on this data: {reasons}. "
                "Map the items under data.columns."
            )

    def applied(self, entry: Entry) -> Applied:
        assert entry.score is not None
        return Applied(entry.score, self.firms.panel.statements)

    def score_risks(self, positions: Ints) -> dict[str, Floats]:
        """Each published score on some of the firms, turned so that higher is riskier."""
        rows = self.firms.rows[positions]
        risks = {}
        for entry in self.entries:
            if entry.family is Family.SCORE:
                applied = self.applied(entry)
                risks[entry.name] = applied.score.direction * applied.value[rows]
        return risks

    @cached_property
    def maker(self) -> InputMaker:
        return InputMaker(self.firms, self.features)

    def inputs(self, entry: Entry) -> Inputs:
        if id(entry) not in self._inputs:
            self._inputs[id(entry)] = entry, self.maker.for_entry(entry)
        return self._inputs[id(entry)][1]

    def rules_for(self, entry: Entry) -> Rules:
        own = {"cutoff": entry.options.cutoff, "calibration": entry.options.calibration}
        return self.rules.model_copy(
            update={key: value for key, value in own.items() if value is not None}
        )

    def stand_ins(self, entry: Entry) -> list[str]:
        if not (entry.learner or entry.members):
            return self.applied(entry).stand_ins
        statements = self.firms.panel.statements
        notes: list[str] = []
        for part in entry.parts:
            for feature in self.inputs(part).features:
                if feature.is_column:
                    continue
                if route := statements.route(feature.source, feature.constants):
                    notes += route.stand_ins
        return list(dict.fromkeys(notes))

    @cached_property
    def _shared_arrays(self) -> dict[str, Any]:
        firms = self.firms
        year = (
            firms.year
            if self.validation.scheme is Scheme.OUT_OF_TIME
            else np.zeros(len(firms.label), np.int8)
        )
        return {"label": firms.label, "groups": firms.groups, "year": year}

    def task(
        self, entry: Entry, split: Split, keep_model: bool = False, tune: Tune | None = None
    ) -> Task:
        assert entry.learner is not None and entry.parameters is not None
        inputs = self.inputs(entry)
        tune = tune or entry.options.tune
        validation = self.validation
        is_out_of_time = validation.scheme is Scheme.OUT_OF_TIME
        recipe = Recipe(
            learner=entry.learner.name,
            parameters=entry.parameters.model_dump(),
            categorical=tuple(feature.levels is not None for feature in inputs.features),
            seed=self._seed_for(split),
            imbalance=entry.options.imbalance,
            relative_to=inputs.relative_to,
            separate_by=inputs.separate_by,
            inner_folds=validation.inner_folds,
            max_rows=validation.max_training_rows,
            lag=outcome_lag(self.firms) if is_out_of_time else None,
            search=self._search_plan(entry, tune) if tune else None,
            keep_model=keep_model,
        )
        fit_count = 1
        if tune:
            fit_count += min(tune.trials, 100)
        effort = entry.learner.effort * fit_count * (len(inputs.features) + 20)
        arrays = {"X": inputs.X, "role": split.role, **self._shared_arrays}
        outside_code = self._outside_code(entry)
        return Task(
            entry.name,
            fit_split,
            recipe,
            arrays,
            effort,
            entry.learner.library,
            cached=outside_code is not None,
            kinds=STORED_KINDS,
            outside_code=outside_code or "",
        )

    def _seed_for(self, split: Split) -> int:
        """From the split alone: neither the model list nor the order of work can change it."""
        sequence = np.random.SeedSequence([self.validation.seed, split.repeat, split.fold])
        return int(sequence.generate_state(1)[0])

    def _outside_code(self, entry: Entry) -> str | None:
        if not isinstance(entry.parameters, ImportedParameters):
            return ""
        path = entry.parameters.classifier
        if path not in self._code_versions:
            self._code_versions[path] = outside_code_version(path)
        return self._code_versions[path]

    def _search_plan(self, entry: Entry, tune: Tune) -> SearchPlan:
        assert entry.learner is not None and entry.parameters is not None
        space = search_space(entry.name, entry.learner, entry.parameters, tune.space, entry.given)
        search = SearchPlan(tune.trials, tune.seconds, tune.prune, tune.objective, space)
        if tune.objective is not Objective.EXPECTED_COST:
            return search
        return replace(
            search, cost_ratio=self.rules.cost, population_rate=self.rules.population_rate
        )

    def tasks(self, splits: list[Split]) -> dict[str, list[list[Task]]]:
        """For each fitted entry and each split, the fits it is made of."""
        tasks: dict[str, list[list[Task]]] = {}
        for entry in self.entries:
            if not (entry.learner or entry.members):
                continue
            tasks[entry.name] = []
            for split in splits:
                tasks[entry.name].append([self.task(part, split) for part in entry.parts])
        return tasks
