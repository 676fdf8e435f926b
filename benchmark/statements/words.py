"""A header as words: without its numbering, in any order, and without words that add nothing."""

import re
from functools import cache, lru_cache

from benchmark.statements.headers import plain, tidy
from benchmark.statements.languages import in_all_languages

_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")

# What forms put around a title. None of it changes the meaning.
_FURNISHINGS = (
    # Orbis's mark for the latest statement, and AIDA's
    r"last avail\.? (yr|year)$|ultimo anno disp\.?$|ult\.? ano disp\.?$",
    r"(?<=\w)[\s_](fiscal|current)[\s_]year$",
    # "(AOP 110 do 123)", "(0002 + 0003)", "(I+II)", "(r. 02 + r. 33)", "(+/-)"
    r"[(\[]\s*(aop\b[^)\]]*|[^)\]]*(\d{3}|\+)[^)\]]*)[)\]](\s*[>≥=]+\s*0)?",
    r"\baop[\s_]*\d+",
    # The second column of one title, and a variable's code such as (X1)
    r"[(\[][a-z]{0,2}\d{1,2}[)\]]$",
    r"^(x|v|attr)\d{1,2}[\s_.:=)-]+(?=\D)",
    # "A) ", "II. ", "B.II.1. ", "0002 ", "IV "
    r"^((\d+|[ivx]+|[a-z]|lj|nj|dz)[.)]\s*)+(?=\S)",
    r"^(\d+|[ivx]+)[\s_-]+(?=\D)",
    r"^[*+=\s-]+",
)
_FURNISHING_PATTERNS = [re.compile(pattern) for pattern in _FURNISHINGS]
_LETTER_OF_A_SECTION = re.compile(r"^\w (?=\w+ \w+ \w)")
_SIGN_OF_ANOTHER_YEAR = re.compile(r"\bt\s*[-+]\s*\d")


@lru_cache(maxsize=16384)
def words_of(text: str) -> tuple[str, ...]:
    """The words in plain spelling. `TotalAssets` and `total_assets` have two each."""
    spaced = _CAMEL_CASE.sub(" ", tidy(text)).replace("&", " and ")
    spelled = plain(spaced).replace("dj", "d")
    without_apostrophes = re.sub(r"(?<=\w)['’`]s\b", "s", spelled)
    return tuple(re.findall(r"[^\W_]+", without_apostrophes))


def joined(text: str) -> str:
    """The words run together, so that spacing and punctuation do not matter."""
    return "".join(words_of(text))


def word_set(text: str) -> tuple[str, ...]:
    """The words that carry meaning, sorted, so that `Assets, total` equals `Total assets`."""
    return tuple(sorted(_singular(word) for word in words_of(text) if word not in _fillers()))


def without_numbering(header: str) -> str:
    """The title alone: `D) KRATKOROČNE OBVEZE (AOP 110 do 123)` gives `kratkorocne obveze`."""
    if header.isupper():
        # In other headers a single letter may well mean a change or a lag.
        header = _LETTER_OF_A_SECTION.sub("", header)
    title = plain(_CAMEL_CASE.sub(" ", header))
    if _SIGN_OF_ANOTHER_YEAR.search(title):
        return title
    for pattern in _FURNISHING_PATTERNS:
        title = pattern.sub(" ", title).strip() or title
    return title


def _singular(word: str) -> str:
    if len(word) > 4 and word.endswith("ies"):
        return word.removesuffix("ies") + "y"
    if len(word) > 3 and not word.endswith("ss"):
        return word.removesuffix("s")
    return word


@cache
def _fillers() -> frozenset[str]:
    return frozenset(in_all_languages("fillers", joined))
