"""Finding a column by name, whatever its letter case, spacing, script or diacritics."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable

from benchmark.errors import InputError, listed, nearest

_LATIN = "a b v g d d e z z i j k l lj m n nj o p r s t c u f h c c dz s d l".split()  # noqa: SIM905
_TRANSLITERATION = str.maketrans(dict(zip("абвгдђежзијклљмнњопрстћуфхцчџшđł", _LATIN, strict=True)))


def tidy(text: object) -> str:
    """Text with single spaces, composed accents and no invisible characters."""
    return " ".join(
        re.sub("[\ufeff\u200b\x00]", "", unicodedata.normalize("NFC", str(text))).split()
    )


def plain(text: object) -> str:
    """Lower-case Latin text without diacritics, so that 'Стечај', 'stečaj' and 'STECAJ' are one word."""
    letters = unicodedata.normalize("NFKD", tidy(text).casefold().translate(_TRANSLITERATION))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def header_key(header: object) -> str:
    return re.sub(r"[\s_]+", "", plain(header))


class Headers:
    def __init__(self, headers: Iterable[str]) -> None:
        self.all = list(headers)
        self._by_key = defaultdict(list)
        for header in self.all:
            self._by_key[header_key(header)].append(header)

    def find(self, name: str) -> str | None:
        matches = self._by_key.get(header_key(name), [])
        if tidy(name) in matches:
            return tidy(name)
        if len(matches) > 1:
            raise InputError(
                f"{name!r} could be any of the columns {listed(map(repr, matches))}. Rename all but one."
            )
        return matches[0] if matches else None

    def require(self, name: str, place: str) -> str:
        header = self.find(name)
        if header is None:
            raise InputError(f"{place}: there is no column {name!r}. {nearest(name, self.all)}")
        return header
