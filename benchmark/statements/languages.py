"""What each language calls the items, ratios and roles. A language is one file in language_files."""

from dataclasses import dataclass
from functools import cache

from pydantic import BaseModel, ConfigDict

from benchmark.statements.data_files import CommaList, read_folder
from benchmark.statements.headers import plain


class Language(BaseModel):
    """One file of language_files."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    title: str
    # Whether the main names were checked against statements or programs that read them.
    confirmed: bool
    # Each item, ratio, other line or role with its names, the best first.
    names: dict[str, CommaList]
    # Words that a header may add or leave out without changing its meaning.
    fillers: CommaList = ()
    # Words that stand for the stroke in a ratio, as in "sales to assets".
    ratio_words: CommaList = ()
    # The beginnings of words that make a figure another one: its change, its mean, last year's.
    changes: CommaList = ()
    # The beginnings of words that describe an outcome, and the words that reverse them.
    failed: CommaList = ()
    sound: CommaList = ()
    negations: CommaList = ()


@dataclass(frozen=True)
class OutcomeWords:
    """The words for an outcome in all languages, as `plain` spells them."""

    failed: tuple[str, ...]
    sound: tuple[str, ...]
    negations: tuple[str, ...]


@cache
def languages() -> dict[str, Language]:
    contents = read_folder("language_files")
    return {name: Language.model_validate(content) for name, content in contents.items()}


@cache
def change_words() -> tuple[str, ...]:
    words: list[str] = []
    for language in languages().values():
        words.extend(map(plain, language.changes))
    return tuple(words)


@cache
def outcome_words() -> OutcomeWords:
    failed: set[str] = set()
    sound: set[str] = set()
    negations: set[str] = set()
    for language in languages().values():
        failed.update(map(plain, language.failed))
        sound.update(map(plain, language.sound))
        negations.update(map(plain, language.negations))
    return OutcomeWords(tuple(sorted(failed)), tuple(sorted(sound)), tuple(sorted(negations)))
