"""Sizes past which a file is refused at once, rather than after memory runs out."""

import re
import zipfile
from pathlib import Path
from typing import IO

from benchmark.errors import InputError

MAX_ROWS = 20_000_000
MAX_COLUMNS = 2_000
MAX_BYTES = 16 * 2**30
# Tables of figures pack at most some 20 to 1.
MAX_PACKING = 200
# Small files get no test of their packing, since they can do no harm.
HARMLESS_BYTES = 128 * 2**20
CHUNK_BYTES = 2**24

_SHEET_FILE = re.compile(r"xl/worksheets/[^/]+\.xml")
# A cell with a value, in a column that takes three letters to name.
_FAR_CELL = re.compile(rb'<c r="([A-Z]{3})\d+"[^>/]*>')


def check_shape(name: str, rows: int, columns: int) -> None:
    """Refuse a table with too many rows or columns."""
    if rows > MAX_ROWS:
        raise InputError(
            f"{name} has more than {MAX_ROWS:,} rows, which is the limit. "
            "Use a sample or fewer years."
        )
    if columns > MAX_COLUMNS:
        raise InputError(
            f"{name} has {columns:,} columns; the limit is {MAX_COLUMNS:,}. "
            "Remove those not needed."
        )


def check_size(path: Path, unpacked: int) -> None:
    """Refuse a file that unpacks to this many bytes, if that is too many for a table."""
    plausible = max(HARMLESS_BYTES, MAX_PACKING * path.stat().st_size)
    if unpacked > min(MAX_BYTES, plausible):
        raise InputError(
            f"{path.name} unpacks to at least {unpacked / 2**20:,.0f} MiB. The limits are "
            f"{MAX_BYTES // 2**30} GiB and {MAX_PACKING} times the size of the file. "
            "If it really is a table, unpack or split it."
        )


def check_line_count(name: str, content: bytes) -> None:
    """Refuse a text with too many lines."""
    # Counting takes time, so it is done only if the first MiB suggests that there may be too many.
    mebibytes = 1 + len(content) // 2**20
    estimate = content.count(b"\n", 0, 2**20) * mebibytes
    if estimate > MAX_ROWS / 4:
        check_shape(name, rows=content.count(b"\n") - 1, columns=0)


def check_workbook(path: Path) -> None:
    """Refuse a zipped file that unpacks to too much, or that has a sheet with too many columns."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        check_size(path, sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            if _SHEET_FILE.fullmatch(name):
                with archive.open(name) as sheet:
                    _check_far_cells(path.name, sheet)


def _check_far_cells(name: str, sheet: IO[bytes]) -> None:
    """One value in a far corner makes the reader allocate the whole rectangle."""
    while chunk := sheet.read(CHUNK_BYTES):
        for letters in set(_FAR_CELL.findall(chunk)):
            check_shape(name, rows=0, columns=column_number(letters.decode()))


def column_number(letters: str) -> int:
    """A spreadsheet column's position: A is 1, and AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number
