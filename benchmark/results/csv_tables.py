"""Reading the CSV tables of a results folder as they were before they were written."""

import re
from pathlib import Path

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from benchmark.results import file_names

# Text that starts like this is written after an apostrophe, or a spreadsheet would run it.
FORMULA_START = r"\s*[=+\-@]|[\t\r]"
_GUARDED = re.compile(f"'(?:{FORMULA_START})")

# A folder has one of these, according to its kind.
_WORKBOOKS = (
    file_names.WORKBOOK_FILE,
    file_names.DESCRIPTION_WORKBOOK_FILE,
    file_names.VALIDATION_WORKBOOK_FILE,
)
# These columns can hold the user's words, which stay text even if they look like numbers.
_TEXT_COLUMNS = (
    "by",
    "data",
    "from_grade",
    "grade",
    "group",
    "input",
    "model",
    "model_a",
    "model_b",
    "score",
    "stand_ins",
    "term",
    "to_grade",
    "variable",
    "with",
    "zone",
)
# pandas 3.0 loses a number's last digit unless told not to. Later versions keep it, and warn
# about the option.
_EXACT_FLOATS = "round_trip" if pd.__version__.startswith("3.0.") else None


def read_csv_table(path: Path) -> pd.DataFrame:
    try:
        table = pd.read_csv(
            path,
            dtype=dict.fromkeys(_TEXT_COLUMNS, "str"),
            keep_default_na=False,
            na_values=[""],
            float_precision=_EXACT_FLOATS,
        )
    except pd.errors.EmptyDataError:
        return pd.DataFrame()
    # Not `table.columns`: pandas renames one of two headers that the guard has made equal.
    first_line = pd.read_csv(path, header=None, nrows=1, dtype="str", keep_default_na=False)
    return _without_guards(table, first_line.iloc[0].tolist(), _SheetCopy(path))


class _SheetCopy:
    """The same table in the folder's workbook, where text needs no guard.

    In a CSV, `'=a` stands both for `=a` and for `'=a`. The workbook tells them apart.
    """

    def __init__(self, csv_path: Path) -> None:
        self._csv_path = csv_path
        self._texts: dict[tuple[int, int], str] | None = None

    def original(self, text: str, row: int, column: int) -> str:
        """A CSV cell's text before it was guarded. Row 0 holds the headers."""
        if not _GUARDED.match(text):
            return text
        if self._texts is None:
            self._texts = self._read_texts()
        if self._texts.get((row, column)) == text:
            return text
        return text.removeprefix("'")

    def _read_texts(self) -> dict[tuple[int, int], str]:
        for name in _WORKBOOKS:
            workbook = self._csv_path.with_name(name)
            if workbook.is_file():
                break
        try:
            with CalamineWorkbook.from_path(workbook) as book:
                sheet = book.get_sheet_by_name(self._csv_path.stem)
                rows = sheet.to_python(skip_empty_area=False)
        except (OSError, CalamineError):
            return {}
        texts = {}
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    texts[row, column] = cell
        return texts


def _without_guards(table: pd.DataFrame, headers: list[str], sheet: _SheetCopy) -> pd.DataFrame:
    for column, header in enumerate(table.columns):
        if pd.api.types.is_numeric_dtype(table[header]):
            continue
        for row, cell in enumerate(table[header].tolist()):
            if isinstance(cell, str) and _GUARDED.match(cell):
                table.iloc[row, column] = sheet.original(cell, row + 1, column)
    table.columns = [sheet.original(header, 0, column) for column, header in enumerate(headers)]
    return table
