"""One config on one data set: where `run`, `sweep`, `check` and `describe` all start."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from benchmark.arrays import Ints
from benchmark.audit.all_checks import Audit, audit_firms
from benchmark.audit.audit_evidence import Evidence
from benchmark.audit.audit_sample import AuditSample
from benchmark.audit.flag_model import FlagModel, flag_model_task
from benchmark.config.schema import Config
from benchmark.errors import InputError, listed, nearest
from benchmark.evaluation.entries import AVERAGE, Entry, parse_models
from benchmark.evaluation.plan import Plan, require_primary_pair
from benchmark.evaluation.splits import count_repeats
from benchmark.execution.tasks import Failure, Task
from benchmark.firms.features import banned_columns, columns_of
from benchmark.firms.labelled import Firms, select_firms
from benchmark.firms.panel import Panel, load_panel, unconfirmed_caution
from benchmark.notes import Note
from benchmark.results.enums import Family
from benchmark.results.model_titles import told_apart
from benchmark.scores.applied import Applied, why_no_score


@dataclass
class Study:
    """A config with its firms, and the plan of what can be run on them."""

    config: Config
    plan: Plan
    # The DataFrame that was passed in place of a file, if any.
    frame: pd.DataFrame | None = None

    @classmethod
    def prepare(
        cls, config: Config, frame: pd.DataFrame | None = None, panel: Panel | None = None
    ) -> "Study":
        if frame is not None and not isinstance(frame, pd.DataFrame):
            raise InputError(
                f"data must be a DataFrame, not a {type(frame).__name__}. Name files in the config."
            )
        entries = parse_models(config.models)
        if config.save:
            _require_savable(config.save, entries)
        firms = select_firms(panel or load_panel(config.data, frame), config.validation.seed)
        firms.group_column = _group_column(config, firms.panel)
        config = _with_settled_validation(config, firms)
        plan = Plan(firms, config.features, config.validation, config).admit(entries)
        if config.report.primary_pair:
            require_primary_pair(config.report.primary_pair, plan)
        return cls(config, plan, frame)

    @property
    def firms(self) -> Firms:
        return self.plan.firms

    @property
    def title(self) -> str:
        names = [self.config.name, self.config.data.name]
        return ": ".join(name for name in names if name)

    @cached_property
    def columns_in_use(self) -> list[str]:
        """The user's columns that learners see, or would see, in the order of the table."""
        used = self._columns_of_learners() or self._allowed_columns()
        return [header for header in self.firms.panel.table.frame if header in used]

    def _columns_of_learners(self) -> set[str]:
        learners = []
        for entry in self.plan.entries:
            parts = entry.members or [entry]
            learners += [part for part in parts if part.learner]

        columns: set[str] = set()
        for learner in learners:
            for feature in self.plan.inputs(learner).features:
                columns.update(columns_of(feature, self.firms.panel))
        return columns

    def _allowed_columns(self) -> set[str]:
        banned = banned_columns(self.firms, self.config.features)
        unreadable = set(self.firms.panel.table.problems)
        return set(self.firms.own_columns) - banned - unreadable

    @cached_property
    def no_score(self) -> str | None:
        """Set if the config asks for published scores, and the data supports none of them."""
        panel = self.firms.panel
        if panel.about.no_scores:
            return None
        applied = {}
        for entry in parse_models(self.config.models):
            if entry.family == Family.SCORE and entry.score:
                applied[entry.name] = Applied(entry.score, panel.statements)
        return why_no_score(applied)

    @cached_property
    def notes(self) -> list[Note]:
        firms = self.firms
        in_use = self.columns_in_use
        no_score = self.no_score

        notes = list(dict.fromkeys([*firms.notes, *self._emptied_notes()]))
        if no_score:
            notes.insert(0, Note("no_score", no_score))
        unseen = []
        for header, reason in firms.not_features.items():
            if header not in (*firms.roles, *in_use):
                unseen.append(f"{header} ({reason})")
        if unseen:
            notes.append(Note("kept_from_learners", f"Kept from the learners: {listed(unseen)}."))
        if excluded := self.config.features.exclude:
            notes.append(
                Note(
                    "excluded", f"Excluded by features.exclude: {listed(excluded, len(excluded))}."
                )
            )
        notes += self.plan.notes
        if accepted := self.accepted:
            notes.append(
                Note(
                    "accepted",
                    f"Not suspected, as audit.accept asks: {listed(accepted, len(accepted))}.",
                )
            )
        hash_when_written = self.config.provenance.get("data_hash", firms.panel.hash)
        if hash_when_written != firms.panel.hash:
            notes.append(
                Note.warning(
                    "data_changed", "the data has changed since this config was written by a run."
                )
            )
        return notes

    def _emptied_notes(self) -> list[Note]:
        """For columns of text that a formula or an input reads as numbers."""
        panel = self.firms.panel
        if not panel.table.reading.empties_bad_cells:
            return []
        headers = []
        for entry in self.plan.entries:
            if not entry.is_fitted:
                headers += self.plan.applied(entry).columns
                continue
            for part in entry.parts:
                for feature in self.plan.inputs(part).features:
                    if feature.levels is None:
                        headers += columns_of(feature, panel)
        return panel.table.emptied_notes(headers)

    @cached_property
    def unconfirmed(self) -> Note | None:
        """The caution, if the results rest on unsure guesses."""
        names = self.plan.unconfirmed_behind(self.plan.entries)
        return unconfirmed_caution(names) if names else None

    @cached_property
    def accepted(self) -> list[str]:
        """The headers of the columns that `audit.accept` names."""
        headers = self.firms.panel.table.headers
        return [headers.require(name, "audit.accept") for name in self.config.audit.accept]

    @cached_property
    def audit_sample(self) -> AuditSample:
        headers = [header for header in self.columns_in_use if header not in self.accepted]
        return AuditSample.draw(self.firms, headers)

    @cached_property
    def flag_task(self) -> Task:
        """The audit's one fit. Its result goes to `audit`."""
        return flag_model_task(self.audit_sample)

    def audit(self, flag_model: FlagModel | Failure, tested: Ints) -> Audit:
        evidence = Evidence(
            firms=self.firms,
            sample=self.audit_sample,
            tested=tested,
            score_risks=self.plan.score_risks(tested),
            score_titles=told_apart(self.plan.short_titles),
            flag_model=flag_model,
            accepted=self.accepted,
        )
        return audit_firms(evidence)


def _group_column(config: Config, panel: Panel) -> str | None:
    if config.validation.group is None:
        return None
    headers = panel.table.headers
    header = headers.require(config.validation.group, "validation.group")
    sector = config.features.relative_to
    if sector and headers.find(sector) == header:
        raise InputError(
            "features.relative_to: a group that is left out has no training rows to take "
            "medians from. Remove this key, or choose another validation.group."
        )
    return header


def _with_settled_validation(config: Config, firms: Firms) -> Config:
    """The results record the number that `repeats: auto` came to, and the group's own header."""
    settled: dict[str, object] = {"group": firms.group_column}
    if config.validation.repeats == "auto":
        settled["repeats"] = count_repeats(firms, config.validation)
    validation = config.validation.model_copy(update=settled)
    return config.model_copy(update={"validation": validation})


def _require_savable(name: str, entries: list[Entry]) -> None:
    fitted = [entry.name for entry in entries if entry.learner or entry.members]
    if name in fitted or (name == "best" and fitted):
        return
    if name != AVERAGE:
        raise InputError(f"save: {name!r} is not a fitted model here. {nearest(name, fitted)}")
    if not any(entry.family is Family.LEARNER for entry in entries):
        raise InputError(
            "save: `average` is the average of the learners, but `models` lists none. "
            "Add learners, such as logit and xgboost, or write `save: best`."
        )
