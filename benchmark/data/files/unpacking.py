"""The bytes of a text file that may be compressed, read within the limits."""

import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path
from typing import IO

from benchmark.data.files.limits import CHUNK_BYTES, check_line_count, check_shape, check_size
from benchmark.errors import InputError, listed


def unpacked_bytes(path: Path) -> bytes:
    """A text file's content. Its first bytes tell whether it is compressed, and how."""
    with path.open("rb") as file:
        start = file.read(8)
    if start.startswith(b"PK\x03\x04"):
        return _read_only_member(path)
    if start.startswith(b"\x1f\x8b"):
        return _read_within_limits(path, gzip.open(path))
    if start.startswith(b"BZh9") or path.suffix.lower() == ".bz2":
        return _read_within_limits(path, bz2.open(path))
    if start.startswith(b"\xfd7zXZ"):
        return _read_within_limits(path, lzma.open(path))

    check_size(path, path.stat().st_size)
    content = path.read_bytes()
    check_line_count(path.name, content)
    return content


def _read_only_member(path: Path) -> bytes:
    with zipfile.ZipFile(path) as archive:
        members = list(filter(_is_users_file, archive.infolist()))
        if len(members) != 1:
            names = listed(member.filename for member in members)
            raise InputError(f"{path.name} holds {names}. Unpack it and name one.")
        check_size(path, members[0].file_size)
        return _read_within_limits(path, archive.open(members[0]))


def _is_users_file(member: zipfile.ZipInfo) -> bool:
    """macOS adds a folder of its own to every archive."""
    return not member.is_dir() and not member.filename.startswith("__MACOSX")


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
