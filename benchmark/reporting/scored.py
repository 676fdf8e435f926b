"""Scored firms, as a table, a file and a screen."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from benchmark.data.panel import Panel
from benchmark.errors import InputError, counted, listed
from benchmark.reporting.spreadsheets import csv_bytes, xlsx_bytes
from benchmark.reporting.terminal import Terminal
from benchmark.storage import write_whole

_SUFFIXES = (".xlsx", ".csv", ".parquet")
# Beyond this, a float no longer holds every whole number.
_LARGEST_EXACT = 2**53


@dataclass
class Scored:
    """What the models say of each row of a panel."""

    panel: Panel
    # The models that gave values, and their columns, in the order of the output.
    models: list[str] = field(default_factory=list)
    columns: dict[str, object] = field(default_factory=dict)
    # Each of these has a text for some of the models.
    stand_ins: dict[str, str] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    # The row that is explained, and each score's terms in it.
    explained_row: int | None = None
    contributions: dict[str, pd.DataFrame] = field(default_factory=dict)

    def table(self) -> pd.DataFrame:
        """The input's rows in order, with the models' columns beside them."""
        added = dict(self.columns)
        if self.stand_ins:
            text = ". ".join(f"{name}: {note}" for name, note in self.stand_ins.items())
            in_every_row = np.zeros(len(self.panel.table), int)
            added["stand_ins"] = pd.Categorical.from_codes(in_every_row, [text])
        table = pd.concat([_as_given(self.panel, set(added)), pd.DataFrame(added)], axis=1)
        table.attrs["notes"] = [
            *self.notes,
            *(f"Warning: {warning}" for warning in self.warnings),
            *(f"{name} {needs}." for name, needs in self.skipped.items()),
        ]
        return table


def require_writable(out: Path, inputs: list[Path]) -> None:
    if out.exists() and any(path.exists() and out.samefile(path) for path in inputs):
        raise InputError(
            f"--out: {out} is an input, which is never overwritten. Name another file."
        )
    if out.suffix.lower() not in _SUFFIXES or out.is_dir():
        raise InputError(f"--out: {out} must be a file that ends in {listed(_SUFFIXES)}.")


def write_scored(out: Path, scored: Scored, table: pd.DataFrame) -> None:
    suffix = out.suffix.lower()
    if suffix == ".csv":
        write_whole(out, csv_bytes(table))
    elif suffix == ".parquet":
        write_whole(out, table.to_parquet())
    else:
        sheets = {"scores": table, "notes": pd.DataFrame({"note": table.attrs["notes"]})}
        if scored.contributions:
            terms = pd.concat(scored.contributions, names=["score"])
            sheets["contributions"] = terms.reset_index(level="score")
        write_whole(out, xlsx_bytes(sheets))


def show_scored(terminal: Terminal, scored: Scored, table: pd.DataFrame) -> None:
    files = listed(scored.panel.table.files, 2)
    terminal.introduce(files, counted(len(table), "row"), scored.notes)
    for name, terms in scored.contributions.items():
        terminal.heading(_explained_heading(name, scored, table))
        terminal.table(terms)
    terminal.say("")
    terminal.table(_tally(table, scored.models))
    terminal.grouped("Stand-ins", scored.stand_ins)
    terminal.grouped("Not computable", scored.skipped)
    terminal.say("", *(f"Warning: {warning}" for warning in scored.warnings))


def _as_given(panel: Panel, taken: set[str]) -> pd.DataFrame:
    columns = {}
    for header, column in panel.table.frame.items():
        if panel.table.is_numeric(header) and _holds_whole_numbers(column):
            column = column.astype("Int64")
        name = f"{header} (input)" if header in taken else header
        columns[name] = column
    return pd.DataFrame(columns)


def _holds_whole_numbers(column: pd.Series) -> bool:
    is_whole = (column % 1 == 0) & (column.abs() < _LARGEST_EXACT)
    return bool((is_whole | column.isna()).all())


def _explained_heading(name: str, scored: Scored, table: pd.DataFrame) -> str:
    row = scored.explained_row
    assert row is not None
    heading = name
    if scored.panel.year is not None and scored.panel.year[row] > 0:
        heading += f" in {scored.panel.year[row]:.0f}"
    reason = table[f"{name}_reason"].iloc[row]
    if not pd.isna(reason):
        return f"{heading}: undefined, as {reason}"
    heading += f": {table[name].iloc[row]:.4f}"
    zone = table[f"{name}_zone"].iloc[row]
    return heading if pd.isna(zone) else f"{heading} ({zone})"


def _tally(table: pd.DataFrame, models: list[str]) -> pd.DataFrame:
    lines = []
    for name in models:
        # A saved model has no column under its bare name.
        values = table[name] if name in table else table[f"{name}_probability"]
        verdicts = table[f"{name}_verdict"].dropna()
        lines.append(
            {
                "model": name,
                "scored": values.count(),
                "called_insolvent": (verdicts == "insolvent").sum() if len(verdicts) else None,
                "median": values.dropna().median(),
            }
        )
    return pd.DataFrame(lines).astype({"called_insolvent": "Int64"})
