"""Finding similar rows in a time that grows about as the number of rows does."""

from collections.abc import Callable

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.data.copies.figures import Figures
from benchmark.data.copies.links import Links, merged_links

# Rows are compared only within blocks of at most so many similar rows.
_BLOCK_ROWS = 2_000
_TRIAL_BLOCKS = 4
_TRIAL_ROWS = 200
# A trial that finds less than this share ends the search, as it does in nearly every file.
_SHARE_WORTH_A_SEARCH = 0.01


def blocks_of(figures: Figures, rows: Ints) -> list[Ints]:
    """The rows in blocks of similar ones, by halving them again and again."""
    if len(rows) <= _BLOCK_ROWS:
        return [rows]
    from scipy.spatial import KDTree

    halvings = int(np.ceil(np.log2(len(rows) / _BLOCK_ROWS)))
    tree = KDTree(figures.places[rows], leafsize=_BLOCK_ROWS, compact_nodes=False)
    return [np.sort(block) for block in np.array_split(rows[tree.indices], 2**halvings)]


def search_blocks(
    blocks: list[Ints], trial: Callable[[Ints, Ints], Links], search: Callable[[Ints], Links]
) -> Links:
    """Search every block, if a trial on a few rows finds something.

    `trial` gets a block and some positions in it. Both give links within the block.
    """
    random = np.random.default_rng(0)
    tried_blocks = random.permutation(len(blocks))[:_TRIAL_BLOCKS]
    n_tried = 0
    n_found = 0
    for number in tried_blocks:
        block = blocks[number]
        some = random.permutation(len(block))[: _TRIAL_ROWS // len(tried_blocks)]
        n_tried += len(some)
        n_found += len(trial(block, some))
    if n_found == 0 or n_found < _SHARE_WORTH_A_SEARCH * n_tried:
        return Links()
    return merged_links([search(block).within(block) for block in blocks])


def distances(first: Floats, second: Floats) -> Floats:
    """Euclidean, from each of the first rows to each of the second."""
    first = first.astype(float)
    second = second.astype(float)
    squares = (first**2).sum(axis=1)[:, None] + (second**2).sum(axis=1) - 2 * first @ second.T
    return np.sqrt(np.maximum(squares, 0))


def nearest_positions(distance: Floats, count: int) -> Ints:
    """For each row of distances, the positions of its smallest ones, the nearest first."""
    count = min(count, distance.shape[1])
    chosen = np.argpartition(distance, count - 1, axis=1)[:, :count]
    order = np.argsort(np.take_along_axis(distance, chosen, axis=1), axis=1, kind="stable")
    return np.take_along_axis(chosen, order, axis=1)
