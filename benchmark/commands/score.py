"""`score`: every computable score, and a saved model's verdict, for each firm of a file."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmark.audit.registry import audit_statements
from benchmark.config.loading import ConfigLike, Overrides, load_configs, prefix_errors_with_file
from benchmark.config.schema import Config
from benchmark.data.datasets.registry import load_dataset
from benchmark.data.panel import Panel, load_panel
from benchmark.data.settings import Data
from benchmark.data.sources import paths_of
from benchmark.errors import InputError, counted, listed, nearest
from benchmark.evaluation.entries import parse_models
from benchmark.reporting.spreadsheets import csv_bytes, xlsx_bytes
from benchmark.reporting.terminal import Terminal
from benchmark.results.enums import Family
from benchmark.saved.model import SavedModel
from benchmark.scores.applied import Applied, score_columns
from benchmark.scores.catalogue import PUBLISHED
from benchmark.statements.headers import plain
from benchmark.storage import write_whole

_OUTPUTS = (".xlsx", ".csv", ".parquet")
# These choose a study's files and rows; every row of the file at hand is scored.
_NOT_FOR_SCORING = {
    "name",
    "path",
    "files",
    "dataset",
    "rows",
    "from_name",
    "label",
    "horizon",
    "where",
}


def score(
    data: str | os.PathLike[str] | pd.DataFrame,
    config: ConfigLike = None,
    *,
    model: str | os.PathLike[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    explain: str | None = None,
    overrides: Overrides = None,
    quiet: bool = False,
) -> pd.DataFrame:
    """Score firms. No label is needed, and no config if the headers are the item names.

    Parameters
    ----------
    data : path or DataFrame
        The firms.
    config : path or dict, optional
        For the column mapping, and for which scores with which options.
    model : path, optional
        A saved model, or the results folder that holds one.
    out : path, optional
        An .xlsx, .csv or .parquet file to write.
    explain : str, optional
        A firm's id or name, or a row of the file: show each ratio's contribution. Done unasked for a single firm.
    overrides : dict or list of str, optional
        Config keys to change.
    quiet : bool
        Print nothing.

    Returns
    -------
    DataFrame
        The input's rows in order, with the scores beside them. `attrs["notes"]` holds the notes and warnings.
    """
    frame, file = (data, None) if isinstance(data, pd.DataFrame) else (None, Path(data))
    saved = SavedModel.load(Path(model)) if model else None
    with prefix_errors_with_file(config):
        settings = load_configs(config, overrides)[0]
        reading, no_scores = _reading(settings.data, saved, file)
        if out:
            inputs = [
                path
                for each in (reading, settings.data)
                if each.path
                for path, _ in paths_of(each)
                if file
            ]
            _require_new(Path(out), [*inputs, *(Path(join.path) for join in reading.join)])
        panel = load_panel(
            reading, frame, guess_roles=True, required=saved.columns if saved else ()
        )
        applied = {} if no_scores else _applied(settings, panel)
    computable = {name: each for name, each in applied.items() if not each.missing}
    if not computable and not saved:
        raise InputError(_nothing_to_score(panel, applied, no_scores))

    added = {
        header: column
        for name, each in computable.items()
        for header, column in score_columns(name, each).items()
    }
    stand_ins = {
        name: "; ".join(each.stand_ins) for name, each in computable.items() if each.stand_ins
    }
    warnings = [finding.message for finding in audit_statements(panel) if finding.warns]
    notes = list(panel.table.notes)
    if saved:
        verdicts, shifts = saved.score(panel, settings.grades)
        added = {f"{saved.name}_{header}": column for header, column in verdicts.items()} | added
        if saved.training.stand_ins:
            stand_ins[saved.name] = "; ".join(saved.training.stand_ins)
        warnings += [*shifts, *saved.cautions]
        notes.append(
            f"{saved.name} was trained on {saved.training.trained_on}; its cut-off is {saved.decision.cutoff:.3g}."
        )
    if stand_ins:
        added["stand_ins"] = pd.Categorical.from_codes(
            np.zeros(len(panel.table), int),
            [". ".join(f"{name}: {text}" for name, text in stand_ins.items())],
        )
    scored = pd.concat([_as_given(panel, set(added)), pd.DataFrame(added)], axis=1)
    skipped = {name: each.needs for name, each in applied.items() if each.missing}
    warnings = [f"Warning: {warning}" for warning in warnings]
    scored.attrs["notes"] = [
        *notes,
        *warnings,
        *(f"{name} {needs}." for name, needs in skipped.items()),
    ]
    row = _row_to_explain(panel, explain)
    parts = (
        {} if row is None else {name: each.contributions(row) for name, each in computable.items()}
    )
    if out:
        _write(Path(out), scored, parts)
    if frame is not None and len(frame) == len(scored) and panel.layout == "rows":
        scored.index = frame.index if not any(frame.index.names) else scored.index

    terminal = Terminal(quiet)
    terminal.introduce(panel.table.files[0], counted(len(scored), "row"), notes)
    for name, table in parts.items():
        assert row is not None
        value, zone, reason = (
            scored[name + suffix].iloc[row] for suffix in ("", "_zone", "_reason")
        )
        value = f"{value:.4f}" if pd.isna(reason) else f"undefined, as {reason}"
        year = f" in {panel.year[row]:.0f}" if panel.year is not None else ""
        terminal.heading(f"{name}{year}: {value}{'' if pd.isna(zone) else f' ({zone})'}")
        terminal.table(table)
    terminal.say("")
    terminal.table(_tally(scored, [*([saved.name] if saved else []), *computable]))
    terminal.grouped("Stand-ins", stand_ins)
    terminal.grouped("Not computable", skipped)
    terminal.say("", *warnings)
    if out:
        terminal.place("Wrote", out)
    return scored


def _reading(data: Data, saved: SavedModel | None, file: Path | None) -> tuple[Data, str]:
    no_scores = ""
    if data.dataset:
        _, data, about = load_dataset(data)
        no_scores = about.no_scores
    given = data.model_dump(exclude_defaults=True, exclude=_NOT_FOR_SCORING)
    if saved:
        no_scores = no_scores or saved.training.no_scores
        columns = saved.mapping["columns"] | given.get("columns", {})
        given = saved.mapping | given | {"columns": columns}
    return Data.parse(given | ({"path": str(file)} if file else {}), "data"), no_scores


def _require_new(out: Path, inputs: list[Path]) -> None:
    if out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise InputError(
            f"--out: {out} is an input, which is never overwritten. Name another file."
        )
    if out.suffix.lower() not in _OUTPUTS or out.is_dir():
        raise InputError(f"--out: {out} must be a file that ends in {listed(_OUTPUTS)}.")


def _applied(settings: Config, panel: Panel) -> dict[str, Applied]:
    chosen = {
        entry.name: entry.score
        for entry in parse_models(settings.models)
        if entry.family == Family.SCORE and entry.score
    }
    for name, own in chosen.items():
        for term in own.terms if own.is_users else ():
            panel.statements.require_known(term.expression, f"models.{name}.formula.weights")
    return {name: Applied(each, panel.statements) for name, each in (PUBLISHED | chosen).items()}


def _nothing_to_score(panel: Panel, applied: dict[str, Applied], no_scores: str) -> str:
    if no_scores:
        return f"No score can be computed: {no_scores}. Use a saved model, with --model."
    name = min(applied, key=lambda name: len(applied[name].missing))
    return (
        f"{panel.table.files[0]}: no score can be computed from the columns {listed(panel.table.frame.columns)}. The "
        f"nearest, {name}, {applied[name].needs}. Use the item names as headers, or match yours with `insolbench init` "
        "and pass the result as --config."
    )


def _as_given(panel: Panel, taken: set[str]) -> pd.DataFrame:
    columns: dict[str, Any] = {}
    for header, column in panel.table.frame.items():
        whole = (
            panel.table.is_numeric(header)
            and ((column % 1 == 0) & (column.abs() < 2**53) | column.isna()).all()
        )
        columns[f"{header} (input)" if header in taken else header] = (
            column.astype("Int64") if whole else column
        )
    return pd.DataFrame(columns)


def _row_to_explain(panel: Panel, firm: str | None) -> int | None:
    """The latest row of the firm that was asked for, or of the only firm."""
    table = panel.table
    if firm is None:
        single = len(table) == 1 or (panel.firm is not None and len(np.unique(panel.firm)) == 1)
        rows = np.arange(len(table) if single else 0)
    else:
        texts = [
            table.frame[header].dropna() for header in table.frame if not table.is_numeric(header)
        ]
        matches = (text.index[text.map(plain) == plain(firm)].to_numpy() for text in texts)
        rows = next(
            (found for found in matches if len(found)),
            np.flatnonzero(table.lines.astype(str) == str(firm)),
        )
        if not len(rows):
            ids = (
                table.text(panel.firm_column).dropna().unique()[:5000] if panel.firm_column else []
            )
            hint = (
                nearest(firm, ids)
                if len(ids)
                else f"Give a row from {table.lines[0]} to {table.lines[-1]}."
            )
            raise InputError(f"--explain: {table.files[0]} has no firm or row {firm!r}. {hint}")
    if not len(rows):
        return None
    return int(
        rows[-1]
        if panel.year is None
        else rows[np.nan_to_num(panel.year[rows], nan=-np.inf).argmax()]
    )


def _tally(scored: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    lines = []
    for name in names:
        values, verdicts = (
            scored[name if name in scored else f"{name}_probability"],
            scored[f"{name}_verdict"],
        )
        called = int((verdicts == "insolvent").sum()) if verdicts.notna().any() else None
        lines.append(
            {
                "model": name,
                "scored": values.count(),
                "called_insolvent": called,
                "median": values.dropna().median(),
            }
        )
    return pd.DataFrame(lines).astype({"called_insolvent": "Int64"})


def _write(out: Path, scored: pd.DataFrame, contributions: dict[str, pd.DataFrame]) -> None:
    sheets = {"scores": scored, "notes": pd.DataFrame({"note": scored.attrs["notes"]})}
    if contributions:
        sheets["contributions"] = pd.concat(contributions, names=["score"]).reset_index(
            level="score"
        )
    writers = {
        ".xlsx": lambda: xlsx_bytes(sheets),
        ".csv": lambda: csv_bytes(scored),
        ".parquet": scored.to_parquet,
    }
    write_whole(out, writers[out.suffix.lower()]())
