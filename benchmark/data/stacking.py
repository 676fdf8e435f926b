"""Several tables, one below the other."""

import numpy as np
import pandas as pd

from benchmark.data.table import Table, number_texts, unambiguous_texts
from benchmark.errors import InputError, listed
from benchmark.statements.headers import header_key


def stacked(tables: list[Table], say_absent: bool = True) -> Table:
    """Several files as one table. Columns are matched by header, in any order and letter case."""
    if len(tables) == 1:
        return tables[0]
    files: list[str] = []
    file_of_row = []
    for table in tables:
        file_of_row.append(table.file_of_row + len(files))
        files += table.files
    marks = {table.decimal for table in tables}
    whole = Table(
        pd.DataFrame(),
        files,
        np.concatenate(file_of_row),
        np.concatenate([table.lines for table in tables]),
        merged_notes(tables),
        decimal=marks.pop() if len(marks) == 1 else None,
        missing=tables[0].missing,
        reading=tables[0].reading,
    )

    columns = {}
    for name, headers in _matching_headers(tables).items():
        absent = [table.files[0] for i, table in enumerate(tables) if i not in headers]
        if absent and say_absent:
            whole.notes.append(
                f"Column {name!r} is absent from {listed(absent, 3)}, and so empty in those rows."
            )
        if problem := _first_problem(tables, headers):
            whole.problems[name] = problem
        columns[name] = _stacked_column(tables, headers, whole, has_problem=bool(problem))
    whole.frame = pd.DataFrame(columns)
    return whole


def merged_notes(tables: list[Table]) -> list[str]:
    """A note that holds for many files is said once."""
    files_by_note: dict[str, list[str]] = {}
    for table in tables:
        name = table.files[0]
        for note in table.notes:
            files = files_by_note.setdefault(note.removeprefix(name), [])
            if note.startswith(name):
                files.append(name)
    return [listed(files, 2) + note for note, files in files_by_note.items()]


def _matching_headers(tables: list[Table]) -> dict[str, dict[int, str]]:
    """For each column of the whole: its header in each table that has it, by position."""
    spelling: dict[str, str] = {}
    matching: dict[str, dict[int, str]] = {}
    for position, table in enumerate(tables):
        for header in table.frame.columns:
            name = spelling.setdefault(header_key(header), header)
            # Two headers of one file that differ only in case stay two columns.
            if position in matching.get(name, {}):
                name = header
            matching.setdefault(name, {})[position] = header
    return matching


def _first_problem(tables: list[Table], headers: dict[int, str]) -> str | None:
    """A bad cell in any file, or text in one file where another has numbers."""
    parts = [(tables[position], header) for position, header in headers.items()]
    numeric = [table.frame[header] for table, header in parts if table.is_numeric(header)]
    has_numbers = any(column.notna().any() for column in numeric)
    for table, header in parts:
        if has_numbers or header in table.problems:
            try:
                table.numbers(header)
            except InputError as error:
                return str(error)
    return None


def _stacked_column(
    tables: list[Table], headers: dict[int, str], whole: Table, has_problem: bool
) -> pd.Series:
    all_numeric = all(tables[position].is_numeric(header) for position, header in headers.items())
    pieces = []
    for position, table in enumerate(tables):
        piece = table.column_or_empty(headers.get(position))
        if all_numeric or not pd.api.types.is_float_dtype(piece):
            pieces.append(piece)
        elif has_problem or whole.decimal == "comma":
            pieces.append(unambiguous_texts(piece.to_numpy(), whole.decimal))
        else:
            pieces.append(number_texts(piece.to_numpy()))
    return pd.concat(pieces, ignore_index=True)
