"""Finding a column by name, whatever its letter case, spacing, script or diacritics."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterable
from functools import lru_cache

from benchmark.errors import InputError, listed, nearest

# Serbian Cyrillic, and the two Latin letters that Unicode does not split into a letter and a mark.
# Saved models store their categories in this spelling, so the table must not change.
_LETTERS = "абвгдђежзијклљмнњопрстћуфхцчџшđł"
_SPELLINGS = "a b v g d d e z z i j k l lj m n nj o p r s t c u f h c c dz s d l"
_TRANSLITERATION = str.maketrans(dict(zip(_LETTERS, _SPELLINGS.split(), strict=True)))
_INVISIBLE = re.compile("[\ufeff\u200b\x00]")


def tidy(text: object) -> str:
    """Text with single spaces, composed accents and no invisible characters."""
    composed = unicodedata.normalize("NFC", str(text))
    return " ".join(_INVISIBLE.sub("", composed).split())


def plain(text: object) -> str:
    """Lower-case Latin text without diacritics: 'Стечај', 'stečaj' and 'STECAJ' are one word."""
    latin = tidy(text).casefold().translate(_TRANSLITERATION)
    if latin.isascii():
        return latin
    letters_and_marks = unicodedata.normalize("NFKD", latin)
    return "".join(sign for sign in letters_and_marks if not unicodedata.combining(sign))


@lru_cache(maxsize=10_000, typed=True)
def header_key(header: Hashable) -> str:
    """What two spellings of one header have in common."""
    return re.sub(r"[\s_]+", "", plain(header))


class Headers:
    """A table's headers, to be looked up as users type them."""

    def __init__(self, headers: Iterable[str]) -> None:
        self.all = list(headers)
        self._by_key = defaultdict(list)
        for header in self.all:
            self._by_key[header_key(header)].append(header)

    def spelled_like(self, name: str) -> list[str]:
        return self._by_key.get(header_key(name), [])

    def find(self, name: str) -> str | None:
        matches = self.spelled_like(name)
        if tidy(name) in matches:
            return tidy(name)
        if len(matches) > 1:
            columns = listed(map(repr, matches))
            raise InputError(f"{name!r} could be any of the columns {columns}. Rename all but one.")
        return next(iter(matches), None)

    def require(self, name: str, place: str) -> str:
        header = self.find(name)
        if header is None:
            raise InputError(f"{place}: there is no column {name!r}. {nearest(name, self.all)}")
        return header
