"""Deciding which columns hold numbers, and with which decimal mark."""

import re
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from benchmark.arrays import Floats, Mask
from benchmark.data.files.cells import Cells, Column
from benchmark.data.files.numbers import MARKS, Numbers, missing_texts, read_formatted, read_plain
from benchmark.data.settings import Reading
from benchmark.data.table import Table, number_texts
from benchmark.errors import counted, listed
from benchmark.statements.headers import header_key
from benchmark.statements.synonyms import is_identifier, meaning

_CODE = r"^(0\d+|\d{16,})$"
_PROBE = 2000


def typed_table(cells: Cells, reading: Reading) -> Table:
    missing = missing_texts(reading.missing)
    declared = MARKS.keys() & {reading.decimal, cells.decimal}
    as_text = {header_key(name) for name in reading.text_columns}
    table = Table(
        pd.DataFrame(), [cells.name], np.zeros(len(cells.lines), np.int32), cells.lines, cells.notes
    )
    columns = dict(zip(_distinct(cells.headers, table), cells.columns, strict=True))
    typed: dict[str, Any] = {}
    plain_marks: dict[str, str] = {}
    formatted: dict[str, Numbers] = {}
    for header, column in columns.items():
        if (
            header_key(header) in as_text
            or _holds_ids(header, column)
            or _holds_codes(header, column)
        ):
            typed[header] = _as_text(column)
        elif column.text is None:
            typed[header] = _with_stored(np.nan, column, missing)
        elif (plain := read_plain(column.text, missing)) and (
            not declared or plain[1] in {None, *declared}
        ):
            typed[header] = _with_stored(plain[0], column, missing)
            if plain[1]:
                plain_marks[header] = plain[1]
        elif _could_be_numbers(column, missing):
            formatted[header] = read_formatted(column.text, missing)
        else:
            typed[header] = _as_text(column)

    marks = plain_marks | {
        header: mark for header, numbers in formatted.items() if (mark := _proven_mark(numbers))
    }
    votes = Counter([*marks.values(), *(column.mark for column in columns.values() if column.mark)])
    if len(votes) > 1:
        # Columns disagree, so a quickly read one may hold cells such as 1.234 that now need a second look.
        formatted |= {
            header: read_formatted(columns[header].text, missing) for header in plain_marks
        }
    usual = next(
        iter(declared or (mark for mark in votes if votes[mark] > 0.75 * votes.total())), None
    )
    for header, numbers in formatted.items():
        column = columns[header]
        mark = usual if declared else marks.get(header, usual)
        values = _with_stored(numbers.under[mark or "point"], column, missing)
        unread = numbers.filled & np.isnan(numbers.under[mark or "point"])
        is_numeric = (
            numbers.readable.sum() + _stored_count(column)
            >= (numbers.filled & ~numbers.readable).sum()
        )
        fault = _fault(numbers, unread, mark, settled=mark is not None and mark == usual)
        typed[header] = values if is_numeric and not fault else _as_text(column)
        if is_numeric and fault:
            row = int(fault[0].argmax())
            more = f" ({counted(fault[0].sum(), 'such cell')})" if fault[0].sum() > 1 else ""
            table.problems[header] = (
                f"{table.place(row, header)}: {column.cell(row)!r}{more} {fault[1]}"
            )
        elif is_numeric and numbers.percent:
            table.notes.append(
                f"{cells.name}: percent signs in {header!r} were read as fractions (12% is 0.12)."
            )
    if usual == "comma" and (votes or formatted):
        table.notes.append(f"{cells.name}: read with decimal commas.")
    table.frame = pd.DataFrame({header: typed[header] for header in columns}, copy=False)
    table.decimal, table.missing = usual, missing
    return table


def _fault(
    numbers: Numbers, unread: Mask, mark: str | None, settled: bool
) -> tuple[Mask, str] | None:
    if unread.any():
        other_mark = numbers.readable[unread.argmax()]
        what = (
            f"does not fit the decimal {mark} used elsewhere" if other_mark else "is not a number"
        )
        return unread, (
            f"{what}. Correct the cell, or list its text under data.missing to read it as empty. "
            "If the column is not meant to hold numbers, list it under data.text_columns."
        )
    if not settled and numbers.ambiguous.any():
        return numbers.ambiguous, (
            "could have a decimal or a thousands mark, and the file does not settle which. "
            "Set data.decimal to `point` (1.234 is just over 1) or `comma` (1,234 is just over 1)."
        )
    if numbers.odd_unit is not None and numbers.odd_unit.any():
        return (
            numbers.odd_unit,
            "differs from the column's other cells in its percent sign or currency. Use one unit.",
        )
    return None


def _proven_mark(numbers: Numbers) -> str | None:
    proofs = {mark: int(numbers.proves(mark).sum()) for mark in MARKS}
    best = max(proofs, key=proofs.__getitem__)
    # A few numbers in a column of text prove nothing about the file.
    return best if proofs[best] and 2 * numbers.readable.sum() >= numbers.filled.sum() else None


def _could_be_numbers(column: Column, missing: list[str]) -> bool:
    """Spares a long column of names the thorough reading."""
    sample = column.text.take(
        np.linspace(0, len(column.text) - 1, min(_PROBE, len(column.text))).astype(int)
    )
    numbers = read_formatted(sample, missing)
    return column.stored is not None or bool(numbers.readable.any() or not numbers.filled.any())


def _holds_ids(header: str, column: Column) -> bool:
    """By its header, unless it has decimals: MB is a registration number, but also market-to-book."""
    if not is_identifier(header):
        return False
    cells = [cell for row in range(min(column.length, 50)) if (cell := column.cell(row))]
    return 2 * sum(bool(re.fullmatch(r"-?\d+[.,]\d*[1-9]\d*", cell)) for cell in cells) <= len(
        cells
    )


def _holds_codes(header: str, column: Column) -> bool:
    """Leading zeros and very long digits mark ids, which a number would damage."""
    if column.text is None or meaning(header) not in {None, "sector"}:
        return False
    if not pc.all(pc.match_substring_regex(column.text.slice(0, _PROBE), r"^\s*\d*\s*$")).as_py():
        return False
    text = pc.ascii_trim_whitespace(column.text)
    length = pc.binary_length(text)
    suspect = pc.or_(
        pc.and_(pc.starts_with(text, "0"), pc.greater(length, 1)), pc.greater(length, 15)
    )
    return bool(pc.any(pc.match_substring_regex(text.filter(suspect), _CODE)).as_py())


def _stored_count(column: Column) -> int:
    return 0 if column.stored is None else int((~np.isnan(column.stored)).sum())


def _with_stored(values: Any, column: Column, missing: list[str]) -> Floats:
    if column.stored is not None:
        finite = np.isfinite(column.stored)
        values = column.stored if finite.all() else np.where(finite, column.stored, values)
    # Codes such as -999 that the user declared missing, however they are spelt.
    codes = [
        float(text.replace(",", ".")) for text in missing if re.fullmatch(r"-?\d+([.,]\d+)?", text)
    ]
    return np.where(np.isin(values, codes), np.nan, values) if codes else values


def _as_text(column: Column) -> pd.Series:
    if column.text is None:
        assert column.stored is not None
        return number_texts(column.stored)
    trimmed = pc.utf8_trim(pc.utf8_trim_whitespace(column.text), "\x00\u200b\ufeff")
    text = pd.Series(
        pc.if_else(pc.equal(trimmed, ""), pa.scalar(None, trimmed.type), trimmed), dtype="str"
    )
    if not pc.all(pc.string_is_ascii(trimmed)).as_py():
        text = text.str.normalize("NFC")
    return text if column.stored is None else text.fillna(number_texts(column.stored))


def _distinct(headers: list[str], table: Table) -> list[str]:
    seen: Counter[str] = Counter()
    names = []
    for header in headers:
        seen[header] += 1
        names.append(header if seen[header] == 1 else f"{header} ({seen[header]})")
    for header, count in seen.items():
        if count > 1:
            positions = listed(i + 1 for i, other in enumerate(headers) if other == header)
            table.problems[header] = (
                f"{table.files[0]}: columns {positions} are all headed {header!r}. Rename them."
            )
    return names
