"""The step of `run` and `sweep` that measures again without what the audit suspects."""

from benchmark.audit.rerun import CannotMeasureAgain, Rerun
from benchmark.audit.suspects import Suspects
from benchmark.commands.comparison import Comparison
from benchmark.execution.runner import Runner
from benchmark.reporting.terminal import Terminal
from benchmark.results.enums import LEARNER_FAMILIES
from benchmark.results.record import RunRecord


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
