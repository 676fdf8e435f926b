"""`run` and `demo`: the main job."""

import os
from contextlib import nullcontext

import pandas as pd

from benchmark.commands.comparison import Comparison, save_model
from benchmark.commands.report import show, track, write_across
from benchmark.commands.study import Study
from benchmark.config.loading import ConfigLike, Overrides, load_configs, prefix_errors_with_file
from benchmark.errors import counted
from benchmark.evaluation.splits import make_splits
from benchmark.execution.cache import Cache
from benchmark.execution.runner import Runner
from benchmark.reporting.terminal import Terminal
from benchmark.results.folder import ResultsFolder
from benchmark.results.result import Result
from benchmark.storage import digest, file_name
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
        With `leaderboard`, `comparisons`, `audit`, `predictions` and `verdict`. A model that crashed is in `failed`.
    """
    terminal, runner = Terminal(quiet), Runner(jobs, scheduler, Cache(cache))
    with prefix_errors_with_file(config):
        configs = load_configs(config, overrides)
        tracking = configs[0].tracking
        folder = ResultsFolder(out, configs[0].name, "run" if len(configs) == 1 else "across")
        with Tracker() if tracking.enabled else nullcontext() as tracker:
            studies = [Study.prepare(each, data) for each in configs]
            comparisons = [
                Comparison(study, make_splits(study.firms, study.config.validation))
                for study in studies
            ]
            if tracker:
                tracker.open()
            if len(comparisons) == 1:
                return _run_one(comparisons[0], folder, runner, tracker, terminal)
            places = {str(each.data.name): file_name(str(each.data.name)) for each in configs}
            folder.begin(_about_several(studies) | {"parts": places})
            parts = {
                name: _run_one(
                    comparison,
                    ResultsFolder(folder.path / place, name, "run"),
                    runner,
                    tracker,
                    terminal,
                )
                for (name, place), comparison in zip(places.items(), comparisons, strict=True)
            }
            result = write_across(folder, parts, terminal)
            track(tracker, result, tracking.upload_rows, terminal)
            return result


def demo(
    *, out: str | os.PathLike[str] | None = None, jobs: int | None = None, quiet: bool = False
) -> Result:
    """`run` on a synthetic panel of small firms. It needs no files and no network."""
    return run(DEMO, out=out, jobs=jobs, quiet=quiet)


def _run_one(
    comparison: Comparison,
    folder: ResultsFolder,
    runner: Runner,
    tracker: Tracker | None,
    terminal: Terminal,
) -> Result:
    study, runner.reused = comparison.study, 0
    terminal.introduce(study.title, study.firms.summary, study.notes)
    result = comparison.run(folder, runner, terminal)
    if runner.reused:
        terminal.points([f"{counted(runner.reused, 'fit')} came from the cache."])
    if study.config.save:
        save_model(study, study.config.save, result, folder, runner, terminal)
    show(result, terminal)
    if runner.cache.trouble:
        terminal.say(f"Warning: {runner.cache.trouble}")
    track(tracker, result, study.config.tracking.upload_rows, terminal)
    return result


def _about_several(studies: list[Study]) -> dict[str, object]:
    abouts = [study.about() for study in studies]
    return {
        "name": studies[0].config.name,
        "experiment": abouts[0]["experiment"],
        "data_hash": digest([about["data_hash"] for about in abouts]),
        "synthetic": any(about["synthetic"] for about in abouts),
        "caveat": " ".join(dict.fromkeys(about["caveat"] for about in abouts)).strip(),
        "parameters": {"data": "; ".join(str(study.config.data.name) for study in studies)},
    }
