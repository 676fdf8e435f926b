"""Sizes past which a file is refused at once, rather than after memory runs out."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from pathlib import Path
from typing import Any

from benchmark.errors import InputError, listed

MAX_ROWS = 20_000_000
MAX_COLUMNS = 2_000
MAX_BYTES = 16 * 2**30
# Tables of figures pack at most some 20 to 1. Small files get no ratio test, since they can do no harm.
MAX_PACKING = 200
HARMLESS_BYTES = 128 * 2**20
_CHUNK = 2**24
_OPENERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh9": bz2.open, b"\xfd7zXZ": lzma.open}


def check_shape(name: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"{name} has more than {MAX_ROWS:,} rows, which is the limit. Use a sample or fewer years."
        )
    if columns > MAX_COLUMNS:
        raise InputError(
            f"{name} has {columns:,} columns; the limit is {MAX_COLUMNS:,}. Remove those not needed."
        )


def check_size(path: Path, unpacked: int) -> None:
    if unpacked > min(MAX_BYTES, max(HARMLESS_BYTES, MAX_PACKING * path.stat().st_size)):
        raise InputError(
            f"{path.name} unpacks to at least {unpacked / 2**20:,.0f} MiB. The limits are {MAX_BYTES // 2**30} GiB and "
            f"{MAX_PACKING} times the size of the file. If it really is a table, unpack or split it."
        )


def check_workbook(path: Path) -> None:
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        check_size(path, sum(member.file_size for member in archive.infolist()))
        for name in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            # One value in a far corner makes the reader allocate the whole rectangle.
            with archive.open(name) as sheet:
                while chunk := sheet.read(_CHUNK):
                    for letters in set(re.findall(rb'<c r="([A-Z]{3})\d+"[^>/]*>', chunk)):
                        check_shape(path.name, 0, column_number(letters.decode()))


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters)))


def unpacked_bytes(path: Path) -> bytes:
    """A text file's content, unpacked if it is compressed."""
    with path.open("rb") as file:
        start = file.read(8)
    if start.startswith(b"PK\x03\x04"):
        with zipfile.ZipFile(path) as archive:
            members = [
                m
                for m in archive.infolist()
                if not m.is_dir() and not m.filename.startswith("__MACOSX")
            ]
            if len(members) != 1:
                raise InputError(
                    f"{path.name} holds {listed(m.filename for m in members)}. Unpack it and name one."
                )
            check_size(path, members[0].file_size)
            return _read_limited(path, archive.open(members[0]))
    for magic, opener in _OPENERS.items():
        if start.startswith(magic) or (opener is bz2.open and path.suffix.lower() == ".bz2"):
            return _read_limited(path, opener(path))
    check_size(path, path.stat().st_size)
    content = path.read_bytes()
    # Counting every line takes time, so it is done only if the first lines suggest that there may be too many.
    if content.count(b"\n", 0, 2**20) * (1 + len(content) // 2**20) > MAX_ROWS / 4:
        check_shape(path.name, content.count(b"\n") - 1, 0)
    return content


def _read_limited(path: Path, stream: Any) -> bytes:
    content, lines = io.BytesIO(), 0
    with stream:
        while chunk := stream.read(_CHUNK):
            content.write(chunk)
            lines += chunk.count(b"\n")
            check_size(path, content.tell())
            check_shape(path.name, lines - 1, 0)
    return content.getvalue()
