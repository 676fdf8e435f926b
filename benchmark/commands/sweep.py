"""`sweep`: a search for each learner, a test on rows it never saw, and a saved model."""

import os
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from benchmark.commands.comparison import Comparison, EveryModelFailed, measure_without_suspects
from benchmark.commands.log import track, tracker_if
from benchmark.commands.records import run_record, study_record, sweep_record
from benchmark.commands.report import write_report
from benchmark.commands.saving import save_model
from benchmark.commands.study import Study
from benchmark.config.loading import ConfigLike, Overrides, load_configs, prefix_errors_with_file
from benchmark.errors import InputError
from benchmark.evaluation.entries import AVERAGE
from benchmark.evaluation.searches import Searches, Sweep, TrialListener
from benchmark.evaluation.splits import make_splits
from benchmark.execution.runner import Runner
from benchmark.reporting.screens import show_places
from benchmark.reporting.terminal import Terminal
from benchmark.results.enums import FolderKind
from benchmark.results.file_names import SEARCHES_FILE
from benchmark.results.folder import ResultsFolder
from benchmark.results.model_records import TrialRecord
from benchmark.results.result import Result
from benchmark.storage import file_name
from benchmark.tracking.tracker import Tracker
from benchmark.tuning.optuna_storage import choose_winner


def sweep(
    config: ConfigLike,
    data: pd.DataFrame | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    overrides: Overrides = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    quiet: bool = False,
) -> Result:
    """Tune each learner, test the winners on held-out rows, and save the best.

    Parameters
    ----------
    config : path or dict
        A YAML file, or its content.
    data : DataFrame, optional
        The firms, in place of the config's file.
    out : path, optional
        The results folder, by default `results/NAME-sweep`. The same folder resumes a sweep,
        and a larger `sweep.trials` extends it.
    overrides : dict or list of str, optional
        Config keys to change, as in `{"validation.folds": 10}`.
    jobs : int, optional
        Fits at a time. By default one a core.
    scheduler : str, optional
        The address of a Dask scheduler to fit on.
    quiet : bool
        Print nothing.

    Returns
    -------
    Result
        The comparison on the held-out rows. Its `saved_model` is for `score`.

    Examples
    --------
    >>> import benchmark
    >>> config = {
    ...     "data": {"dataset": "synthetic", "rows": 600},
    ...     "models": ["logit"],
    ...     "sweep": {"trials": 2},
    ...     "tracking": {"enabled": False},
    ... }
    >>> result = benchmark.sweep(config, jobs=1, quiet=True)
    >>> result.saved_model.name
    'model.insolbench'
    """
    terminal = Terminal(quiet)
    runner = Runner(jobs, scheduler)
    with prefix_errors_with_file(config):
        first, *others = load_configs(config, overrides)
        if others:
            key = "years_before" if first.data.years_before else "horizon"
            raise InputError(
                "data: a sweep takes one data set and one horizon. "
                f"Choose one, as with --set data.{key}=1."
            )
        default_out = Path("results") / f"{file_name(first.name)}-sweep"
        folder = ResultsFolder(out or default_out, first.name, FolderKind.SWEEP)
        with folder, tracker_if(first.tracking.enabled) as tracker, runner.keeping_workers():
            return _sweep(Study.prepare(first, data), folder, runner, tracker, terminal)


def _sweep(
    study: Study, folder: ResultsFolder, runner: Runner, tracker: Tracker | None, terminal: Terminal
) -> Result:
    """searches -> a run on the held-out rows -> saved model -> MLflow."""
    config = study.config
    if config.save == AVERAGE and AVERAGE not in [entry.name for entry in study.plan.entries]:
        raise InputError(
            "save: a sweep tests the learner that it chooses, and no average. "
            "Write `save: best`, or use `insolbench run`."
        )
    if config.validation.group:
        raise InputError(
            "validation.scheme: a sweep has one test part, so it cannot leave out each group. "
            "Use `insolbench run`, and give the learners `tune: true`."
        )
    validation = config.validation.model_copy(update={"expanding": False, "repeats": 1})
    held_out = make_splits(study.firms, validation)[0]
    planned = Sweep(study.plan, held_out, config.sweep)
    Comparison(study, [held_out])  # finds the config's remaining faults before the long search
    if tracker:
        tracker.open()
    terminal.introduce(study.title, study.firms.summary, study.notes)

    searches = _search(planned, folder, runner, _TrialLog(tracker, study, folder), terminal)
    winner = choose_winner(searches.finished, config.sweep.objective)
    planned.add_tuned_models(searches)

    comparison = Comparison(study, [held_out])
    fits = comparison.fit(runner, terminal)
    audit = study.audit(fits[study.flag_task], comparison.tested)
    run = run_record(comparison, audit.findings)
    measure_without_suspects(comparison, audit.suspects, run, runner, terminal)
    record = sweep_record(run, validation, searches.finished, winner)
    record.versions = runner.software_versions()
    record.failed |= searches.failed
    comparison.store_predictions(fits, record, folder)

    result = write_report(folder, record, runner.cache, terminal)
    to_save = _model_to_save(config.save, winner, searches)
    save_model(study, to_save, result, folder, runner, terminal)

    folder.complete()
    show_places(result, terminal)
    track(tracker, result, config.tracking.upload_rows, terminal)
    return result


@dataclass
class _TrialLog:
    """Sends each trial to MLflow as it finishes."""

    tracker: Tracker | None
    study: Study
    folder: ResultsFolder
    has_begun: bool = False

    def __call__(self, learner: str, trial: TrialRecord) -> None:
        if self.tracker is None:
            return
        config = self.study.config
        # Only now, so that a sweep that is refused leaves no run behind.
        if not self.has_begun:
            record = study_record(self.study, FolderKind.SWEEP)
            self.tracker.open_sweep(self.folder.path, record, bool(config.tracking.experiment))
            self.has_begun = True
        self.tracker.log_trial(learner, config.sweep.objective, trial)


def _search(
    planned: Sweep,
    folder: ResultsFolder,
    runner: Runner,
    on_trial: TrialListener,
    terminal: Terminal,
) -> Searches:
    with terminal.progress("Trials") as progress:
        runner.progress = progress
        searches = planned.search(folder.path / SEARCHES_FILE, runner, on_trial)
    if not searches.finished:
        causes = "; ".join(f"{name}: {why}" for name, why in searches.failed.items())
        raise EveryModelFailed(f"every search crashed. {causes}")
    return searches


def _model_to_save(asked_for: str | None, winner: str, searches: Searches) -> str:
    """A learner that was searched is saved as tuned."""
    name = asked_for or "best"
    if name == "best":
        name = winner
    if name in searches.finished:
        return searches.finished[name].tuned
    return name
