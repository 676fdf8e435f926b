"""`score`: every computable score, and a saved model's verdict, for each firm of a file."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import pandas as pd

from benchmark.audit.all_checks import statement_warnings
from benchmark.commands.check import applied_scores
from benchmark.config.loading import ConfigLike, Overrides, load_configs, prefix_errors_with_file
from benchmark.config.schema import Config
from benchmark.datasets import load_dataset
from benchmark.errors import InputError, listed
from benchmark.firms.panel import Panel, load_panel, unconfirmed_caution
from benchmark.firms.summaries.overview import row_to_explain
from benchmark.guessing.guesses import load_without_config
from benchmark.guessing.stacking_guess import guess_stacking
from benchmark.learners.all_learners import LEARNERS
from benchmark.notes import Note, as_text
from benchmark.reading.data_options import Data
from benchmark.reading.gathering.stacked_sheets import sheet_names
from benchmark.reading.input_files import paths_of
from benchmark.reporting.formula_tables import cutoff_in_words
from benchmark.reporting.score_report import score_page
from benchmark.reporting.scored import Scored, require_writable, show_scored, write_scored
from benchmark.reporting.terminal import Terminal
from benchmark.results.model_records import FormulaRecord
from benchmark.results.record import read_run_record
from benchmark.saved.model import SavedModel
from benchmark.scores.applied import Applied, named_verdicts, score_columns, why_no_score
from benchmark.scores.catalogue import EVERY_FORMULA
from benchmark.scores.zones import Rule
from benchmark.storage import write_whole

# These choose a study's files and rows. Every row of the file at hand is scored. The label stays,
# since it decides how a joined table is read.
_NOT_FOR_SCORING = {
    "name",
    "path",
    "files",
    "dataset",
    "rows",
    "from_name",
    "horizon",
    "years_before",
    "years_required",
    "where",
}
_NO_CUTOFF = "no verdict, as no cut-off is published"


def score(
    data: str | os.PathLike[str] | pd.DataFrame,
    config: ConfigLike = None,
    *,
    model: str | os.PathLike[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    explain: str | None = None,
    overrides: Overrides = None,
    quiet: bool = False,
    report: str | os.PathLike[str] | None = None,
) -> pd.DataFrame:
    """Score firms. No label is needed.

    Parameters
    ----------
    data : path or DataFrame
        The firms.
    config : path or dict, optional
        For the column mapping, and for which scores with which options. Without a config or a
        saved model, the headers whose meaning is sure are used, and listed in the notes.
    model : path, optional
        A saved model, or the results folder that holds one.
    out : path, optional
        An .xlsx, .csv or .parquet file to write.
    explain : str, optional
        A firm's id or name, or a row of the file: show each ratio's contribution. This is done
        unasked for a single firm.
    overrides : dict or list of str, optional
        Config keys to change.
    quiet : bool
        Print nothing.
    report : path, optional
        An .html file to write: each score's summary, its zones by year, and how often the
        scores agree. An .xlsx file under `out` has the same tables.

    Returns
    -------
    DataFrame
        The input's rows in order, with the scores beside them. `attrs["notes"]` holds the notes
        and warnings.

    Raises
    ------
    InputError
        If the file cannot be read, or if no score can be computed from it.

    Examples
    --------
    >>> import pandas as pd
    >>> import benchmark
    >>> firms = pd.DataFrame({"WC/TA": [0.2], "EBIT/TA": [0.15], "NI/TA": [0.1]})
    >>> benchmark.score(firms, quiet=True)["grover"].round(3).tolist()
    [0.896]
    """
    if report:
        _, file = frame_or_file(data)
        require_writable(Path(report), [file] if file else [], "--report", (".html",))
    run = Path(model) if model and Path(model).is_dir() else None
    scored = score_firms(data, config, model, out, explain, overrides, run)
    table = scored.table
    terminal = Terminal(quiet)
    show_scored(terminal, scored)
    if out:
        terminal.place("Wrote", out)
    if report:
        write_score_report(Path(report), scored)
        terminal.place("Wrote", report)
    if isinstance(data, pd.DataFrame) and _has_same_rows(data, scored.panel):
        table.index = data.index
    return table


def score_firms(
    data: str | os.PathLike[str] | pd.DataFrame,
    config: ConfigLike,
    model: str | os.PathLike[str] | None,
    out: str | os.PathLike[str] | None,
    explain: str | None = None,
    overrides: Overrides = None,
    run: Path | None = None,
) -> Scored:
    """`score` without the terminal. A score with no cut-off takes the one learned in `run`."""
    frame, file = frame_or_file(data)
    saved = SavedModel.load(Path(model)) if model else None

    with prefix_errors_with_file(config):
        settings = load_configs(config, overrides)[0]
        reading, why_none = how_to_read(settings.data, saved, file)
        if out:
            require_writable(Path(out), _input_files(reading, settings.data))
        if saved:
            panel = load_panel(reading, frame, guess_roles=True, trained=saved.replay.layout)
        elif config is not None or settings.data.dataset:
            panel = load_panel(reading, frame, guess_roles=True)
        else:
            panel = load_without_config(reading, frame)
        applied = {} if why_none else _applied(settings, panel)
    if saved is None:
        _require_a_score(panel, applied, why_none)

    scored = Scored(panel, notes=panel.notes)
    scored.notes += statement_warnings(panel)
    scored.explained_row = row_to_explain(panel, explain)
    if saved:
        _add_saved_model(scored, saved, settings)
        # The two would write the same columns.
        applied.pop(saved.name, None)
    learned = _learned_cutoffs(run) if run else {}
    for name, each in applied.items():
        _add_score(scored, name, each)
        if each.score.cutoff is None and not each.missing:
            _add_verdict_by_learned_cutoff(scored, name, each, learned.get(name))

    routes = []
    for each in applied.values():
        if not each.missing:
            routes += each.routes
    if unconfirmed := panel.unconfirmed_behind(routes):
        scored.notes.append(unconfirmed_caution(unconfirmed))
    scored.notes = list(dict.fromkeys(scored.notes))
    if out:
        write_scored(Path(out), scored)
    return scored


def write_score_report(path: Path, scored: Scored) -> None:
    titles = {name: each.short_title or name for name, each in (EVERY_FORMULA | LEARNERS).items()}
    write_whole(path, score_page(scored, titles))


def how_to_read(
    data: Data, saved: SavedModel | None, file: Path | None, also: Iterable[str] = ()
) -> tuple[Data, str]:
    """How to read the file, and why no published formula fits it, if none does.

    `also` names keys of `data` to keep that scoring has no use for.
    """
    why_none = ""
    if data.dataset:
        _, data, about = load_dataset(data)
        why_none = about.no_scores
    keys = data.model_dump(exclude_defaults=True, exclude=_NOT_FOR_SCORING - set(also))
    if file:
        keys["path"] = str(file)
        keys["sheets"] = _sheets_to_read(file, data)
    if saved:
        return saved.replay.reading(keys), why_none or saved.training.no_scores
    return Data.parse(keys, "data"), why_none


def _sheets_to_read(file: Path, data: Data) -> list[str]:
    """A later workbook may have only some of the study's sheets, or others."""
    if not data.sheets:
        return []
    reading = Data(path=str(file), header_row=data.header_row)
    first_file, _ = paths_of(reading)[0]
    present = [name for name in sheet_names(first_file) if name in data.sheets]
    if len(present) == len(data.sheets):
        return data.sheets
    return guess_stacking(reading).sheets or present


def _input_files(reading: Data, of_the_study: Data) -> list[Path]:
    files = [Path(join.path) for join in reading.join]
    if reading.path is None:
        return files
    for data in (reading, of_the_study):
        if data.path:
            files += [path for path, _ in paths_of(data)]
    return files


def _applied(settings: Config, panel: Panel) -> dict[str, Applied]:
    applied = applied_scores(settings, panel)
    for name, each in applied.items():
        each.require_known_terms(name)
    return applied


def _require_a_score(panel: Panel, applied: dict[str, Applied], why_none: str) -> None:
    if why_none:
        raise InputError(f"No score can be computed: {why_none}. Use a saved model, with --model.")
    if no_score := why_no_score(applied):
        table = panel.table
        raise InputError(
            f"{table.files[0]}: {no_score} `insolbench init` writes a config for that, to pass as "
            f"--config. The columns are {listed(table.frame.columns)}. "
            f"{' '.join(as_text(panel.notes))}"
        )


def _add_saved_model(scored: Scored, saved: SavedModel, settings: Config) -> None:
    verdicts, warnings = saved.score(scored.panel, settings.grades)
    scored.models.append(saved.name)
    for header, column in verdicts.items():
        scored.columns[f"{saved.name}_{header}"] = column
    if saved.training.stand_ins:
        scored.stand_ins[saved.name] = "; ".join(saved.training.stand_ins)
    scored.notes += scored.panel.table.emptied_notes(saved.replay.number_columns)
    scored.notes += [*warnings, *saved.cautions]
    scored.notes.append(
        Note(
            "trained_on",
            f"{saved.name} was trained on {saved.training.trained_on}; "
            f"its cut-off is {saved.decision.cutoff:.3g}.",
        )
    )


def _add_score(scored: Scored, name: str, applied: Applied) -> None:
    if applied.missing:
        scored.skipped[name] = applied.needs
        return
    scored.models.append(name)
    scored.notes += scored.panel.table.emptied_notes(applied.columns)
    scored.columns.update(score_columns(name, applied))
    if applied.stand_ins:
        scored.stand_ins[name] = "; ".join(applied.stand_ins)
    if scored.explained_row is not None:
        scored.contributions[name] = applied.contributions(scored.explained_row)


def _learned_cutoffs(run: Path) -> dict[str, FormulaRecord]:
    """A folder may hold nothing but a saved model."""
    try:
        models = read_run_record(run).models
    except InputError:
        return {}
    return {name: each for name, each in models.items() if isinstance(each, FormulaRecord)}


def _add_verdict_by_learned_cutoff(
    scored: Scored, name: str, applied: Applied, tested: FormulaRecord | None
) -> None:
    """Without a cut-off learned for this very formula, each row says why it has no verdict."""
    score = applied.score
    if tested is None or tested.parameters != score.numbers or tested.direction != score.direction:
        reasons = applied.reasons().add_categories([_NO_CUTOFF])
        scored.columns[f"{name}_reason"] = reasons.fillna(_NO_CUTOFF)
        text = (
            f"{name} has no published cut-off, so it gives no verdict. Give it a `cutoff` under "
            "`models`. Or run it with `save: best`, and pass that run's folder with --model."
        )
        scored.notes.append(Note("no_cutoff", text))
        return
    rule = Rule(tested.insolvent_if or (">=" if score.higher_is_riskier else "<="))
    with_cutoff = replace(score, cutoff=tested.cutoff, cutoff_on_probability=False, rule=rule)
    scored.columns[f"{name}_verdict"] = named_verdicts(with_cutoff.verdict(applied.value))
    text = f"{name} has no published cut-off. It takes the run's: {cutoff_in_words(tested)}."
    scored.notes.append(Note("learned_cutoff", text))


def _has_same_rows(frame: pd.DataFrame, panel: Panel) -> bool:
    """Whether the result can keep the frame's index. A named index became a column."""
    is_unnamed = not any(frame.index.names)
    return is_unnamed and panel.layout == "rows" and len(frame) == len(panel.table)


# Arguments that several commands take in the same way.


def frame_or_file(
    data: str | os.PathLike[str] | pd.DataFrame,
) -> tuple[pd.DataFrame | None, Path | None]:
    """The DataFrame and the file that `data` may be. One of them is None."""
    if isinstance(data, pd.DataFrame):
        return data, None
    return None, Path(data)
