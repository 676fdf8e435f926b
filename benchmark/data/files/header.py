"""Finding the headers among the title rows of a sheet."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from benchmark.data.files.numbers import MISSING, looks_numeric
from benchmark.errors import InputError
from benchmark.statements.headers import plain, tidy

HEAD_ROWS = 200
_UNIT = re.compile(
    r"[(\[]?(u |in )?(units?|jedinica( mjere| mere)?|text|tekst|id|years?|god(ina)?|days|dan[ai]|ratio|number|"
    r"broj|x|%|[-–/]+|(th|thousands?|mil|tis|000|['’]000)?\.? ?(eur|usd|hrk|kn|km|bam|rsd|din|€|\$)?)[)\]]?"
)


@dataclass
class Header:
    names: list[str]
    # The position of the first row after the headers.
    body: int
    notes: list[str] = field(default_factory=list)


def cell_text(cell: Any) -> str:
    if cell is None or cell != cell:
        return ""
    if isinstance(cell, bool):
        return str(cell).lower()
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else tidy(cell)


def _filled(row: list[str]) -> list[str]:
    return [cell for cell in row if cell.lower() not in MISSING]


def _year_like(cell: str) -> bool:
    return bool(
        re.fullmatch(r"(\d\d?[./]\d\d?[./] ?)?(19|20)\d\d\.?(-\d\d-\d\d( 00:00:00)?)?", cell)
    )


def _only_years(row: list[str]) -> bool:
    numbers = [cell for cell in _filled(row) if looks_numeric(cell)]
    return bool(numbers) and all(map(_year_like, numbers))


def _first_data_row(rows: list[list[str]]) -> int | None:
    width = max(len(_filled(row)) for row in rows)
    numeric: Counter[int] = Counter()
    full = [row for row in rows if len(_filled(row)) > width / 2]
    for row in full[len(full) // 2 :]:
        numeric.update(
            {
                i: 1 if looks_numeric(c) else -1
                for i, c in enumerate(row)
                if c.lower() not in MISSING
            }
        )
    columns = [i for i, votes in numeric.items() if votes > 0]
    for position, row in enumerate(rows):
        cells = _filled([row[i] for i in columns if i < len(row)])
        numbers = sum(map(looks_numeric, cells))
        # Years across the top are headers, though they are numbers.
        if (
            numbers
            and 2 * numbers >= len(cells)
            and len(_filled(row)) > width / 2
            and not _only_years(row)
        ):
            return position
    return None


def find_header(head: list[list[Any]], name: str, header_row: int | None) -> Header:
    rows = [[cell_text(cell) for cell in row] for row in head]
    if not any(map(any, rows)):
        raise InputError(
            f"{name} is empty. Save the table again, with a row of headers and a row for each firm."
        )
    if header_row is not None:
        if header_row > len(rows) or (header_row and not any(rows[header_row - 1])):
            raise InputError(f"data.header_row: row {header_row} of {name} holds no headers.")
        return (
            Header(rows[header_row - 1], header_row) if header_row else _headerless(rows, 0, name)
        )
    first = _first_data_row(rows)
    above = range(len(rows) if first is None else first)
    # The header is the most varied row above the data: titles are sparse, and group names repeat.
    at = max(above, key=lambda i: (len(set(_filled(rows[i]))), -i), default=None)
    if first is not None and (
        at is None or 2 * len(_filled(rows[at])) <= len(_filled(rows[first]))
    ):
        return _headerless(rows, first, name)
    assert at is not None
    header = Header(rows[at], at + 1)
    below = rows[at + 1] if at + 1 < len(rows) else []
    if _are_years_under_items(rows[at], below):
        header = Header(_joined(rows[at], below), at + 2)
    elif at and _are_years_under_items(rows[at - 1], rows[at]):
        header.names, at = _joined(rows[at - 1], rows[at]), at - 1
    elif any(below) and all(_UNIT.fullmatch(plain(cell)) for cell in below):
        header.body += 1
        header.notes.append(f"{name}: row {at + 2} was taken for units and left out.")
        header.names = [
            f"{h} %" if "%" in u and "%" not in h else h
            for h, u in zip(rows[at], below + [""] * len(rows[at]), strict=False)
        ]
    elif (
        _filled(below)
        and _filled(below) == [str(i + 1) for i in range(len(_filled(rows[at])))]
        and len(below) > 3
    ):
        header.body += 1
        header.notes.append(f"{name}: row {at + 2} only numbers the columns and was left out.")
    if any(map(any, rows[:at])):
        header.notes.append(
            f"{name}: the headers are in row {at + 1}; the rows above were left out."
        )
    return header


def _are_years_under_items(upper: list[str], lower: list[str]) -> bool:
    years = [cell for cell in lower if _year_like(cell)]
    return (
        _only_years(lower)
        and len(set(years)) > 1
        and len(years) >= 2 * len(set(years))
        and len(_filled(upper)) > 1
    )


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    names, item = [], ""
    for position, year in enumerate(lower):
        above = upper[position] if position < len(upper) else ""
        item = above or item
        names.append(f"{item} {year}" if _year_like(year) else year or above)
    return names


def _headerless(rows: list[list[str]], first: int, name: str) -> Header:
    # Sparse rows of data just above the first full one still belong to the table.
    while first and len(_filled(rows[first - 1])) > 1 and any(map(looks_numeric, rows[first - 1])):
        first -= 1
    width = max(map(len, rows[first:]))
    note = f"{name} has no headers: its data starts in row {first + 1}, and its columns are column_1 to column_{width}."
    return Header([f"column_{i + 1}" for i in range(width)], first, [note])
