"""The bytes of a text file that may be compressed, read within the limits."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from pathlib import Path
from typing import IO

from benchmark.data.files.limits import CHUNK_BYTES, check_line_count, check_shape, check_size
from benchmark.errors import InputError, listed

ZIP_SIGNATURE = b"PK\x03\x04"
# The level of compression, and then the mark of a block or of an empty stream's end.
_BZIP2_START = re.compile(rb"BZh\d(1AY&SY|\x17rE8P\x90)")
_SIGNATURE_BYTES = 10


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
