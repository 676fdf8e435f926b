"""Excel and OpenDocument workbooks."""

import os
import threading
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from benchmark.errors import InputError, listed, nearest
from benchmark.notes import Note
from benchmark.reading.files import stray_cells
from benchmark.reading.files.cells import Cells, Column
from benchmark.reading.files.header import HEAD_ROWS, Header, find_header
from benchmark.reading.files.limits import ZIP_SIGNATURE, check_archive, check_shape
from benchmark.reading.files.text import read_text
from benchmark.reading.files.xlsx_details import (
    empty_uncalculated,
    restore_leading_zeros,
    uncalculated_note,
)
from benchmark.reading.values.file_options import Reading

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_SIGNATURES = (ZIP_SIGNATURE, b"\xd0\xcf\x11\xe0")
# Orbis describes the search on this sheet, which can be larger than a short list of results.
_SEARCH_SUMMARY = "search summary"
# All threads share the error stream.
_ONE_AT_A_TIME = threading.Lock()


class Workbook:
    """An open workbook, whose sheets are read on demand."""

    def __init__(self, path: Path) -> None:
        from python_calamine import CalamineWorkbook

        check_archive(path)
        stray_cells.check_ods(path)
        self.path = path
        with path.open("rb") as file:
            self._book = CalamineWorkbook.from_filelike(file)
        self._sheets: dict[str, Any] = {}
        # For each sheet that was read, the places of its formulas without a result.
        self._uncalculated: dict[str, list[str]] = {}

    @property
    def sheet_names(self) -> list[str]:
        return list(self._book.sheet_names)

    def filled_sheets(self) -> list[str]:
        """The sheets that the user sees, without the empty ones."""
        shown = self._shown_sheets()
        filled = [name for name in shown if self._sheet(name).height]
        return filled or shown[:1]

    def _shown_sheets(self) -> list[str]:
        """The sheets that are not hidden, or all if every one is."""
        shown = []
        for sheet in self._book.sheets_metadata:
            if "Hidden" not in str(sheet.visible):
                shown.append(sheet.name)
        return shown or self._book.sheet_names

    def largest_sheet(self) -> str:
        def rank(name: str) -> tuple[bool, int]:
            sheet = self._sheet(name)
            return name.lower() != _SEARCH_SUMMARY, sheet.height * sheet.width

        return max(self.filled_sheets(), key=rank)

    def rows(self, name: str) -> list[list[Any]]:
        sheet = self._sheet(name)
        check_shape(self.path.name, sheet.height, sheet.width)
        rows = self._values(name)
        stray_cells.check_loaded(self.path, name, rows)
        restore_leading_zeros(self.path, name, rows)
        self._uncalculated[name] = empty_uncalculated(self.path, name, rows)
        return rows

    def first_rows(self, name: str) -> list[list[Any]]:
        """Enough of them to find the headers."""
        return self._values(name, HEAD_ROWS)

    def _values(self, name: str, row_count: int | None = None) -> list[list[Any]]:
        sheet = self._sheet(name)
        rows = _converted(sheet, row_count)
        if rows is not None:
            return rows
        row_counts = range(sheet.total_height + 2)
        row = bisect_left(
            row_counts, True, lo=1, key=lambda count: _converted(sheet, count) is None
        )
        raise InputError(
            f"{self.path.name} (sheet {name!r}), row {row}: a cell has the format of a date or a "
            "time, but its number cannot be one. Give it the format of a number."
        )

    def notes_on(self, sheet: str) -> list[Note]:
        """What the user must know of a sheet whose rows were read."""
        if places := self._uncalculated[sheet]:
            return [uncalculated_note(f"{self.path.name} (sheet {sheet!r})", places)]
        return []

    def cells(self, reading: Reading) -> Cells:
        """The sheet that the config names, or else the largest."""
        notes = []
        if reading.sheet is None:
            name = self.largest_sheet()
            others = self.filled_sheets()
            others.remove(name)
            if others:
                notes.append(
                    Note(
                        "largest_sheet",
                        f"read sheet {name!r}, the largest table. "
                        f"For {listed(map(repr, others))}, set data.sheet.",
                        place=self.path.name,
                    )
                )
        else:
            name = self._named_sheet(reading.sheet)

        rows = self.rows(name)
        header = find_header(rows[:HEAD_ROWS], self.path.name, reading.header_row)
        cells = cells_below(header, rows, self.path.name)
        cells.notes = notes + self.notes_on(name) + cells.notes
        return cells

    def _named_sheet(self, wanted: int | str) -> str:
        names = self._book.sheet_names
        if str(wanted) in names:
            return str(wanted)
        if isinstance(wanted, int) and 1 <= wanted <= len(names):
            return names[wanted - 1]
        raise InputError(
            f"data.sheet: {self.path.name} has no sheet {wanted!r}. {nearest(wanted, names)}"
        )

    def _sheet(self, name: str) -> Any:
        if name not in self._sheets:
            stray_cells.check_xlsx(self.path, name)
            self._sheets[name] = self._book.get_sheet_by_name(name)
        return self._sheets[name]


def _converted(sheet: Any, row_count: int | None) -> list[list[Any]] | None:
    """None if calamine fails or panics, as it does at a date or a time of billions of days."""
    try:
        with _ONE_AT_A_TIME, _error_stream_closed():
            return list(sheet.to_python(skip_empty_area=False, nrows=row_count))
    except OverflowError:
        return None
    except BaseException as error:
        # Its class is no Exception, and cannot be imported.
        if type(error).__name__ != "PanicException":
            raise
        return None


@contextmanager
def _error_stream_closed() -> Iterator[None]:
    """Rust prints a panic's traceback there by itself."""
    try:
        original = os.dup(2)
    except OSError:  # a program without a window has no such stream
        yield
        return
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(original, 2)
        os.close(original)


def is_workbook(path: Path) -> bool:
    """By content too, since many systems export text under the name .xls."""
    if path.suffix.lower() not in WORKBOOK_SUFFIXES:
        return False
    with path.open("rb") as file:
        return file.read(4) in _SIGNATURES


def read_workbook(path: Path, reading: Reading) -> Cells:
    if is_workbook(path):
        return Workbook(path).cells(reading)
    return read_text(path, reading)


def cells_below(header: Header, rows: list[list[Any]], name: str) -> Cells:
    body = rows[header.body :]
    columns = []
    for position in range(len(header.names)):
        cells = [row[position] for row in body]
        columns.append(Column.of(cells))
    lines = header.body + 1 + np.arange(len(body))
    return Cells(name, header.names, columns, lines, list(header.notes))
