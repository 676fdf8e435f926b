"""`report` and `log`: all that follows from a results folder, without fitting."""

import os
from pathlib import Path

from benchmark.analysis.findings import find
from benchmark.analysis.results import read_about, read_results
from benchmark.audit.registry import doubts_raised
from benchmark.errors import InputError
from benchmark.execution.cache import Cache
from benchmark.reporting.terminal import Terminal
from benchmark.results.audit_finding import AuditFinding
from benchmark.results.folder import ResultsFolder, is_inside
from benchmark.results.result import Result
from benchmark.storage import code_version, digest
from benchmark.tracking.tracker import Tracker, TrackingError, without_password

# What run.json says of the folder itself, which the report does not depend on.
_BOOKKEEPING = ("written", "earlier", "complete")


def report(folder: str | os.PathLike[str], *, quiet: bool = False) -> Result:
    """Rebuild the report, tables and figures of a results folder from its stored predictions.

    Parameters
    ----------
    folder : path
        A folder that `run`, `demo` or `sweep` wrote.
    quiet : bool
        Print nothing.
    """
    place, terminal = _reopened(Path(folder)), Terminal(quiet)
    if place.about["kind"] == "across":
        parts = {
            name: report(place.path / inside, quiet=True)
            for name, inside in place.about["parts"].items()
        }
        return write_across(place, parts, terminal)
    if "models" not in place.about:
        raise InputError(
            f"{folder} holds no predictions. Run `insolbench describe` on its config.yaml again."
        )
    write_report(place, Cache(enabled=False))
    result = result_of(place)
    show(result, terminal)
    return result


def log(
    folder: str | os.PathLike[str], *, upload_rows: bool = False, quiet: bool = False
) -> list[str]:
    """Log a results folder to MLflow, and return the ids of the new parent runs.

    Parameters
    ----------
    folder : path
        A folder that `run`, `demo`, `sweep` or `describe` wrote.
    upload_rows : bool
        Send the row-level predictions to a remote server too.
    quiet : bool
        Print nothing.
    """
    place = _reopened(Path(folder))
    folders = [
        _reopened(place.path / inside) for inside in place.about.get("parts", {}).values()
    ] + [place]
    with Tracker() as tracker:
        runs = [tracker.log(each.path, upload_rows)["run_id"] for each in folders]
    Terminal(quiet).place("Logged to MLflow at", without_password(tracker.uri))
    return runs


def _reopened(path: Path) -> ResultsFolder:
    about = read_about(path)
    inner = [f"figures/{facts['folder']}" for facts in about.get("models", {}).values()]
    for name in (
        *about["written"],
        *inner,
        *about.get("parts", {}).values(),
        about.get("saved_model", ""),
    ):
        if not is_inside(path, name):
            raise InputError(
                f"The run.json in {path} names {name}, outside its folder. Run its config.yaml again."
            )
    folder = ResultsFolder(path, about["name"], about["kind"])
    folder.reopen(about)
    return folder


def write_report(folder: ResultsFolder, cache: Cache) -> None:
    """Drawing takes longer than all else in a cached run, so the same predictions are drawn only once."""
    stored = (
        (folder.path / name).read_bytes()
        for name in ("predictions.parquet", "rows.parquet")
        if cache.enabled
    )
    key = digest(
        code_version(), {k: v for k, v in folder.about.items() if k not in _BOOKKEEPING}, *stored
    )
    files = cache.get(key)
    if files is None:
        from benchmark.reporting.run_report import report_files

        files = report_files(
            find(
                read_results(folder.path),
                doubts_raised([AuditFinding(**f) for f in folder.about["audit"]]),
            )
        )
        cache.put(key, files)
    folder.write(files)


def write_across(folder: ResultsFolder, parts: dict[str, Result], terminal: Terminal) -> Result:
    from benchmark.reporting.across import across_files, across_table

    abouts = {name: read_about(part.folder) for name, part in parts.items()}
    tables = {
        kind: {name: part.table(kind) for name, part in parts.items()}
        for kind in ("leaderboard", "comparisons", "audit")
    }
    folder.write(
        across_files(
            folder.about["name"],
            abouts,
            tables,
            {name: part.verdict for name, part in parts.items()},
        )
    )
    folder.complete()
    failed = {
        f"{model} ({name})": why
        for name, part in parts.items()
        for model, why in part.failed.items()
    }
    verdict = [f"{name}: {sentence}" for name, part in parts.items() for sentence in part.verdict]
    result = Result(folder.path, verdict, failed=failed, parts=parts)
    terminal.heading("AUC across the data sets")
    terminal.table(across_table(result.leaderboard))
    terminal.say(
        *dict.fromkeys(
            f"Caution: {about['caveat']}" for about in abouts.values() if about["caveat"]
        )
    )
    terminal.place("Report: ", folder.path / "report.html")
    return result


def result_of(folder: ResultsFolder) -> Result:
    about = folder.about
    verdict = (folder.path / "verdict.txt").read_text(encoding="utf-8").splitlines()
    saved = folder.path / about["saved_model"] if about.get("saved_model") else None
    return Result(folder.path, verdict, dict(about["skipped"]), dict(about["failed"]), saved)


def show(result: Result, terminal: Terminal) -> None:
    board = result.leaderboard
    terminal.leaderboard(board)
    terminal.grouped(
        "Stand-ins (~)", dict(board.dropna(subset="stand_ins")[["model", "stand_ins"]].to_numpy())
    )
    terminal.grouped("Skipped", result.skipped)
    terminal.grouped("Crashed", result.failed)
    terminal.audit(result.audit, warnings_only=True)
    terminal.heading("Verdict")
    terminal.say(*result.verdict, "")
    terminal.place("Results:", result.folder)
    terminal.place("Report: ", result.folder / "report.html")
    if result.saved_model:
        terminal.place(
            "Score new firms:",
            f'insolbench score FILE --model "{result.saved_model}" --out scored.xlsx',
        )


def track(tracker: Tracker | None, result: Result, upload_rows: bool, terminal: Terminal) -> None:
    if tracker is None:
        return
    try:
        reply = tracker.log(result.folder, upload_rows)
    except TrackingError as error:
        terminal.say(f"Warning: {error} The results on disk are complete.")
        terminal.place("Log them later with:", f'insolbench log "{result.folder}"')
        return
    result.mlflow_run_id = reply["run_id"]
    terminal.place("MLflow: ", "logged; open it with `insolbench ui`")
    if reply["model"]:
        terminal.place("MLflow model:", reply["model"])
