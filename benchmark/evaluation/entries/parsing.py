"""From the `models` list to its entries, step by step."""

import re
from collections import Counter
from collections.abc import Sequence

from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries.entry import Entry
from benchmark.evaluation.entries.learner_entries import (
    ensemble_entry,
    learner_entry,
    members_of,
    restrict_to_ratios,
)
from benchmark.evaluation.entries.model_list import (
    DEFAULT_MODELS,
    ENSEMBLE,
    GROUPS,
    Item,
    read_items,
)
from benchmark.evaluation.entries.score_entries import Ladder, adjusted_score, score_entry
from benchmark.learners.all_learners import DEFAULT_LEARNERS, LEARNERS
from benchmark.learners.imported import IMPORTED
from benchmark.learners.learner import Learner
from benchmark.learners.scorecard import SCORECARD
from benchmark.results.enums import Family
from benchmark.scores.catalogue import CATALOGUE, EVERY_FORMULA, find_score
from benchmark.scores.formula import Formula
from benchmark.scores.score_record import Score

# The scores that a `models` list can name: the catalogue's, and the user's own formulas.


class KnownScores:
    """Finds the score behind a key. One key may hold several formulas, each with a `name`."""

    def __init__(self, items: list[Item]) -> None:
        self._formulas: dict[str, list[Formula]] = {}
        for item in items:
            if item.formula is None:
                continue
            _require_free_key(item)
            under_key = self._formulas.setdefault(item.key, [])
            if item.formula not in under_key:
                under_key.append(item.formula)

    def __contains__(self, key: str) -> bool:
        return key in CATALOGUE or key in self._formulas

    def of_item(self, item: Item) -> Score:
        """The formula that the item spells out, or else the score that its key names."""
        if item.formula is None:
            return self.named(item.key, item.place)
        shares_its_key = len(self._formulas[item.key]) > 1
        if shares_its_key and item.name:
            return item.formula.as_score(item.name)
        return item.formula.as_score(item.key)

    def named(self, key: str, place: str) -> Score:
        if key in self._formulas:
            return self._only_formula(key, place)
        try:
            return find_score(key)
        except InputError as error:
            # Only a learner's `inputs` can name something that is not a score.
            raise InputError(
                f"{place}: {error} For columns or ratios, give a list: [{key}]."
            ) from None

    def _only_formula(self, key: str, place: str) -> Score:
        formulas = self._formulas[key]
        if len(formulas) > 1:
            raise InputError(
                f"{place}: several formulas are listed under {key!r}, so it is not clear which "
                "one is meant. Give each formula a key of its own."
            )
        return formulas[0].as_score(key)


def _require_free_key(item: Item) -> None:
    # A config from before a model was added may use that model's name for one of its own.
    if item.key in {*CATALOGUE, *DEFAULT_LEARNERS, SCORECARD.name, ENSEMBLE}:
        raise InputError(f"{item.place}: this name is taken. Give your formula a name of its own.")


def parse_models(models: Sequence[object] | None) -> list[Entry]:
    """The entries of a config's `models`, or the default ones if it has no such list."""
    if models is None:
        models = DEFAULT_MODELS
    items = []
    for model in models:
        items += read_items(model)

    scores = KnownScores(items)
    entries = []
    for item in items:
        entries += _entries_of(item, scores)

    entries = without_repeats(entries)
    tell_apart(entries)
    for entry in entries:
        if entry.family is Family.ENSEMBLE:
            entry.members = members_of(entry, entries)
    return entries


def _entries_of(item: Item, scores: KnownScores) -> list[Entry]:
    if item.key in scores:
        return _from_score(item, scores)
    if item.key == ENSEMBLE:
        return [ensemble_entry(item)]
    if "classifier" in item.options:
        return [_from_learner(item, IMPORTED, scores)]
    if item.key in LEARNERS:
        return [_from_learner(item, LEARNERS[item.key], scores)]
    if item.key in EVERY_FORMULA:
        return _from_score(item, scores)

    advice = nearest(item.key, [*EVERY_FORMULA, *LEARNERS, ENSEMBLE, *GROUPS])
    raise InputError(f"models: there is no model {item.key!r}. {advice} See `insolbench models`.")


def _from_score(item: Item, scores: KnownScores) -> list[Entry]:
    score = adjusted_score(item, scores.of_item(item))
    if item.options.get("ladder"):
        return Ladder(item, score).rungs()
    return [score_entry(item, score)]


def _from_learner(item: Item, learner: Learner, scores: KnownScores) -> Entry:
    entry = learner_entry(item, learner)
    # One word names a score, whereas a list names columns or ratios.
    if isinstance(entry.options.inputs, str):
        score_key = entry.options.inputs
        score = scores.named(score_key, f"{item.place}.inputs")
        restrict_to_ratios(entry, score, ladder=score_key)
        entry.name = item.name or f"{item.key}_on_{score_key}"
    return entry


# A name of its own for each entry.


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
