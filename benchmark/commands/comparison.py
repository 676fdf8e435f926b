"""A study's models on given splits: from the fits to the stored predictions."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from benchmark.arrays import Ints
from benchmark.audit.second_answer import CannotMeasureAgain, Rerun
from benchmark.audit.suspects import Suspects
from benchmark.commands.study import Study
from benchmark.config.loading import config_files
from benchmark.errors import counted
from benchmark.evaluation.predictions import firm_rows, predict_all
from benchmark.evaluation.scorecard_points import card_fits
from benchmark.evaluation.splits import Split
from benchmark.execution.runner import Runner
from benchmark.execution.tasks import Failure, Task
from benchmark.firms.summaries.breakdowns import breakdown_groups
from benchmark.notes import Note
from benchmark.reporting.terminal import Terminal
from benchmark.results.enums import LEARNER_FAMILIES
from benchmark.results.folder import ResultsFolder
from benchmark.results.model_records import FittedRecord
from benchmark.results.prediction_files import write_predictions, write_rows
from benchmark.results.record import RunRecord

_NEARLY_ALL = 0.85


class EveryModelFailed(RuntimeError):
    """Nothing is left to report."""


class Comparison:
    """Making one shows all that can be wrong with the config, before anything is fitted."""

    def __init__(self, study: Study, splits: Sequence[Split]) -> None:
        study.plan.require_models()
        self.study = study
        self.splits = list(splits)
        self.tasks = study.plan.tasks(self.splits)
        self.card_fits = card_fits(study.plan)
        self.breakdowns = breakdown_groups(study.firms, study.config.report.by)
        # Positions among the firms of the rows that any split tests.
        self.tested: Ints = np.unique(np.concatenate([split.test for split in splits]))

    @property
    def summary(self) -> str:
        firms = self.study.firms
        if len(self.tested) == len(firms.label):
            return firms.summary
        insolvent = firms.label[self.tested].sum()
        return f"{firms.summary}; tested on {len(self.tested):,}, {insolvent:,} insolvent"

    @property
    def notes(self) -> list[Note]:
        return [*self._on_linked_rows(), *self._on_limited_rows()]

    def _on_linked_rows(self) -> list[Note]:
        if not self.tasks or not self.study.firms.group_column:
            return []
        most = max(int((split.role == 0).sum()) for split in self.splits)
        if most == 0:
            return []
        text = (
            f"Up to {counted(most, 'row')} of other groups stayed out of a training part, since "
            "the same firm, a copy or a matched firm is in the tested group."
        )
        return [Note("linked_to_tested_group", text)]

    def _on_limited_rows(self) -> list[Note]:
        most = self.study.config.validation.max_training_rows
        largest = max(len(split.train) for split in self.splits)
        if not self.tasks or largest <= most:
            return []
        return [
            Note(
                "training_rows_limited",
                f"Learners were fitted on {most:,} of up to {largest:,} training rows, failures "
                "first (validation.max_training_rows). Every test row was scored.",
            )
        ]

    def fit(
        self, runner: Runner, terminal: Terminal, near_the_end: Callable[[], None] | None = None
    ) -> dict[Task, Any]:
        """The result of every model's fit on every split, and of the study's `flag_task`.

        `near_the_end` is called after each of the last fits, for work that needs a head start.
        """
        tasks = []
        for by_split in self.tasks.values():
            for parts in by_split:
                tasks += parts
        tasks += [card.task for card in self.card_fits]
        with terminal.progress("Fitting") as progress:

            def advance(done: int, total: int, title: str) -> None:
                progress(done, total, title)
                if near_the_end and done >= _NEARLY_ALL * total:
                    near_the_end()

            runner.progress = advance
            return runner.run([*tasks, self.study.flag_task])

    def store_predictions(
        self, fits: dict[Task, Any], record: RunRecord, folder: ResultsFolder
    ) -> None:
        """Write all that a report is made from, and enter each model in the record."""
        study = self.study
        folder.begin(record)
        folder.write(config_files(study.config, record, study.frame))

        predictions = predict_all(study.plan, self.splits, self.tasks, fits, record.failed)
        record.models = write_predictions(folder, predictions)
        self._add_points(fits, record)
        record.skipped = dict(study.plan.skipped)
        if not record.models:
            causes = record.failed or record.skipped
            reasons = "; ".join(f"{name}: {why}" for name, why in causes.items())
            raise EveryModelFailed(f"no model gave predictions. {reasons}")

        write_rows(folder, firm_rows(study.firms, self.breakdowns, self.tested))
        folder.mark_predictions_stored()

    def _add_points(self, fits: dict[Task, Any], record: RunRecord) -> None:
        """If a card's fit on all rows crashed, the card's test results still stand."""
        for card in self.card_fits:
            name = card.entry.name
            model = record.models.get(name)
            if not isinstance(model, FittedRecord):
                continue
            fit = fits[card.task]
            if isinstance(fit, Failure):
                record.failed[f"the points of {name}"] = fit.cause
            else:
                model.scorecard = card.record(fit)


# The step of `run` and `sweep` that measures again without what the audit suspects.


def measure_without_suspects(
    comparison: Comparison,
    suspects: Suspects,
    record: RunRecord,
    runner: Runner,
    terminal: Terminal,
) -> None:
    """Enter the second answer in the record, or a note that says why there is none."""
    study = comparison.study
    has_learners = any(entry.family in LEARNER_FAMILIES for entry in study.plan.entries)
    if not (suspects and has_learners and study.config.audit.rerun):
        return
    pair = study.config.report.primary_pair
    rerun = Rerun(study.plan, comparison.splits, study.columns_in_use, runner, pair)
    try:
        with terminal.progress("Without the suspects") as progress:
            runner.progress = progress
            record.without_suspects = rerun.measure(suspects, study.audit_sample)
    except CannotMeasureAgain as reason:
        note = f"The comparison could not be made again without the audit's suspects: {reason}."
        record.notes = [*record.notes, note]
        terminal.points([note])
