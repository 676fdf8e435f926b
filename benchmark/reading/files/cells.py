"""The cells of one sheet below its headers, not yet typed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from benchmark.arrays import Floats, Ints, Mask
from benchmark.notes import Note
from benchmark.reading.files.limits import check_shape
from benchmark.reading.values.numbers import (
    MISSING,
    DecimalMark,
    Texts,
    missing_texts,
    read_formatted,
    read_plain,
)
from benchmark.reading.values.value_labels import ValueLabels
from benchmark.statements.headers import tidy

# Past this, a float would merge neighbouring whole numbers.
LARGEST_EXACT_FLOAT = 2**53
_SAMPLE_PIECES = 20
_SAMPLE_PIECE_ROWS = 100
Row = list[str]


@dataclass
class Column:
    """Each cell is in `stored` if the file holds it as a number, and else in `text`.

    A column that has no cell of one kind may have None there.
    """

    text: "Texts | None" = None
    stored: Floats | None = None
    # The decimal mark of a text file's numbers, if they were parsed as it was read.
    mark: DecimalMark | None = None

    @classmethod
    def of(cls, cells: pd.Series | Sequence[object]) -> "Column":
        """From a DataFrame's column, or from a workbook's cells of any type."""
        series = cells if isinstance(cells, pd.Series) else pd.Series(cells, dtype=object)
        if pd.api.types.is_numeric_dtype(series):
            return cls(stored=series.to_numpy(dtype=float, na_value=np.nan))
        if isinstance(series.dtype, pd.StringDtype):
            return cls(text=pc.fill_null(pa.array(series), ""))
        with_none = series.astype(object).where(series.notna(), None)
        return cls._of_mixed(with_none.tolist())

    @classmethod
    def _of_mixed(cls, cells: list[object]) -> "Column":
        texts = [""] * len(cells)
        stored = np.full(len(cells), np.nan)
        has_numbers = False
        for row, cell in enumerate(cells):
            if isinstance(cell, str):
                texts[row] = cell
            elif _is_number(cell):
                stored[row] = cell
                has_numbers = True
            else:
                texts[row] = cell_text(cell)

        column = cls(text=pa.array(texts, pa.string()))
        if has_numbers:
            column.stored = stored
        return column

    @property
    def length(self) -> int:
        if self.stored is not None:
            return len(self.stored)
        if self.text is not None:
            return len(self.text)
        return 0

    def take(self, rows: Ints) -> "Column":
        taken = Column(mark=self.mark)
        if self.text is not None:
            taken.text = self.text.take(rows)
        if self.stored is not None:
            taken.stored = self.stored[rows]
        return taken

    def sample(self) -> "Column":
        """Runs of cells from all along a long column, or the whole of a short one."""
        if self.length <= _SAMPLE_PIECES * _SAMPLE_PIECE_ROWS:
            return self
        last_start = self.length - _SAMPLE_PIECE_ROWS
        pieces = []
        for start in np.linspace(0, last_start, _SAMPLE_PIECES, dtype=int).tolist():
            pieces.append(slice(start, start + _SAMPLE_PIECE_ROWS))

        sample = Column(mark=self.mark)
        if self.stored is not None:
            stored_pieces = [self.stored[piece] for piece in pieces]
            sample.stored = np.concatenate(stored_pieces)
        if self.text is not None:
            # Slices cost nothing, while `take` would first copy all the chunks into one.
            texts = []
            for piece in pieces:
                texts += self.text[piece].to_pylist()
            sample.text = pa.array(texts, self.text.type)
        return sample

    def cell(self, row: int) -> str:
        """One cell as tidy text."""
        if self.stored is not None and not np.isnan(self.stored[row]):
            return cell_text(float(self.stored[row]))
        if self.text is None:
            return ""
        return cell_text(self.text[row].as_py())

    def stored_numbers(self) -> Floats:
        """The cells that the file holds as numbers, without the gaps between them."""
        if self.stored is None:
            return np.empty(0)
        return self.stored[~np.isnan(self.stored)]

    def with_stored(self, from_text: Floats) -> Floats:
        """The numbers read from its text, together with those that the file stores."""
        if self.stored is None:
            return from_text
        return np.where(np.isfinite(self.stored), self.stored, from_text)

    def readings(self) -> list[Floats]:
        """Its numbers under each decimal mark that could apply."""
        if self.text is None:
            return [] if self.stored is None else [self.stored]
        plain = read_plain(self.text, missing_texts())
        if plain:
            return [self.with_stored(plain.values)]

        formatted = read_formatted(self.text, missing_texts())
        readings = []
        for from_text in formatted.under.values():
            readings.append(self.with_stored(from_text))
        return readings

    def empty(self) -> Mask:
        """The cells that hold nothing but spaces."""
        is_empty = np.ones(self.length, bool)
        if self.text is not None:
            trimmed = pc.utf8_trim_whitespace(self.text)
            is_empty &= pc.equal(trimmed, "").to_numpy(zero_copy_only=False)
        if self.stored is not None:
            is_empty &= np.isnan(self.stored)
        return is_empty


@dataclass
class Cells:
    """A sheet's headers and columns, with what is known of where they came from."""

    # The file's name, for messages.
    name: str
    headers: list[str]
    columns: list[Column]
    # Each row's number as the user sees it in the file.
    lines: Ints
    notes: list[Note] = field(default_factory=list)
    # Rows of a text file with too few fields: harmless in a footer, a misread anywhere else.
    short_lines: set[int] = field(default_factory=set)
    # Set where the format itself fixes the decimal mark.
    decimal: DecimalMark | None = None
    # By header, where the file has a dictionary.
    value_labels: dict[str, ValueLabels] = field(default_factory=dict)
    descriptions: dict[str, str] = field(default_factory=dict)

    @classmethod
    def of_frame(cls, frame: pd.DataFrame, name: str) -> "Cells":
        """A DataFrame's cells. An index that has a name counts as a column."""
        check_shape(name, *frame.shape)
        if any(frame.index.names):
            is_a_column_too = bool(set(frame.index.names) & set(frame.columns))
            frame = frame.reset_index(drop=is_a_column_too)
        columns = []
        for _, series in frame.items():
            if _too_long_for_floats(series):
                series = series.astype(object).map(_digits, na_action="ignore").astype("str")
            columns.append(Column.of(series))
        headers = row_texts(list(frame.columns))
        return cls(name, headers, columns, lines=np.arange(1, len(frame) + 1))

    def row(self, row: int) -> list[str]:
        """One row as tidy texts."""
        return [column.cell(row) for column in self.columns]


def _is_number(cell: object) -> bool:
    # Python counts True and False as whole numbers.
    if isinstance(cell, bool):
        return False
    return isinstance(cell, int | float | np.number | Decimal)


def _too_long_for_floats(series: pd.Series) -> bool:
    """Whether it holds whole numbers, some of which a float would change."""
    if pd.api.types.is_integer_dtype(series):
        return bool((series.abs() > LARGEST_EXACT_FLOAT).any())
    if pd.api.types.infer_dtype(series) not in ("integer", "decimal"):
        return False
    numbers = series.dropna().tolist()
    is_long = any(abs(number) > LARGEST_EXACT_FLOAT for number in numbers)
    return is_long and all(math.isfinite(each) and each == int(each) for each in numbers)


def _digits(number: int | Decimal) -> str:
    return str(int(number))


# A sheet's rows as tidy texts, in which its headers and totals are sought.


def cell_text(cell: Any) -> str:
    """A cell of any type as tidy text. A whole number has no decimal point."""
    is_nan = cell != cell
    if cell is None or is_nan:
        return ""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return tidy(cell)


def row_texts(row: list[Any]) -> Row:
    return [cell_text(cell) for cell in row]


def filled_cells(row: Row) -> Row:
    """The cells that are neither empty nor a word for a missing value."""
    return [cell for cell in row if cell.lower() not in MISSING]


def count_filled(row: Row) -> int:
    return len(filled_cells(row))


def cells_at(row: Row, columns: list[int]) -> Row:
    """The cells in these columns, as far as the row reaches."""
    return [row[column] for column in columns if column < len(row)]
