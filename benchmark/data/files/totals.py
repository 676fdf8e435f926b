"""Rows that hold the total or average of other rows, told by their name and their figures."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from benchmark.arrays import Floats, Ints, Mask
from benchmark.data.files.cells import Cells
from benchmark.data.files.text_rows import filled_cells
from benchmark.data.values.numbers import Texts, looks_numeric, matches
from benchmark.statements.headers import plain

_NAMES = "totals?|sum|suma|ukupno|sveukupno|svega|zbroj|zbir|average|mean|prosj?ek"
_NAME = rf"(?:grand |sub)?(?:{_NAMES})[:.]?"
_TOTAL = re.compile(_NAME)
_TOTAL_OF_GROUP = re.compile(rf"{_NAME}(?: (?P<after>.+))?|(?P<before>.+) {_NAME}")
# Finds the rows worth a closer look, before their text is made plain.
_MAY_BE_TOTAL = rf"(?i){_NAMES}|укупно|свега|збир|просј?ек"
# A few columns are evidence enough, and each must be read as numbers.
_COLUMNS_TO_ADD = 10
# Totals are often rounded.
_RELATIVE_TOLERANCE = 1e-3
_ABSOLUTE_TOLERANCE = 0.005


def is_total_name(word: str) -> bool:
    """Whether a plain text is just a word such as `total` or `ukupno`."""
    return bool(_TOTAL.fullmatch(word))


def words_in_row(cells: Cells, row: int) -> list[str]:
    """The row's cells that are neither numbers nor missing, as plain text."""
    words = []
    for text in filled_cells(cells.row(row)):
        if not looks_numeric(text):
            words.append(plain(text))
    return words


def count_summed_columns(cells: Cells, row: int, rows_above: Ints) -> int:
    """Of the row's first few numbers, how many equal the sum of their column."""
    count = 0
    for position in _number_columns(cells, row):
        for values in cells.columns[position].readings():
            if _is_sum(values[row], values[rows_above]):
                count += 1
                break
    return count


def _is_sum(total: float, parts: Floats) -> bool:
    if total == 0:
        return False
    return bool(np.isclose(np.nansum(parts), total, rtol=_RELATIVE_TOLERANCE))


def _number_columns(cells: Cells, row: int) -> list[int]:
    positions = []
    for position, text in enumerate(cells.row(row)):
        if looks_numeric(text):
            positions.append(position)
    return positions[:_COLUMNS_TO_ADD]


def find_subtotals(cells: Cells, is_filled: Mask) -> list[int]:
    """Named totals, in any row. Firms have such names too, so most of the figures must add up."""
    filled_rows = np.flatnonzero(is_filled)
    candidates = _rows_named_total(cells, filled_rows)
    if not candidates:
        return []
    is_firm = is_filled.copy()
    is_firm[candidates] = False
    sums = _RunningSums(cells, is_firm)
    group_starts = np.array([0, *candidates])

    subtotals = []
    for count, row in enumerate(candidates, start=1):
        if row == filled_rows[0]:
            # In the first row, a total may stand for all the rows below.
            adds_up = sums.explain(row, starts=group_starts[:1], end=len(is_filled))
        else:
            # Elsewhere it closes the rows since the top, or since any earlier total.
            adds_up = sums.explain(row, starts=group_starts[:count], end=row)
        if adds_up:
            subtotals.append(row)
    return subtotals


def _rows_named_total(cells: Cells, filled_rows: Ints) -> list[int]:
    may_be_total = np.zeros(len(cells.lines), bool)
    for column in cells.columns:
        if column.text is not None and _mentions_total(column.text):
            may_be_total |= matches(column.text, _MAY_BE_TOTAL)

    rows = []
    for position in np.flatnonzero(may_be_total[filled_rows]):
        row = int(filled_rows[position])
        row_above = []
        if position > 0:
            row_above = cells.row(int(filled_rows[position - 1]))
        if _names_a_total(words_in_row(cells, row), row_above):
            rows.append(row)
    return rows


def _mentions_total(text: Texts) -> bool:
    """One search through all of a column's text is much quicker than one in each cell."""
    chunks = text.chunks if isinstance(text, pa.ChunkedArray) else [text]
    for chunk in chunks:
        as_one_list = pa.ListArray.from_arrays([0, len(chunk)], chunk)
        joined = pc.binary_join(as_one_list, pa.scalar("", chunk.type))
        if matches(joined, _MAY_BE_TOTAL).any():
            return True
    return False


def _names_a_total(words: list[str], row_above: list[str]) -> bool:
    """As in `Ukupno`, or `Trade Total` below rows of Trade. `Total assets` is no such name."""
    for word in words:
        match = _TOTAL_OF_GROUP.fullmatch(word)
        if match is None:
            continue
        group = (match["after"] or match["before"] or "").strip(" -–:")
        if not group or group in map(plain, row_above):
            return True
    return False


class _RunningSum:
    """One reading of a column, added up once so that the sum of any run of rows is a difference."""

    def __init__(self, values: Floats, is_firm: Mask) -> None:
        counted = is_firm & np.isfinite(values)
        self.values = values
        addends = np.where(counted, values, 0)
        self.sums = np.concatenate([[0], np.cumsum(addends)])
        self.counts = np.concatenate([[0], np.cumsum(counted)])

    def fits(self, row: int, starts: Ints, end: int) -> Mask:
        """For each start, whether the row holds the sum or the mean from there to the end."""
        total = self.sums[end] - self.sums[starts]
        count = self.counts[end] - self.counts[starts]
        mean = total / np.maximum(count, 1)
        is_close = np.isclose(
            [total, mean], self.values[row], rtol=_RELATIVE_TOLERANCE, atol=_ABSOLUTE_TOLERANCE
        )
        return (count > 0) & is_close.any(axis=0)


class _RunningSums:
    """The running sums of a sheet's columns, each made when it is first needed."""

    def __init__(self, cells: Cells, is_firm: Mask) -> None:
        self.cells = cells
        self.is_firm = is_firm
        self.by_column: dict[int, list[_RunningSum]] = {}

    def explain(self, row: int, starts: Ints, end: int) -> bool:
        """Whether, from one of the starts, most of the row's numbers are sums or means."""
        positions = _number_columns(self.cells, row)
        fitting_columns = np.zeros(len(starts), int)
        for position in positions:
            fits_in_some_reading = np.zeros(len(starts), bool)
            for reading in self._of_column(position):
                fits_in_some_reading |= reading.fits(row, starts, end)
            fitting_columns += fits_in_some_reading
        return bool((fitting_columns > len(positions) / 2).any())

    def _of_column(self, position: int) -> list[_RunningSum]:
        if position not in self.by_column:
            sums = []
            for values in self.cells.columns[position].readings():
                sums.append(_RunningSum(values, self.is_firm))
            self.by_column[position] = sums
        return self.by_column[position]
