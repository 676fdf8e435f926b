"""A name of its own for each entry."""

import re
from collections import Counter

from benchmark.errors import InputError
from benchmark.evaluation.entries.entry import Entry


def without_repeats(entries: list[Entry]) -> list[Entry]:
    """A ladder may repeat a rung that is also listed by itself."""
    kept: list[Entry] = []
    for entry in entries:
        if not any(_is_repeat(entry, earlier) for earlier in kept):
            kept.append(entry)
    return kept


def tell_apart(entries: list[Entry]) -> None:
    """Put the options of one model's variants into their names."""
    shared = _shared_names(entries)
    for entry in entries:
        if entry.name in shared and entry.given:
            entry.variant_title = _title_with_options(entry)
            entry.name = _name_with_options(entry)

    if still_shared := _shared_names(entries):
        raise InputError(
            f"models: {still_shared[0]!r} is listed twice. "
            "Tell the two apart with the option `name`."
        )


def _is_repeat(entry: Entry, earlier: Entry) -> bool:
    if entry.name != earlier.name or entry.given != earlier.given:
        return False
    # A formula's weights are not among the options in `given`.
    if entry.score and entry.score.is_users:
        return entry.score == earlier.score
    return True


def _shared_names(entries: list[Entry]) -> list[str]:
    counts = Counter(entry.name for entry in entries)
    return [name for name, count in counts.items() if count > 1]


def _name_with_options(entry: Entry) -> str:
    words = [entry.name]
    for key, value in entry.given.items():
        words.append(_option_word(key, value))
    without_punctuation = re.sub(r"[^\w.]+", "_", "_".join(words))
    return without_punctuation.strip("_")


def _title_with_options(entry: Entry) -> str:
    words = [_option_word(key, value) for key, value in entry.given.items()]
    options = re.sub(r"[_{}\[\]':\s]+", " ", ", ".join(words))
    return f"{entry.short_title} ({options.strip()})"


def _option_word(key: str, value: object) -> str:
    if key == "tune":
        return "tuned"
    if isinstance(value, str):
        return value
    if value is True:
        return key
    return f"{key}_{value}"
