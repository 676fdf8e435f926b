"""`sweep`: a search for each learner, a test on rows it never saw, and a saved model."""

import dataclasses
import os
import threading
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import pandas as pd
from filelock import FileLock, Timeout

from benchmark.commands.comparison import Comparison, EveryModelFailed, save_model
from benchmark.commands.report import show, track
from benchmark.commands.study import Study
from benchmark.config.loading import ConfigLike, Overrides, load_configs, prefix_errors_with_file
from benchmark.errors import InputError
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.splits import make_splits
from benchmark.execution.runner import Runner
from benchmark.execution.tasks import Failure, Task
from benchmark.reporting.terminal import Terminal
from benchmark.results.folder import ResultsFolder
from benchmark.results.result import Result
from benchmark.storage import file_name
from benchmark.tracking.tracker import Tracker
from benchmark.tuning.optuna_storage import STUDIES_FILE, opened_storage, study_task, trials_done
from benchmark.tuning.spaces import with_values


def sweep(
    config: ConfigLike,
    data: pd.DataFrame | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    overrides: Overrides = None,
    jobs: int | None = None,
    quiet: bool = False,
) -> Result:
    """Tune each learner, test the winners on held-out rows, and save the best.

    The parameters are those of `run`. The same `out` (by default `results/NAME-sweep`) resumes a sweep, and
    a larger `sweep.trials` extends it. The result's `saved_model` is for `score`.
    """
    terminal, runner = Terminal(quiet), Runner(jobs)
    with prefix_errors_with_file(config):
        first, *others = load_configs(config, overrides)
        if others:
            raise InputError(
                "data: a sweep takes one data set and one horizon. Choose one, as with --set data.horizon=1."
            )
        folder = ResultsFolder(
            out or Path("results") / f"{file_name(first.name)}-sweep", first.name, "sweep"
        )
        with Tracker() if first.tracking.enabled else nullcontext() as tracker:
            study = Study.prepare(first, data)
            result = _sweep(study, folder, runner, terminal, tracker)
            terminal.heading("Searches")
            terminal.table(result.table("sweep"))
            terminal.say(
                *(
                    f"Warning: {n}: {w}"
                    for n, found in folder.about["studies"].items()
                    for w in found["warnings"]
                )
            )
            terminal.heading("On the held-out rows")
            show(result, terminal)
            track(tracker, result, first.tracking.upload_rows, terminal)
            return result


def _sweep(
    study: Study, folder: ResultsFolder, runner: Runner, terminal: Terminal, tracker: Tracker | None
) -> Result:
    config, plan = study.config, study.plan
    validation = config.validation.model_copy(update={"expanding": False, "repeats": 1})
    held_out = make_splits(study.firms, validation)[0]
    searched = [
        entry
        for entry in plan.entries
        if entry.learner and (entry.learner.space or entry.options.tune)
    ]
    if not searched:
        raise InputError("models: there is no learner to tune. Add one, such as xgboost.")
    fits = {}
    for entry in searched:
        own = entry.options.tune.model_dump(exclude_unset=True) if entry.options.tune else {}
        if own.get("objective", config.sweep.objective) != config.sweep.objective:
            raise InputError(
                f"models.{entry.name}.tune.objective: a sweep needs one objective. Set sweep.objective."
            )
        fits[entry.name] = plan.task(
            entry, held_out, tune=config.sweep.parse(config.sweep.model_dump() | own)
        )
        entry.options = entry.options.model_copy(update={"tune": None})
    Comparison(study, [held_out])  # finds the config's remaining faults before the long search
    if tracker:
        tracker.open()
    terminal.introduce(study.title, study.firms.summary, study.notes)
    folder.path.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(folder.path / f"{STUDIES_FILE}.lock", timeout=0):
            found = _search(searched, fits, folder.path / STUDIES_FILE, runner, terminal)
    except Timeout:
        raise InputError(
            f"Another sweep is running in {folder.path}. Wait for it, or name another --out."
        ) from None
    failed = {
        f"{name}_tuned": outcome.cause
        for name, outcome in found.items()
        if isinstance(outcome, Failure)
    }
    studies = {
        name: outcome | {"tuned": f"{name}_tuned"}
        for name, outcome in found.items()
        if isinstance(outcome, dict)
    }
    if not studies:
        raise EveryModelFailed(
            "every search crashed. " + "; ".join(f"{name}: {why}" for name, why in failed.items())
        )
    tuned = {
        entry.name: _tuned(entry, studies[entry.name])
        for entry in searched
        if entry.name in studies
    }
    for ensemble in (entry for entry in plan.entries if entry.members):
        ensemble.members = [tuned.get(member.name, member) for member in ensemble.members]
    plan.entries += tuned.values()
    # By the search's own value: the held-out rows choose nothing.
    winner = (min if config.sweep.objective == "expected_cost" else max)(
        studies, key=lambda name: studies[name]["value"]
    )
    extra = {
        "held_out": True,
        "studies": studies,
        "winner": winner,
        "failed": failed,
        "validation": validation.model_dump(),
    }
    result = Comparison(study, [held_out]).run(folder, runner, terminal, extra)
    chosen = winner if config.save in (None, "best") else str(config.save)
    save_model(
        study, tuned[chosen].name if chosen in tuned else chosen, result, folder, runner, terminal
    )
    return result


def _search(
    entries: list[Entry], fits: dict[str, Task], database: Path, runner: Runner, terminal: Terminal
) -> dict[str, Any]:
    total = sum(fit.settings.search["trials"] for fit in fits.values())
    with opened_storage(database) as storage, terminal.progress("Trials") as progress:
        tasks = {
            entry.name: study_task(storage, database, entry, fits[entry.name]) for entry in entries
        }
        finished = threading.Event()

        def follow() -> None:
            while terminal.console.is_terminal and not finished.wait(2):
                progress(trials_done(storage, list(tasks)), total, "")

        threading.Thread(target=follow, daemon=True).start()
        try:
            results = runner.run(list(tasks.values()))
        finally:
            finished.set()
    return {name: results[task] for name, task in tasks.items()}


def _tuned(entry: Entry, study: dict[str, Any]) -> Entry:
    assert entry.parameters is not None
    parameters = entry.parameters.parse(with_values(entry.parameters.model_dump(), study["best"]))
    return dataclasses.replace(entry, name=study["tuned"], parameters=parameters)
