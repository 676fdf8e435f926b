"""Rows that repeat another row of their class with small changes: noise, rounding or an edit."""

import numpy as np

from benchmark.arrays import Floats, Ints, Mask
from benchmark.data.copies.figures import FEWEST_COLUMNS, Figures
from benchmark.data.copies.links import Links, merged_links
from benchmark.data.copies.neighbours import blocks_of, distances, nearest_positions, search_blocks

_CANDIDATES = 6
# Two values are close if they differ by at most this share of their size, or by rounding.
_CLOSE = 0.08
_LEAST_SHARE_OF_COLUMNS = 0.8
# In a large or crowded table, some firms are close by chance. A copy is also far closer than the
# row's other neighbours, of which the one at this rank is the measure.
_RANK_OF_ORDINARY_NEIGHBOUR = 40
_MOST_OF_ORDINARY_DISTANCE = 0.12
_FEWEST_ROWS = 4
_LEAST_SHARE_OF_CLASS = 0.02


def near_copies(figures: Figures, label: Ints, firm: Ints, searched: Mask) -> Links:
    """Among the searched rows, each one that nearly repeats an earlier row of another firm.

    A few such rows are found in any register, so they count only if a class has many.
    """

    def trial(block: Ints, some: Ints) -> Links:
        return _copies_in(figures.take(block), firm[block], some)

    def search(block: Ints) -> Links:
        return trial(block, np.arange(len(block)))

    found = []
    for outcome in (0, 1):
        rows = np.flatnonzero(searched & (label == outcome))
        if len(rows) <= _FEWEST_ROWS:
            continue
        links = search_blocks(blocks_of(figures, rows), trial, search)
        if len(links) >= max(_FEWEST_ROWS, _LEAST_SHARE_OF_CLASS * len(rows)):
            found.append(links)
    return merged_links(found)


def _copies_in(figures: Figures, firm: Ints, rows: Ints) -> Links:
    distance = distances(figures.places[rows], figures.places)
    distance[firm[rows, None] == firm] = np.inf
    rank = min(_RANK_OF_ORDINARY_NEIGHBOUR, len(firm) // 2)
    neighbours = nearest_positions(distance, max(rank, _CANDIDATES))
    candidates = neighbours[:, :_CANDIDATES]

    ordinary = _usual_difference(figures, rows, neighbours[:, -_CANDIDATES:])
    limit = _MOST_OF_ORDINARY_DISTANCE * np.median(ordinary, axis=1, keepdims=True)
    is_copy = _usual_difference(figures, rows, candidates) <= limit
    is_copy &= _are_close(figures, rows, candidates)
    is_copy &= firm[rows, None] != firm[candidates]

    which_row, which_candidate = np.nonzero(is_copy)
    one = rows[which_row]
    other = candidates[which_row, which_candidate]
    # The earlier row counts as the original.
    sources = np.minimum(one, other)
    order = np.argsort(sources, kind="stable")
    return merged_links([Links(np.maximum(one, other), sources, sources).take(order)])


def _usual_difference(figures: Figures, rows: Ints, others: Ints) -> Floats:
    """The mean difference in place, without the few columns that differ the most."""
    differences = np.sort(np.abs(figures.places[others] - figures.places[rows, None]), axis=2)
    n_columns = int(np.ceil(0.9 * len(figures.columns)))
    return differences[:, :, :n_columns].mean(axis=2)


def _are_close(figures: Figures, rows: Ints, others: Ints) -> Mask:
    own = figures.values[rows, None]
    other = figures.values[others]
    size = np.maximum(np.abs(own), np.abs(other))
    # Dormant firms share their zeros, their gaps and their smallest amounts.
    tells = size > 10 * figures.steps
    is_close = np.abs(own - other) <= _CLOSE * size + figures.steps
    needed = np.maximum(_LEAST_SHARE_OF_COLUMNS * tells.sum(axis=2), FEWEST_COLUMNS)
    return (is_close & tells).sum(axis=2) >= needed
