"""The largest table that is read, and unpacking a file within those limits."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from pathlib import Path
from typing import IO

from benchmark.errors import InputError, listed

MAX_ROWS = 20_000_000
MAX_COLUMNS = 2_000
MAX_BYTES = 16 * 2**30
# Tables of figures pack at most some 20 to 1.
MAX_PACKING = 200
# Small files get no test of their packing, since they can do no harm.
HARMLESS_BYTES = 128 * 2**20
CHUNK_BYTES = 2**24
ZIP_SIGNATURE = b"PK\x03\x04"
# The level of compression, and then the mark of a block or of an empty stream's end.
_BZIP2_START = re.compile(rb"BZh\d(1AY&SY|\x17rE8P\x90)")
_SIGNATURE_BYTES = 10


# Sizes past which a file is refused at once, rather than after memory runs out.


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


def check_size(path: Path, unpacked: int, harmless: int | None = None) -> None:
    """Refuse a file that unpacks to this many bytes, if that is too many for a table."""
    plausible = max(harmless or HARMLESS_BYTES, MAX_PACKING * path.stat().st_size)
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


def check_archive(path: Path) -> None:
    """Refuse a zipped file that unpacks to too much."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            check_size(path, sum(member.file_size for member in archive.infolist()))


# The bytes of a text file that may be compressed, read within the limits.


def unpacked_bytes(path: Path) -> bytes:
    """A text file's content. Its first bytes tell whether it is compressed, and how."""
    with path.open("rb") as file:
        start = file.read(_SIGNATURE_BYTES)
    if start.startswith(ZIP_SIGNATURE):
        return _read_only_member(path)
    if stream := open_if_compressed(path, start):
        return _read_within_limits(path, stream)

    check_size(path, path.stat().st_size)
    content = path.read_bytes()
    check_line_count(path.name, content)
    return content


def open_if_compressed(path: Path, start: bytes) -> io.BufferedIOBase | None:
    """The unpacked content, if the file's first bytes are those of gzip, bzip2 or xz."""
    if start.startswith(b"\x1f\x8b"):
        return gzip.open(path)
    if _BZIP2_START.match(start):
        return bz2.open(path)
    if start.startswith(b"\xfd7zXZ"):
        return lzma.open(path)
    return None


def _read_only_member(path: Path) -> bytes:
    with zipfile.ZipFile(path) as archive:
        members = users_files(archive)
        if len(members) != 1:
            raise InputError(f"{path.name} holds {listed(members)}. Unpack it and name one.")
        check_size(path, archive.getinfo(members[0]).file_size)
        return _read_within_limits(path, archive.open(members[0]))


def users_files(archive: zipfile.ZipFile) -> list[str]:
    """The members that are files, without the folder that macOS adds to every archive."""
    files = [name for name in archive.namelist() if not name.endswith("/")]
    return [name for name in files if not name.startswith("__MACOSX")]


def _read_within_limits(path: Path, stream: IO[bytes] | io.BufferedIOBase) -> bytes:
    """Read piece by piece, since a packed file does not say truly how large it is."""
    content = io.BytesIO()
    lines = 0
    with stream:
        while chunk := stream.read(CHUNK_BYTES):
            content.write(chunk)
            lines += chunk.count(b"\n")
            check_size(path, content.tell())
            check_shape(path.name, rows=lines - 1, columns=0)
    return content.getvalue()
