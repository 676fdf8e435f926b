"""Whether a header or a cell speaks of failed firms or of sound ones."""

import re
from enum import Enum
from functools import cache

from benchmark.statements.languages import outcome_words
from benchmark.statements.words import words_of


class Sense(Enum):
    """What some words say about a firm."""

    FAILED = "failed"
    SOUND = "sound"

    @property
    def opposite(self) -> "Sense":
        return Sense.SOUND if self is Sense.FAILED else Sense.FAILED


# Whole words, which as beginnings of words would match too much.
_SHORT_WORDS = {
    "bad": Sense.FAILED,
    "dead": Sense.FAILED,
    "bust": Sense.FAILED,
    "good": Sense.SOUND,
    "safe": Sense.SOUND,
    "normal": Sense.SOUND,
    "live": Sense.SOUND,
}
# These begin like a word for an outcome, but mean activity, assets, liquidity or competition.
_FALSE_FRIENDS = re.compile(
    r"a[ck]t?tivi[td]|attivit|aktivnost|aktiva\b|activos|actifs|likvida?n|konkuren|solvency"
)
# Words that a header adds to a word for the outcome without changing the subject.
_ABOUT_THE_OUTCOME = re.compile(
    r"is|has|had|was|will|went|did|ever|still|in|into|u|v|je|the|a|of|or|and|firm|company|business"
    r"|corporate|financial|financially|flag|dummy|indicator|ind|binary|status|state|label|class"
    r"|target|event|outcome|next|within|after|years?|months?|t|y|n|yes|filed|filing|code|\w?\d+\w*"
)
_LEGEND_ENTRY = re.compile(r"(?<![\w.])(-?\d)\s*(?:=|:|-|–|\bif\b)\s*([^\W\d][^,;/=)\]\d]*)")


def sense_of(text: str) -> Sense | None:
    """What the words say, with any negation. `Active (insolvency proceedings)` has failed."""
    words = _words(text)
    senses = set()
    for position in range(len(words)):
        sense = _sense_at(words, position)
        if sense is not None:
            senses.add(sense.opposite if _is_negated(words, position) else sense)
    if Sense.FAILED in senses:
        return Sense.FAILED
    return Sense.SOUND if senses else None


def speaks_only_of_outcome(header: str) -> bool:
    """True of `is_bankrupt` and `Financial distress`, but not of `Default interest`."""
    words = _words(header)
    if words in _phrases():
        return True
    for position, word in enumerate(words):
        is_neutral = word in outcome_words().negations or _ABOUT_THE_OUTCOME.fullmatch(word)
        if not is_neutral and _sense_at(words, position) is None:
            return False
    return sense_of(header) is not None


def legend_of(header: str) -> dict[str, str]:
    """The codes that a header explains, as in `Status (1 = bankrupt, 2 = active)`."""
    return {code: words.strip() for code, words in _LEGEND_ENTRY.findall(header)}


def _words(text: str) -> tuple[str, ...]:
    """`bankrupt1` has two words. A common misspelling is put right."""
    spaced = re.sub(r"(?<=[^\W\d]{4})(?=\d)", " ", text)
    spaced = re.sub(r"(?i)\bno[._ ]+of(?![a-z])", "number of", spaced)
    return tuple(word.replace("bancr", "bankr") for word in words_of(spaced))


@cache
def _phrases() -> set[tuple[str, ...]]:
    known = outcome_words()
    return {tuple(stem.split()) for stem in (*known.failed, *known.sound) if " " in stem}


def _sense_at(words: tuple[str, ...], position: int) -> Sense | None:
    """The sense of one word, with a negation that is written as part of it (`nonbankrupt`)."""
    rest = " ".join(words[position:])
    if sense := _SHORT_WORDS.get(words[position]) or _sense_of_start(rest):
        return sense
    for prefix in ("is", *outcome_words().negations):
        if not rest.startswith(prefix):
            continue
        if sense := _sense_of_start(rest.removeprefix(prefix)):
            return sense if prefix == "is" else sense.opposite
    return None


def _sense_of_start(text: str) -> Sense | None:
    known = outcome_words()
    if _FALSE_FRIENDS.match(text):
        return None
    if text.startswith(known.failed):
        return Sense.FAILED
    if text.startswith(known.sound):
        return Sense.SOUND
    return None


def _is_negated(words: tuple[str, ...], position: int) -> bool:
    """`not bankrupt`, but also `not in default` and `nije u stečaju`."""
    for word in reversed(words[:position]):
        if word in outcome_words().negations:
            return True
        if not _ABOUT_THE_OUTCOME.fullmatch(word):
            return False
    return False
