"""From the `models` list to its entries, step by step."""

from collections.abc import Sequence

from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries.ensembles import ensemble_entry, members_of
from benchmark.evaluation.entries.entry import Entry
from benchmark.evaluation.entries.items import DEFAULT_MODELS, ENSEMBLE, GROUPS, Item, read_items
from benchmark.evaluation.entries.known_scores import KnownScores
from benchmark.evaluation.entries.ladder import Ladder
from benchmark.evaluation.entries.learners import learner_entry, restrict_to_ratios
from benchmark.evaluation.entries.names import tell_apart, without_repeats
from benchmark.evaluation.entries.scores import adjusted_score, score_entry
from benchmark.learners.imported import IMPORTED
from benchmark.learners.learner import Learner
from benchmark.learners.registry import LEARNERS
from benchmark.results.enums import Family
from benchmark.scores.catalogue import CATALOGUE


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
    if item.key in LEARNERS:
        return [_from_learner(item, LEARNERS[item.key], scores)]
    if "classifier" in item.options:
        return [_from_learner(item, IMPORTED, scores)]

    advice = nearest(item.key, [*CATALOGUE, *LEARNERS, ENSEMBLE, *GROUPS])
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
