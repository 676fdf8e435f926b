"""Rows and columns that hold no firms: empty ones, totals and footnotes."""

import re

import numpy as np
import pyarrow.compute as pc

from benchmark.arrays import Floats, Ints, Mask
from benchmark.data.files.cells import Cells
from benchmark.data.files.limits import check_shape
from benchmark.data.files.numbers import MISSING, looks_numeric
from benchmark.errors import InputError, listed
from benchmark.statements.headers import plain

_NAMES = "totals?|sum|suma|ukupno|sveukupno|svega|zbroj|zbir|average|mean|prosj?ek"
_WORD = rf"(?:grand |sub)?(?:{_NAMES})"
_TOTAL = re.compile(rf"{_WORD}[:.]?")
_GROUP_TOTAL = re.compile(rf"{_WORD}[:.]?(?: (.+))?|(.+) {_WORD}[:.]?")
# Finds the rows worth a closer look, before their text is made plain.
_MAY_BE_TOTAL = rf"(?i){_NAMES}|укупно|свега|збир|просј?ек"
_FOOTNOTE = re.compile(r"[*#`]|(source|notes?|izvor|napomena|exported|generated)\b")
_TAIL = 10
_COLUMNS_TO_ADD = 10


def without_furniture(cells: Cells, is_sheet: bool) -> Cells:
    """Only a sheet, which people lay out by hand, loses rows. Any table loses its nameless empty columns."""
    check_shape(cells.name, len(cells.lines), len(cells.headers))
    keep = _rows_of_firms(cells) if is_sheet else np.ones(len(cells.lines), bool)
    if not keep.any():
        raise InputError(
            f"{cells.name} has headers but no rows of data. Save it again with a row for each firm."
        )
    if short := cells.short_lines and cells.short_lines.intersection(cells.lines[keep].tolist()):
        raise InputError(
            f"{cells.name}, row {min(short)}: it has fewer fields than the others, so its values may be in the "
            "wrong columns. Add the missing delimiters, or open the file in a spreadsheet and save it as xlsx."
        )
    rows = np.flatnonzero(keep)
    columns = cells.columns if keep.all() else [column.take(rows) for column in cells.columns]
    named = [
        (i, h, c)
        for i, (h, c) in enumerate(zip(cells.headers, columns, strict=True))
        if h or not c.empty().all()
    ]
    headers = [header or f"column_{position + 1}" for position, header, _ in named]
    return Cells(
        cells.name,
        headers,
        [c for *_, c in named],
        cells.lines[rows],
        cells.notes,
        decimal=cells.decimal,
    )


def _rows_of_firms(cells: Cells) -> Mask:
    blank = np.ones(len(cells.lines), bool)
    for column in cells.columns:
        blank &= column.empty()
        if not blank.any():
            break
    keep = ~blank
    if subtotals := _subtotals(cells, keep):
        keep[subtotals] = False
        where = (
            f"rows {listed(cells.lines[subtotals])} were"
            if subtotals[1:]
            else f"row {cells.lines[subtotals[0]]} was"
        )
        cells.notes.append(
            f"{cells.name}: {where} taken for totals or averages of other rows and left out."
        )
    for row in np.flatnonzero(keep)[: -_TAIL - 1 : -1]:
        kind = _footer_kind(cells, int(row), np.flatnonzero(keep[:row]))
        if kind is None:
            break
        keep[row] = False
        cells.notes.append(
            f"{cells.name}: row {cells.lines[row]} was taken for {kind} and left out."
        )
    return keep


def _words(cells: Cells, row: int) -> list[str]:
    texts = (column.cell(row) for column in cells.columns)
    return [
        plain(text) for text in texts if text.lower() not in MISSING and not looks_numeric(text)
    ]


def _footer_kind(cells: Cells, row: int, above: Ints) -> str | None:
    texts = [column.cell(row) for column in cells.columns]
    filled, words = sum(text.lower() not in MISSING for text in texts), _words(cells, row)
    if len(words) == 1 and _TOTAL.fullmatch(words[0]) and len(above):
        # Total is also a firm's name, so that word alone does not settle it.
        is_full = filled >= sum(bool(column.cell(above[-1])) for column in cells.columns)
        if words[0] != "total" or not is_full or _columns_summed(cells, row, above):
            return "a totals row"
        cells.notes.append(
            f"{cells.name}: row {cells.lines[row]} is named Total but adds nothing up, so it was kept."
        )
    if not words and not texts[0] and len(above) > 2 and _columns_summed(cells, row, above) > 1:
        return "a totals row"
    if filled == len(words) == 1 and len(texts) > 2 and _FOOTNOTE.match(words[0]):
        return "a footnote"
    return None


def _numbers_in(cells: Cells, row: int) -> list[int]:
    return [i for i, column in enumerate(cells.columns) if looks_numeric(column.cell(row))][
        :_COLUMNS_TO_ADD
    ]


def _columns_summed(cells: Cells, row: int, above: Ints) -> int:
    """Of the row's first few numbers, how many equal the sum of their column."""
    return sum(
        any(
            v[row] != 0 and np.isclose(np.nansum(v[above]), v[row], rtol=1e-3)
            for v in cells.columns[i].readings()
        )
        for i in _numbers_in(cells, row)
    )


def _subtotals(cells: Cells, keep: Mask) -> list[int]:
    """Named totals, in any row. Firms have such names too, so most of the row's figures must add up."""
    rows, named = np.flatnonzero(keep), np.zeros(len(keep), bool)
    for column in cells.columns:
        if column.text is not None:
            named |= pc.match_substring_regex(column.text, _MAY_BE_TOTAL).to_numpy(False)
    candidates = [
        int(rows[i]) for i in np.flatnonzero(named[rows]) if _is_named_total(cells, rows, int(i))
    ]
    if not candidates:
        return []
    firms = keep.copy()
    firms[candidates] = False
    # A total closes the rows since an earlier one or the top; in the first row, it may stand for all below.
    edges = np.array([0, *candidates])
    running: dict[int, list[_RunningSum]] = {}
    found = []
    for position, row in enumerate(candidates):
        starts, end = (edges[: position + 1], row) if row != rows[0] else (edges[:1], len(keep))
        numbers = _numbers_in(cells, row)
        for i in set(numbers) - set(running):
            running[i] = [_RunningSum(values, firms) for values in cells.columns[i].readings()]
        fits = np.array(
            [np.any([each.fits(row, starts, end) for each in running[i]], axis=0) for i in numbers]
        )
        if numbers and (2 * fits.sum(axis=0) > len(numbers)).any():
            found.append(row)
    return found


def _is_named_total(cells: Cells, rows: Ints, position: int) -> bool:
    """As in `Ukupno`, or `Trade Total` below rows of Trade. `Total assets` in a statement is not."""
    for match in filter(None, map(_GROUP_TOTAL.fullmatch, _words(cells, rows[position]))):
        group = (match[1] or match[2] or "").strip(" -–:")
        if not group or (
            position
            and group in (plain(column.cell(rows[position - 1])) for column in cells.columns)
        ):
            return True
    return False


class _RunningSum:
    def __init__(self, values: Floats, counted: Mask) -> None:
        counted = counted & np.isfinite(values)
        self.values = values
        self.sums = np.concatenate([[0], np.cumsum(np.where(counted, values, 0))])
        self.counts = np.concatenate([[0], np.cumsum(counted)])

    def fits(self, row: int, starts: Ints, end: int) -> Mask:
        """For each start, whether the row holds the sum or mean from there to the end, give or take rounding."""
        total, count = self.sums[end] - self.sums[starts], self.counts[end] - self.counts[starts]
        close = np.isclose(
            [total, total / np.maximum(count, 1)], self.values[row], rtol=1e-3, atol=0.005
        )
        return (count > 0) & close.any(axis=0)
