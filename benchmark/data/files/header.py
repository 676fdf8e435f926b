"""Finding the headers among the title rows of a sheet."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import filterfalse, zip_longest
from typing import Any

from benchmark.data.values.known_titles import items_in
from benchmark.data.values.numbers import MISSING, looks_numeric
from benchmark.data.values.periods import (
    is_date_heading,
    is_period_heading,
    reporting_year_in,
    years_back,
)
from benchmark.data.values.years import years_in
from benchmark.errors import InputError
from benchmark.statements.headers import plain, tidy

HEAD_ROWS = 200
# A statement's headings stand below its titles, and never further down than this.
_STATEMENT_TITLE_ROWS = 30
_FEWEST_STATEMENT_ITEMS = 3
_YEAR_OR_DATE = re.compile(r"(\d\d?[./]\d\d?[./] ?)?(19|20)\d\d\.?(-\d\d-\d\d( 00:00:00)?)?")
_UNIT = re.compile(
    r"[(\[]?(u |in )?(units?|jedinica( mjere| mere)?|text|tekst|id|years?|god(ina)?|days|dan[ai]|"
    r"ratio|number|broj|x|%|[-–/]+|"
    r"(th|thousands?|mil|tis|000|['’]000)?\.? ?(eur|usd|hrk|kn|km|bam|rsd|din|€|\$)?)[)\]]?"
)

Row = list[str]


@dataclass
class Header:
    """The names of a sheet's columns, and where its data starts."""

    names: list[str]
    # The position of the first row after the headers.
    body: int
    notes: list[str] = field(default_factory=list)


def cell_text(cell: Any) -> str:
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return tidy(cell)


def row_texts(row: list[Any]) -> Row:
    return [cell_text(cell) for cell in row]


def find_header(head: list[list[Any]], name: str, header_row: int | None) -> Header:
    rows = [row_texts(row) for row in head]
    if not any(map(any, rows)):
        raise InputError(
            f"{name} is empty. Save the table again, with a row of headers and a row for each firm."
        )
    if header_row is not None:
        return _given_header(rows, name, header_row)

    at = _statement_headings(rows)
    if at is not None:
        header = _header_at(rows, at, name)
        header.names = _with_reporting_year(header.names, rows[:at])
        return header

    first = _first_data_row(rows)
    at = _most_varied_row(rows[:first])
    if first is not None:
        is_only_a_title = at is None or 2 * len(_filled(rows[at])) <= len(_filled(rows[first]))
        if is_only_a_title:
            return _headerless(rows, first, name)
    assert at is not None
    return _header_at(rows, at, name)


def _given_header(rows: list[Row], name: str, header_row: int) -> Header:
    if header_row == 0:
        return _headerless(rows, 0, name)
    if header_row > len(rows) or not any(rows[header_row - 1]):
        raise InputError(f"data.header_row: row {header_row} of {name} holds no headers.")
    return Header(rows[header_row - 1], header_row)


def _header_at(rows: list[Row], at: int, name: str) -> Header:
    """The headers in this row, with what the rows next to it add."""
    header = Header(rows[at], at + 1)
    below = rows[at + 1] if at + 1 < len(rows) else []
    if _are_years_under_items(rows[at], below):
        header = Header(_joined(rows[at], below), at + 2)
    elif at and _are_years_under_items(rows[at - 1], rows[at]):
        header.names = _joined(rows[at - 1], rows[at])
        at -= 1
    elif any(below) and all(_UNIT.fullmatch(plain(cell)) for cell in below):
        header.body += 1
        header.notes.append(f"{name}: row {at + 2} was taken for units and left out.")
        header.names = _with_percent_signs(rows[at], below)
    elif _numbers_the_columns(below, rows[at]):
        header.body += 1
        header.notes.append(f"{name}: row {at + 2} only numbers the columns and was left out.")

    if any(map(any, rows[:at])):
        header.notes.append(
            f"{name}: the headers are in row {at + 1}; the rows above were left out."
        )
    return header


def _filled(row: Row) -> Row:
    return [cell for cell in row if cell.lower() not in MISSING]


def _is_year_or_date(cell: str) -> bool:
    return bool(_YEAR_OR_DATE.fullmatch(cell))


def _only_years(row: Row) -> bool:
    numbers = [cell for cell in _filled(row) if looks_numeric(cell)]
    return bool(numbers) and all(map(_is_year_or_date, numbers))


def _statement_headings(rows: list[Row]) -> int | None:
    """The row of periods above lines that name items. A form's titles can be fuller than it."""
    position = _first_row_of_periods(rows)
    if position is None:
        return None
    # Looking for items takes time, so a table without a row of periods is spared it.
    if any(map(_is_line_with_item, rows[: position + 1])):
        return None
    for column in zip_longest(*rows[position + 1 :], fillvalue=""):
        titles = filterfalse(looks_numeric, filter(None, column))
        if len(items_in(titles)) >= _FEWEST_STATEMENT_ITEMS:
            return position
    return None


def _first_row_of_periods(rows: list[Row]) -> int | None:
    for position, row in enumerate(rows[:_STATEMENT_TITLE_ROWS]):
        if not _has_figures(row) and _has_several_periods(row) and _heads_figures(rows, position):
            return position
    return None


def _has_figures(row: Row) -> bool:
    """Whether a row has a number that is not a year or a date."""
    numbers = filter(looks_numeric, _filled(row))
    return not all(map(is_period_heading, numbers))


def _has_several_periods(row: Row) -> bool:
    periods = set(filter(is_period_heading, row))
    return len(periods) > 1


def _is_line_with_item(row: Row) -> bool:
    """From the first such line on, the rows are a table's body."""
    if not _has_figures(row) and not _has_several_periods(row):
        return False
    other_cells = filterfalse(is_period_heading, _filled(row))
    return bool(items_in(other_cells))


def _heads_figures(rows: list[Row], position: int) -> bool:
    """Unlike the two dates of a title, `from 1.1.2023 to 31.12.2023`, with headings below it."""
    columns = _period_columns(rows[position])
    years = set(years_in(" ".join(rows[position])))
    for row in rows[position + 1 :]:
        columns_below = _period_columns(row)
        if len(columns_below) > 1 and not items_in(row):
            # Dates right below several years are a line, such as the day of filing.
            return columns_below == columns and len(years) > 1
        if any(looks_numeric(row[column]) for column in columns if column < len(row)):
            return True
    return False


def _period_columns(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if is_period_heading(cell)]


def _with_reporting_year(names: Row, above: list[Row]) -> Row:
    """`Previous year` becomes `Previous year [2022]` below the title `Balance sheet 2023`."""
    year = reporting_year_in([" ".join(row) for row in above])
    if year is None or any(map(is_date_heading, names)):
        return names
    dated = []
    for name in names:
        back = years_back(name)
        if back is not None and not years_in(name):
            name = f"{name} [{year - back}]"
        dated.append(name)
    return dated


def _number_columns(full_rows: list[Row]) -> list[int]:
    votes: Counter[int] = Counter()
    for row in full_rows[len(full_rows) // 2 :]:
        for position, cell in enumerate(row):
            if cell.lower() not in MISSING:
                votes[position] += 1 if looks_numeric(cell) else -1
    return [position for position, count in votes.items() if count > 0]


def _first_data_row(rows: list[Row]) -> int | None:
    width = max(len(_filled(row)) for row in rows)

    def is_full(row: Row) -> bool:
        return len(_filled(row)) > width / 2

    columns = _number_columns([row for row in rows if is_full(row)])
    for position, row in enumerate(rows):
        cells = _filled([row[i] for i in columns if i < len(row)])
        numbers = sum(map(looks_numeric, cells))
        is_mostly_numbers = numbers > 0 and 2 * numbers >= len(cells)
        # Years across the top are headers, though they are numbers.
        if is_mostly_numbers and is_full(row) and not _only_years(row):
            return position
    return None


def _most_varied_row(rows: list[Row]) -> int | None:
    """Titles are sparse and group names repeat, so this is the header. The first of equals."""
    variety = [len(set(_filled(row))) for row in rows]
    return variety.index(max(variety)) if rows else None


def _are_years_under_items(upper: Row, lower: Row) -> bool:
    years = [cell for cell in lower if _is_year_or_date(cell)]
    years_repeat = len(set(years)) > 1 and len(years) >= 2 * len(set(years))
    return _only_years(lower) and years_repeat and len(_filled(upper)) > 1


def _joined(upper: Row, lower: Row) -> Row:
    names = []
    item = ""
    for above, below in zip_longest(upper[: len(lower)], lower, fillvalue=""):
        # A merged cell holds its text only in its first column.
        item = above or item
        if _is_year_or_date(below):
            names.append(f"{item} {below}")
        else:
            names.append(below or above)
    return names


def _with_percent_signs(names: Row, units: Row) -> Row:
    marked = []
    for name, unit in zip_longest(names, units[: len(names)], fillvalue=""):
        if "%" in unit and "%" not in name:
            name = f"{name} %"
        marked.append(name)
    return marked


def _numbers_the_columns(row: Row, names: Row) -> bool:
    counting = [str(position + 1) for position in range(len(_filled(names)))]
    return len(row) > 3 and bool(counting) and _filled(row) == counting


def _headerless(rows: list[Row], first: int, name: str) -> Header:
    # Sparse rows of data just above the first full one still belong to the table.
    while first and len(_filled(rows[first - 1])) > 1 and any(map(looks_numeric, rows[first - 1])):
        first -= 1
    width = max(map(len, rows[first:]))
    note = (
        f"{name} has no headers: its data starts in row {first + 1}, "
        f"and its columns are column_1 to column_{width}."
    )
    return Header([f"column_{position + 1}" for position in range(width)], first, [note])
