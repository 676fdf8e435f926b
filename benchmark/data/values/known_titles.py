"""The items that a set of titles names, remembered, since a folder's forms repeat their titles."""

from collections.abc import Iterable
from functools import lru_cache

from benchmark.statements.matching import named_items


def items_in(titles: Iterable[str]) -> frozenset[str]:
    return _items_in(frozenset(titles))


@lru_cache(maxsize=512)
def _items_in(titles: frozenset[str]) -> frozenset[str]:
    return frozenset(named_items(sorted(titles)))
