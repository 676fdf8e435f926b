"""`run` and `demo`: the main job."""

import os

import pandas as pd

from benchmark.commands.comparison import Comparison, measure_without_suspects
from benchmark.commands.log import track, tracker_if
from benchmark.commands.records import across_record, run_record
from benchmark.commands.report import report_across, write_report
from benchmark.commands.saving import save_model
from benchmark.commands.study import Study
from benchmark.config.loading import ConfigLike, Overrides, load_configs, prefix_errors_with_file
from benchmark.errors import counted
from benchmark.evaluation.splits import make_splits
from benchmark.execution.cache import Cache
from benchmark.execution.runner import Runner
from benchmark.notes import Note
from benchmark.reporting.screens import show_places
from benchmark.reporting.terminal import Terminal
from benchmark.results.enums import FolderKind
from benchmark.results.folder import ResultsFolder
from benchmark.results.result import Result
from benchmark.tracking.tracker import Tracker

DEMO = {"name": "demo-synthetic", "data": {"dataset": "synthetic"}}


def run(
    config: ConfigLike,
    data: pd.DataFrame | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    overrides: Overrides = None,
    jobs: int | None = None,
    cache: bool = True,
    scheduler: str | None = None,
    quiet: bool = False,
) -> Result:
    """Compare the config's models on its firms, write the results and log them to MLflow.

    Parameters
    ----------
    config : path or dict
        A YAML file, or its content.
    data : DataFrame, optional
        The firms, in place of the config's file.
    out : path, optional
        The results folder. By default a new one under `results`.
    overrides : dict or list of str, optional
        Config keys to change, as in `{"validation.folds": 10}`.
    jobs : int, optional
        Fits at a time. By default one a core.
    cache : bool
        Reuse and store finished fits.
    scheduler : str, optional
        The address of a Dask scheduler to fit on.
    quiet : bool
        Print nothing.

    Returns
    -------
    Result
        With `leaderboard`, `comparisons`, `audit`, `predictions` and `verdict`.
        A model that crashed is in `failed`.

    Examples
    --------
    >>> import benchmark
    >>> config = {
    ...     "data": {"dataset": "synthetic", "rows": 600},
    ...     "models": ["altman_z_private", "logit"],
    ...     "tracking": {"enabled": False},
    ... }
    >>> result = benchmark.run(config, jobs=1, quiet=True)
    >>> sorted(result.leaderboard["model"])
    ['altman_z_private', 'logit']
    """
    terminal = Terminal(quiet)
    runner = Runner(jobs, scheduler, Cache(cache))
    with prefix_errors_with_file(config):
        configs = load_configs(config, overrides)
        kind = FolderKind.RUN if len(configs) == 1 else FolderKind.ACROSS
        folder = ResultsFolder(out, configs[0].name, kind)
        with folder, tracker_if(configs[0].tracking.enabled) as tracker:
            # Every data set is read and split first, so that no fault shows after a long wait.
            comparisons = []
            for each in configs:
                study = Study.prepare(each, data)
                splits = make_splits(study.firms, each.validation)
                comparisons.append(Comparison(study, splits))
            if kind is FolderKind.ACROSS:
                return _run_several(comparisons, folder, runner, tracker, terminal)
            return _run_one(comparisons[0], folder, runner, tracker, terminal)


def demo(
    *, out: str | os.PathLike[str] | None = None, jobs: int | None = None, quiet: bool = False
) -> Result:
    """`run` on a synthetic panel of small firms. It needs no files and no network.

    Parameters
    ----------
    out : path, optional
        The results folder. By default a new one under `results`.
    jobs : int, optional
        Fits at a time. By default one a core.
    quiet : bool
        Print nothing.

    Returns
    -------
    Result
        As from `run`. Its figures say nothing about real firms.

    Examples
    --------
    >>> import benchmark
    >>> result = benchmark.demo(out="demo", quiet=True)
    >>> (result.folder / "report.html").is_file()
    True
    """
    return run(DEMO, out=out, jobs=jobs, quiet=quiet)


def _run_one(
    comparison: Comparison,
    folder: ResultsFolder,
    runner: Runner,
    tracker: Tracker | None,
    terminal: Terminal,
) -> Result:
    """fits -> audit -> stored predictions -> verdict -> report -> saved model -> MLflow."""
    study = comparison.study
    terminal.introduce(study.title, study.firms.summary, study.notes)

    runner.reused = 0
    with runner.keeping_workers():
        # MLflow needs seconds to load, but any sooner it would only take a core from the fits.
        fits = comparison.fit(runner, terminal, near_the_end=tracker.open if tracker else None)
        if runner.reused:
            terminal.points([f"{counted(runner.reused, 'fit')} came from the cache."])

        audit = study.audit(fits[study.flag_task], comparison.tested)
        record = run_record(comparison, audit.findings)
        measure_without_suspects(comparison, audit.suspects, record, runner, terminal)
    record.versions = runner.software_versions()
    comparison.store_predictions(fits, record, folder)

    result = write_report(folder, record, runner.cache, terminal, tracker)
    if study.config.save:
        save_model(study, study.config.save, result, folder, runner, terminal)
    folder.complete()

    show_places(result, terminal)
    if runner.cache.trouble:
        terminal.say(Note.warning("cache_not_written", runner.cache.trouble))
    track(tracker, result, study.config.tracking.upload_rows, terminal)
    return result


def _run_several(
    comparisons: list[Comparison],
    folder: ResultsFolder,
    runner: Runner,
    tracker: Tracker | None,
    terminal: Terminal,
) -> Result:
    """Each data set in a folder of its own, and then a report across them."""
    studies = [comparison.study for comparison in comparisons]
    record = across_record(studies)
    folder.begin(record)
    parts = {}
    for name, comparison in zip(record.parts, comparisons, strict=True):
        with ResultsFolder(folder.path / record.parts[name], name, FolderKind.RUN) as inner:
            parts[name] = _run_one(comparison, inner, runner, tracker, terminal)
    result = report_across(folder, parts, terminal)
    track(tracker, result, studies[0].config.tracking.upload_rows, terminal)
    return result
