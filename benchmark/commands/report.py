"""`report`, and the step of the other commands that reports on stored predictions."""

import os
from pathlib import Path

from benchmark.analysis.findings import analyse_run
from benchmark.analysis.run_predictions import read_run
from benchmark.audit.all_checks import doubts_raised
from benchmark.commands.finished import stored_config
from benchmark.config.loading import prefix_errors_with_file
from benchmark.config.schema import Config
from benchmark.errors import InputError
from benchmark.execution.cache import Cache
from benchmark.reporting.answer_files import answer_files
from benchmark.reporting.screens import show_findings, show_places
from benchmark.reporting.terminal import Terminal
from benchmark.results.file_names import CONFIG_FILE, PREDICTIONS_FILE, ROWS_FILE
from benchmark.results.folder import ResultsFolder
from benchmark.results.record import AcrossRecord, BacktestRecord, RunRecord
from benchmark.results.result import Result, across_result, run_result
from benchmark.scores.zones import BONPLUS
from benchmark.storage import digest
from benchmark.tracking.tracker import Tracker
from benchmark.versions import code_version

# What run.json says of the folder itself, which the report does not depend on.
_BOOKKEEPING = {"written", "earlier", "complete", "has_predictions"}


def report(folder: str | os.PathLike[str], *, quiet: bool = False) -> Result:
    """Rebuild the report, tables and figures of a results folder from its stored predictions.

    Parameters
    ----------
    folder : path
        A folder that `run`, `demo` or `sweep` wrote.
    quiet : bool
        Print nothing.

    Returns
    -------
    Result
        As from `run`. No model is fitted.

    Examples
    --------
    >>> import benchmark
    >>> config = {
    ...     "data": {"dataset": "synthetic", "rows": 600},
    ...     "models": ["altman_z_private"],
    ...     "tracking": {"enabled": False},
    ... }
    >>> folder = benchmark.run(config, jobs=1, quiet=True).folder
    >>> list(benchmark.report(folder, quiet=True).leaderboard["model"])
    ['altman_z_private']
    """
    with ResultsFolder.reopen(Path(folder), may_lack_report=True) as reopened:
        return _report(reopened, Terminal(quiet))


def _report(reopened: ResultsFolder, terminal: Terminal) -> Result:
    folder = reopened.path
    record = reopened.record
    if isinstance(record, AcrossRecord):
        parts = {}
        for name, inside in record.parts.items():
            parts[name] = report(reopened.path / inside, quiet=True)
        return report_across(reopened, parts, terminal)
    if isinstance(record, BacktestRecord):
        raise InputError(f"{folder} holds a back-test. Run `insolbench validate` again.")
    if not isinstance(record, RunRecord):
        raise InputError(
            f"{folder} holds no predictions. Run `insolbench describe` on its config.yaml again."
        )
    if record.grades is None:
        record.grades = _grades_of_older_run(reopened.path)
    result = write_report(reopened, record, Cache(enabled=False), terminal)
    reopened.complete()
    show_places(result, terminal)
    return result


def _grades_of_older_run(folder: Path) -> dict[str, float]:
    """Its record lacks them, but its config has them if they were not the default."""
    grades = stored_config(folder).get("grades")
    with prefix_errors_with_file(folder / CONFIG_FILE):
        return Config.parse({"grades": grades}).grades or BONPLUS


def write_report(
    folder: ResultsFolder,
    record: RunRecord,
    cache: Cache,
    terminal: Terminal,
    tracker: Tracker | None = None,
) -> Result:
    """From the stored predictions to the findings, and from those to every table and figure.

    The answer is shown before anything is drawn.
    """
    # Drawing is the longest part of a cached run, so the same predictions are drawn only once.
    key = _report_key(folder.path, record) if cache.enabled else ""
    if cached_files := cache.get(key):
        folder.write(cached_files)
        return _show(folder, record, terminal)

    findings = analyse_run(read_run(folder.path, record), doubts_raised(record.audit))
    answer = answer_files(findings)
    folder.write(answer)
    result = _show(folder, record, terminal)
    if tracker:
        tracker.log_ahead(folder.path)

    # Imported late, since matplotlib is slow to load.
    from benchmark.reporting.run_report import report_files

    drawn = report_files(findings)
    cache.put(key, answer | drawn)
    folder.write(drawn)
    return result


def _show(folder: ResultsFolder, record: RunRecord, terminal: Terminal) -> Result:
    result = run_result(folder.path, record)
    show_findings(result, record, terminal)
    return result


def report_across(folder: ResultsFolder, parts: dict[str, Result], terminal: Terminal) -> Result:
    """Write and show the report that sets several data sets side by side."""
    from benchmark.reporting.across import across_files, show_across

    folder.write(across_files(folder.record.name, parts))
    folder.complete()
    result = across_result(folder.path, parts)
    show_across(result, terminal)
    return result


def _report_key(folder: Path, record: RunRecord) -> str:
    predictions = (folder / PREDICTIONS_FILE).read_bytes()
    rows = (folder / ROWS_FILE).read_bytes()
    return digest(code_version(), record.model_dump(exclude=_BOOKKEEPING), predictions, rows)
