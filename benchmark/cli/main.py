"""The commands and their flags. Nothing heavy is imported until one of them runs."""

import io
import os
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import benchmark
from benchmark.errors import HOW_TO_RESUME, InputError, message_for
from benchmark.startup import collect_garbage_rarely, exit_quickly

if TYPE_CHECKING:
    from benchmark.results.result import Result

app = typer.Typer(
    help="Which insolvency model can you trust on your firms? Start with `insolbench demo`.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
Config = Annotated[
    Path | None, typer.Argument(help="A YAML config. Default: the only one in this folder.")
]
File = Annotated[Path, typer.Argument(help="A table of firms: xlsx, CSV, SPSS, Stata and more.")]
Folder = Annotated[Path, typer.Argument(metavar="DIR", help="A results folder.")]
Out = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The results folder. Default: one under results/."),
]
Jobs = Annotated[int | None, typer.Option(metavar="N", help="Fits at a time. Default: one a core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Fit on this Dask cluster.")]
Set = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Override a config key; may be repeated."),
]
Source = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="Whose export it is, such as compustat or orbis; general for none. Default: detected.",
    ),
]
_RESUMABLE_COMMANDS = {"run", "demo", "sweep"}


def _with_source(overrides: list[str] | None, source: str | None) -> list[str] | None:
    if source is None:
        return overrides
    return [*(overrides or ()), f"data.source={source}"]


def _version(wanted: bool) -> None:
    if wanted:
        print(f"insolbench {benchmark.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def _found(config: Path | None) -> Path:
    if config:
        return config
    from benchmark.config.loading import only_config_here

    return only_config_here()


def _start_workers(jobs: int | None, scheduler: str | None = None) -> None:
    """Call this before naming a function of `benchmark`, which imports all that it needs."""
    if jobs is None and scheduler is None:
        from benchmark.execution.workers import start_early

        start_early(
            {"torch": "benchmark.learners.mlp_training", "xgboost": "benchmark.evaluation.fit"}
        )


def _exit_by(result: "Result") -> None:
    """The status is 1 if a model crashed."""
    raise typer.Exit(1 if result.failed else 0)


@app.command()
def demo(
    out: Out = None,
    jobs: Jobs = None,
    files: Annotated[
        bool, typer.Option("--files", help="Only write two synthetic workbooks, to practise on.")
    ] = False,
) -> None:
    """Run the main job on a synthetic panel, offline."""
    if files:
        from benchmark.commands.demo_files import write_demo_files
        from benchmark.reporting.terminal import Terminal

        write_demo_files(Terminal())
        return
    _start_workers(jobs)
    _exit_by(benchmark.demo(out=out, jobs=jobs))


@app.command("app")
def serve_app(
    port: Annotated[
        int | None, typer.Option(metavar="N", help="On 127.0.0.1. Default: any free port.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
) -> None:
    """Do a whole study in your browser, with the files of this folder."""
    from benchmark.app.server import serve

    serve(port, opens_browser=not no_browser)


@app.command()
def init(
    file: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Your table, or several to be stacked.")
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="CONFIG", help="Default: the file's name with .yaml.")
    ] = None,
    source: Source = None,
    overrides: Set = None,
    ask: Annotated[bool, typer.Option("--ask", help="Ask about each unsure guess.")] = False,
    guesses: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Also write the ranked candidates.")
    ] = None,
) -> None:
    """Write a commented config for your own file."""
    overrides = _with_source(overrides, source)
    benchmark.init(file, out=out, overrides=overrides, guesses=guesses, ask=ask)


@app.command()
def check(config: Config = None, overrides: Set = None) -> None:
    """Show how the file is read, its scores, and the audit."""
    benchmark.check(_found(config), overrides=overrides)


@app.command()
def run(
    config: Config = None,
    out: Out = None,
    jobs: Jobs = None,
    overrides: Set = None,
    no_cache: Annotated[
        bool, typer.Option("--no-cache", help="Neither reuse nor store fits.")
    ] = False,
    scheduler: Scheduler = None,
) -> None:
    """Compare published scores and learners on your firms."""
    found = _found(config)
    _start_workers(jobs, scheduler)
    result = benchmark.run(
        found,
        out=out,
        jobs=jobs,
        overrides=overrides,
        cache=not no_cache,
        scheduler=scheduler,
    )
    _exit_by(result)


@app.command()
def score(
    file: File,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An .xlsx, .csv or .parquet file to write.")
    ] = None,
    config: Annotated[
        Path | None, typer.Option("--config", metavar="CONFIG", help="For its columns and scores.")
    ] = None,
    model: Annotated[
        Path | None, typer.Option(metavar="SAVED", help="A saved model, or its folder.")
    ] = None,
    explain: Annotated[
        str | None,
        typer.Option(metavar="FIRM", help="Show each ratio's part for this firm or row."),
    ] = None,
    source: Source = None,
    overrides: Set = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An .html file for a short report.")
    ] = None,
) -> None:
    """Score firms. No label is needed."""
    overrides = _with_source(overrides, source)
    benchmark.score(
        file, config, model=model, out=out, explain=explain, overrides=overrides, report=report
    )


@app.command()
def validate(
    file: File,
    model: Annotated[
        str | None,
        typer.Option(metavar="SAVED", help="A saved model, its folder, or a score's name."),
    ] = None,
    probability: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Or your own probability of failure.")
    ] = None,
    rating: Annotated[
        str | None, typer.Option(metavar="COLUMN", help="Or your own rating.")
    ] = None,
    order: Annotated[
        str | None, typer.Option(metavar="A,B,C", help="The rating's grades, from best to worst.")
    ] = None,
    out: Out = None,
    config: Annotated[
        Path | None, typer.Option("--config", metavar="CONFIG", help="For its label and columns.")
    ] = None,
    source: Source = None,
    overrides: Set = None,
) -> None:
    """Back-test a model on later firms with known outcomes."""
    benchmark.validate(
        file,
        config,
        model=model,
        probability=probability,
        rating=rating,
        order=order,
        out=out,
        overrides=_with_source(overrides, source),
    )


@app.command()
def sweep(
    config: Config = None,
    out: Out = None,
    jobs: Jobs = None,
    overrides: Set = None,
    scheduler: Scheduler = None,
) -> None:
    """Tune the learners and save the best."""
    found = _found(config)
    _start_workers(jobs, scheduler)
    result = benchmark.sweep(
        found,
        out=out,
        jobs=jobs,
        overrides=overrides,
        scheduler=scheduler,
    )
    _exit_by(result)


@app.command()
def describe(config: Config = None, out: Out = None, overrides: Set = None) -> None:
    """Make a study's descriptive and logit tables."""
    benchmark.describe(_found(config), out=out, overrides=overrides)


@app.command()
def models(
    name: Annotated[str | None, typer.Argument(help="One model to show in full.")] = None,
) -> None:
    """List the models, or show one's formula and source."""
    benchmark.models(name)


@app.command()
def report(folder: Folder) -> None:
    """Rebuild a report from its results, without refitting."""
    benchmark.report(folder)


@app.command()
def export(
    folder: Folder,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Default: the folder's name with .docx.")
    ] = None,
    decimal: Annotated[str, typer.Option(metavar="MARK", help="point or comma.")] = "point",
) -> None:
    """Write a study as a Word document, with its references."""
    benchmark.export(folder, out=out, decimal=decimal)


@app.command()
def compare(
    folders: Annotated[list[Path], typer.Argument(metavar="DIR...", help="Results folders.")],
) -> None:
    """Show what differs between runs, and their results side by side."""
    benchmark.compare(*folders)


@app.command()
def log(
    folder: Folder,
    upload_rows: Annotated[
        bool, typer.Option("--upload-rows", help="Send row-level data to a remote server.")
    ] = False,
) -> None:
    """Log a results folder to MLflow."""
    benchmark.log(folder, upload_rows=upload_rows)


@app.command()
def ui(
    port: Annotated[
        int | None, typer.Option(help="On 127.0.0.1. By default 5000, or else any free port.")
    ] = None,
) -> None:
    """Serve the MLflow UI for this folder's runs."""
    if port is None:
        benchmark.ui()
    else:
        benchmark.ui(port=port)


@app.command()
def cache(
    clear: Annotated[
        bool, typer.Option("--clear", help="Delete the cached fits. Downloads stay.")
    ] = False,
) -> None:
    """Show the size of the cache of fits, or clear it."""
    from benchmark.errors import counted
    from benchmark.execution.cache import cache_size, clear_cache
    from benchmark.storage import cache_folder

    entries, size = cache_size()
    if clear:
        clear_cache()
    state = "Cleared" if clear else "Cached"
    print(f"{state}: {counted(entries, 'item')}, {size / 1e6:,.1f} MB, in {cache_folder()}")


def main() -> None:
    collect_garbage_rarely()
    exit_quickly()
    run_guarded(lambda: app(prog_name="insolbench"))


# Errors as one message and an exit status: 2 for bad config or input, 1 for anything else.


def _stop(*_: object) -> None:
    # The command-line library would turn the interrupt into a bare exit status.
    if _RESUMABLE_COMMANDS.intersection(sys.argv[1:2]):
        print(f"\nStopping. {HOW_TO_RESUME}", file=sys.stderr)
    else:
        print(file=sys.stderr)
    raise KeyboardInterrupt


def run_guarded(command: Callable[[], object]) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot show every firm's name, which is no reason to fail.
            stream.reconfigure(errors="replace")
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _stop)
    try:
        command()
    except Exception as error:
        if os.environ.get("INSOLBENCH_DEBUG"):
            raise
        print(f"Error: {message_for(error)}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
