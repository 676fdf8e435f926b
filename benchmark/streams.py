"""Printing where the encoding cannot show every character.

On Windows, output that goes to a file or another program is in a code page such as cp1252, which
has no `č`. A firm's name is no reason to fail. The caller's own streams are left as they are.
"""

from typing import IO


def printable(text: str, stream: IO[str]) -> str:
    """The text, with `?` for each character that the stream cannot take."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return text.encode(encoding, errors="replace").decode(encoding)


class ForgivingStream:
    """Stands in for a text stream, and writes only what is printable there."""

    def __init__(self, stream: IO[str]) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        return self._stream.write(printable(text, self._stream))

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)
