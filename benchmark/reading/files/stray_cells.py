"""Finding a value far outside a sheet's table, before the sheet is loaded.

calamine allocates the whole rectangle from A1 to that cell, which can take many GB.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

from benchmark.errors import InputError, counted
from benchmark.reading.files.limits import CHUNK_BYTES, check_shape
from benchmark.reading.files.xlsx_details import (
    ODS_CONTENT,
    ODS_TABLE,
    column_number,
    is_xlsx,
    sheet_file,
)

# A smaller rectangle is read in a moment, however empty it is.
_HARMLESS_CELLS = 2_000_000
_MOST_CELLS_FOR_A_VALUE = 20
# An export with a column for every XBRL tag is real, and far emptier. It may be up to this large.
_SPARSE_CELLS = 20_000_000
_MOST_SPARSE_CELLS_FOR_A_VALUE = 200
# The opening tag of a cell that holds something, with its column and its row.
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>(?!</)""")
# The last row and column of some filled cells, counted from 1, and how many they are.
_Block = tuple[int, int, int]


def check_ods(path: Path) -> None:
    """Every sheet, since calamine loads them all when it opens such a file."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        if ODS_CONTENT not in archive.namelist():
            return
        with archive.open(ODS_CONTENT) as content:
            for sheet, of_sheet in groupby(_ods_blocks(content), key=itemgetter(0)):
                _require_compact(path, sheet, map(itemgetter(1), of_sheet))


def check_xlsx(path: Path, sheet: str) -> None:
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        if is_xlsx(archive):
            with archive.open(sheet_file(archive, sheet)) as content:
                _require_compact(path, sheet, _xlsx_blocks(content))


def check_loaded(path: Path, sheet: str, rows: list[list[Any]]) -> None:
    """For the binary formats. `rows` start at A1."""
    if rows and len(rows) * len(rows[0]) > _HARMLESS_CELLS:
        _require_compact(path, sheet, _row_blocks(rows))


def _require_compact(path: Path, sheet: str, blocks: Iterable[_Block]) -> None:
    lowest = rightmost = (0, 0)
    filled = 0
    for row, column, count in blocks:
        filled += count
        if row >= lowest[0]:
            lowest = (row, column)
        if column > rightmost[1]:
            rightmost = (row, column)
    rows, columns = lowest[0], rightmost[1]
    if_sparse = min(_SPARSE_CELLS, _MOST_SPARSE_CELLS_FOR_A_VALUE * filled)
    if rows * columns > max(_HARMLESS_CELLS, if_sparse, _MOST_CELLS_FOR_A_VALUE * filled):
        reach = f"down to cell {_address(*lowest)}"
        if rightmost != lowest:
            reach += f" and across to cell {_address(*rightmost)}"
        raise InputError(
            f"{path.name} (sheet {sheet!r}) has only {counted(filled, 'value')}, but they reach "
            f"{reach}. Delete what lies outside the table. In Excel, Ctrl+G takes you to a cell."
        )
    check_shape(f"{path.name} (sheet {sheet!r}, cell {_address(*rightmost)})", rows, columns)


def _address(row: int, column: int) -> str:
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


def _xlsx_blocks(content: IO[bytes]) -> Iterator[_Block]:
    rest = b""
    while chunk := content.read(CHUNK_BYTES):
        # Only whole rows, so that no cell is cut in two.
        whole_rows, _, rest = (rest + chunk).rpartition(b"row>")
        cells = _FILLED_CELL.findall(whole_rows)
        if not cells:
            continue
        rightmost = max(cells, key=lambda cell: (len(cell[0]), cell[0]))
        lowest = max(reversed(cells), key=lambda cell: int(cell[1]))
        yield int(rightmost[1]), column_number(rightmost[0].decode()), 0
        yield int(lowest[1]), column_number(lowest[0].decode()), len(cells)


def _ods_blocks(content: IO[bytes]) -> Iterator[tuple[str, _Block]]:
    """With their sheets. A repeated value counts once, as a few bytes can repeat it endlessly."""
    sheet = ""
    row = 0
    for event, element in ElementTree.iterparse(content, ("start", "end")):
        if event == "start" and element.tag == f"{ODS_TABLE}table":
            sheet = element.get(f"{ODS_TABLE}name", "")
            row = 0
        if event != "end" or element.tag != f"{ODS_TABLE}table-row":
            continue
        row += int(element.get(f"{ODS_TABLE}number-rows-repeated", "1"))
        column = 0
        for cell in element:
            column += int(cell.get(f"{ODS_TABLE}number-columns-repeated", "1"))
            if any(key.endswith("}value-type") for key in cell.attrib):
                yield sheet, (row, column, 1)
        element.clear()


def _row_blocks(rows: list[list[Any]]) -> Iterator[_Block]:
    for number, row in enumerate(rows, start=1):
        if filled := len(row) - row.count(""):
            last = next(place for place in range(len(row), 0, -1) if row[place - 1] != "")
            yield number, last, filled
