"""The scores that a `models` list can name: the catalogue's, and the user's own formulas."""

from benchmark.errors import InputError
from benchmark.evaluation.entries.items import ENSEMBLE, Item
from benchmark.learners.registry import LEARNERS
from benchmark.scores.catalogue import CATALOGUE, find_score
from benchmark.scores.formula import Formula
from benchmark.scores.record import Score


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
    if item.key in {*CATALOGUE, *LEARNERS, ENSEMBLE}:
        raise InputError(f"{item.place}: this name is taken. Give your formula a name of its own.")
