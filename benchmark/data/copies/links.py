"""Rows with the rows that they were made from."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from benchmark.arrays import Ints


def _no_rows() -> Ints:
    return np.empty(0, int)


@dataclass(frozen=True)
class Links:
    """Each of `rows` seems to be made from its source. All three are positions, side by side."""

    rows: Ints = field(default_factory=_no_rows)
    sources: Ints = field(default_factory=_no_rows)
    # For a row that lies between two others: the one that is further away. Else its source again.
    far_sources: Ints = field(default_factory=_no_rows)

    def __len__(self) -> int:
        return len(self.rows)

    def within(self, positions: Ints) -> "Links":
        """The same links, if they were found among the rows at these positions."""
        return Links(positions[self.rows], positions[self.sources], positions[self.far_sources])

    def take(self, which: Ints) -> "Links":
        return Links(self.rows[which], self.sources[which], self.far_sources[which])


def merged_links(parts: Sequence[Links]) -> Links:
    """All the links in the order of their rows. Of several for one row, the first is kept."""
    parts = [Links(), *parts]
    rows = np.concatenate([part.rows for part in parts])
    sources = np.concatenate([part.sources for part in parts])
    far_sources = np.concatenate([part.far_sources for part in parts])
    _, first = np.unique(rows, return_index=True)
    return Links(rows, sources, far_sources).take(first)
