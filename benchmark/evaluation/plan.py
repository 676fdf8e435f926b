"""What will be run on these firms: the entries that the data supports, and their fits as tasks."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.errors import InputError, listed, nearest
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.fit_tasks import TaskMaker
from benchmark.evaluation.input_directions import monotone_note
from benchmark.evaluation.inputs import InputMaker, Inputs
from benchmark.evaluation.run_options import Rules, Validation
from benchmark.evaluation.splits import Split
from benchmark.execution.tasks import Task
from benchmark.firms.labelled import Firms
from benchmark.learners.boosting import BoostingParameters
from benchmark.learners.scorecard import SCORECARD
from benchmark.notes import Note
from benchmark.reading.data_options import Features
from benchmark.results.enums import Family
from benchmark.scores.applied import Applied
from benchmark.scores.score_record import Score
from benchmark.statements.statements import Route, Statements
from benchmark.tuning.tune_options import Tune

# For each split, a task for each of an entry's parts.
TasksBySplit = list[list[Task]]
_KEY = "report.primary_pair"


class _MadeInputs(NamedTuple):
    """The entry is held too, so that its `id` cannot pass to another."""

    entry: Entry
    inputs: Inputs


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
    _skipped_entries: list[Entry] = field(default_factory=list)
    # By the entry's `id`, since an ensemble's member may share its name with another entry.
    _inputs: dict[int, _MadeInputs] = field(default_factory=dict)

    def admit(self, entries: list[Entry]) -> "Plan":
        """Take in the entries that the data supports, and note why the others are skipped."""
        for entry in entries:
            if reason := reason_to_skip(entry, self.maker):
                self.skipped[entry.name] = reason
                self._skipped_entries.append(entry)
            else:
                self.entries.append(entry)
        return self

    def require_models(self) -> None:
        if self.entries:
            return
        reasons = self._reasons_for(self._skipped_entries)
        if all(map(lacks_its_library, self._skipped_entries)):
            raise InputError(
                f"models: none can be run on this computer: {reasons}. "
                "Add another model, such as logit."
            )
        raise InputError(
            f"models: none can be run on this data: {reasons}. Map the items under data.columns."
        )

    @property
    def skipped_learners(self) -> str:
        """Each skipped model that would have been fitted, with its reason. Empty if none was."""
        fitted = [entry for entry in self._skipped_entries if entry.is_fitted]
        return self._reasons_for(fitted)

    @property
    def skipped_scores(self) -> list[str]:
        return [entry.name for entry in self._skipped_entries if entry.family is Family.SCORE]

    @property
    def short_titles(self) -> dict[str, str]:
        """By the model's name, also for skipped ones and for a score that is only refitted."""
        entries = self.entries + self._skipped_entries
        of_ladders = {entry.ladder: entry.ladder_title for entry in entries if entry.ladder}
        return of_ladders | {entry.name: entry.short_title for entry in entries}

    def _reasons_for(self, skipped: list[Entry]) -> str:
        return "; ".join(f"{entry.name} ({self.skipped[entry.name]})" for entry in skipped)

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
            self._inputs[id(entry)] = _MadeInputs(entry, self.maker.for_entry(entry))
        return self._inputs[id(entry)].inputs

    def rules_for(self, entry: Entry) -> Rules:
        """The config's rules, with the entry's own cut-off and calibration in their place."""
        rules = self.rules.model_copy()
        if entry.options.cutoff is not None:
            rules.cutoff = entry.options.cutoff
        if entry.options.calibration is not None:
            rules.calibration = entry.options.calibration
        return rules

    def routes(self, entry: Entry) -> list[Route]:
        """How each ratio or computed input of the entry is had."""
        if not entry.is_fitted:
            return self.applied(entry).routes
        routes = []
        for part in entry.parts:
            routes += self.inputs(part).routes(self.firms.panel.statements)
        return routes

    def unconfirmed_behind(self, entries: list[Entry]) -> list[str]:
        panel = self.firms.panel
        if not panel.data.unconfirmed:
            return []
        routes = []
        for entry in entries:
            routes += self.routes(entry)
        return panel.unconfirmed_behind(routes, ("label", "firm", "year", "pair"))

    def stand_ins(self, entry: Entry) -> list[str]:
        """A note on each item that stands in for another in the entry's ratios."""
        notes = []
        for route in self.routes(entry):
            notes += route.stand_ins
        return list(dict.fromkeys(notes))

    @property
    def notes(self) -> list[Note]:
        """A sentence for each learner that follows an option only in part."""
        notes: list[Note] = []
        for entry in self.entries:
            if isinstance(entry.parameters, BoostingParameters) and entry.parameters.monotone:
                inputs = self.inputs(entry)
                notes.append(monotone_note(entry.name, inputs.features, inputs.directions))
            if entry.learner is SCORECARD and self.features.relative_to:
                notes.append(
                    Note(
                        "relative_to_unused",
                        f"{entry.name} does not compare firms with their sector "
                        "(features.relative_to), since its points are for a firm's own values.",
                    )
                )
        return notes

    def task(
        self, entry: Entry, split: Split, keep_model: bool = False, tune: Tune | None = None
    ) -> Task:
        """One learner's fit on one split. `tune` takes the place of the entry's own."""
        tune = tune or entry.options.tune
        return self._task_maker.task(entry, self.inputs(entry), split, tune, keep_model)

    def tasks(self, splits: list[Split]) -> dict[str, TasksBySplit]:
        """The fits of each fitted entry, by its name."""
        tasks = {}
        for entry in self.entries:
            if entry.is_fitted:
                tasks[entry.name] = self._tasks_of(entry, splits)
        return tasks

    def _tasks_of(self, entry: Entry, splits: list[Split]) -> TasksBySplit:
        by_split = []
        for split in splits:
            by_split.append([self.task(part, split) for part in entry.parts])
        return by_split

    @cached_property
    def _task_maker(self) -> TaskMaker:
        return TaskMaker(self.firms, self.validation, self.rules)


# Why a model cannot be run on these firms.


def reason_to_skip(entry: Entry, maker: InputMaker) -> str | None:
    """None if it can be run. An ensemble is skipped if any of its members would be."""
    reasons = []
    # Every part is looked at, so that a fault in a later one's formula is still an error.
    for part in entry.parts:
        if reason := _reason_of_part(part, maker):
            reasons.append(reason)
    if reasons:
        return reasons[0]
    return None


def lacks_its_library(entry: Entry) -> bool:
    """If so, no change to the data or its mapping would let it run."""
    return any(part.learner and part.learner.why_unavailable for part in entry.parts)


def _reason_of_part(entry: Entry, maker: InputMaker) -> str | None:
    if entry.learner and entry.learner.why_unavailable:
        return entry.learner.why_unavailable

    score = entry.score
    if score is None:
        return None

    panel = maker.firms.panel
    if score.is_users:
        _require_known_terms(score, panel.statements)
    elif panel.about.no_scores:
        return panel.about.no_scores

    if not entry.learner and (reason := score.why_not_on(panel.data.dataset)):
        return reason

    applied = Applied(score, panel.statements)
    if applied.missing:
        return applied.needs
    if entry.learner and (excluded := maker.excluded_behind(score)):
        return f"its ratios rest on {listed(excluded)}, which features.exclude lists"
    return _reason_if_undefined(applied, maker.firms)


def _require_known_terms(score: Score, statements: Statements) -> None:
    """An unknown name in the user's own formula is a slip to point out, not a reason to skip."""
    for term in score.terms:
        statements.require_known(term.expression, f"models.{score.name}.formula.weights")


def _reason_if_undefined(applied: Applied, firms: Firms) -> str | None:
    is_scored = ~np.isnan(applied.value[firms.rows])
    classes_scored = len(np.unique(firms.label[is_scored]))
    if classes_scored == 2:
        return None

    commonest_reason = applied.reasons().value_counts().idxmax()
    if classes_scored == 1:
        return f"it is undefined for every row of one class ({commonest_reason})"
    return f"it is undefined for every row ({commonest_reason})"


# Checking `report.primary_pair`, the two models that the verdict is asked to compare.


def require_primary_pair(pair: list[str], plan: Plan) -> None:
    """Both must be able to run."""
    names = [entry.name for entry in plan.entries]
    for name in pair:
        if name in plan.skipped:
            raise InputError(
                f"{_KEY}: {name} cannot be run on this data ({plan.skipped[name]}). "
                "Name another model."
            )
        if name not in names:
            raise InputError(f"{_KEY}: {name!r} is not among the models. {nearest(name, names)}")
