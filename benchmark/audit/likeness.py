"""Signs in the figures that several rows are of one firm, whose years resemble each other."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from scipy.special import ndtri

from benchmark.arrays import Floats, Ints, Mask
from benchmark.data.copies.figures import Figures
from benchmark.data.copies.neighbours import blocks_of, distances
from benchmark.data.firms import Firms

_MOST_ROWS = 50_000
_FEWEST_ROWS = 40

# Rows so far apart in the file are seldom of one firm, but still of one sector or size.
_FAR_APART = 8
# Even with two rows a firm, over this share of the neighbouring rows are of one firm.
_SHARE_OF_PAIRS = 0.3
_MOST_OF_THE_USUAL_DISTANCE = 0.6
_SORTED = 0.9

_FEWEST_ROWS_FOR_CLUMPS = 100
_ROWS_MEASURED = 600
_NEIGHBOURS = 25
_CLUMPED = 1.5

_FEWEST_PAIRS = 20


@dataclass(frozen=True)
class Likeness:
    """Rows in the file's order, placed so that a short distance means similar figures."""

    # Positions among the firms.
    rows: Ints
    label: Ints
    figures: Figures
    points: Floats

    @classmethod
    def of(cls, firms: Firms) -> Self | None:
        """None if there are too few rows or columns to tell. Copies have checks of their own."""
        is_original = ~pd.Series(firms.twins).duplicated().to_numpy()
        is_original[firms.copies.oversampled.rows] = False
        rows = np.flatnonzero(is_original)[:_MOST_ROWS]
        figures = Figures.read(firms.panel.table, firms.own_columns, firms.rows[rows])
        if len(rows) < _FEWEST_ROWS or not figures.can_tell_rows_apart:
            return None
        points = ndtri(np.clip(figures.places.astype(float), 0.02, 0.98))
        return cls(rows, firms.label[rows], figures, points - points.mean(axis=0))

    def runs_of_similar_rows(self) -> Ints | None:
        """If each row tends to resemble the next, as in a panel: the first two such rows."""
        # Within a class, since a failed firm is often followed by the sound firm that matches it.
        order = np.argsort(self.label, kind="stable")
        points = self.points[order]
        if self._is_sorted_by_a_figure(order):
            # Its neighbours are then alike in size, but in nothing else.
            points = self._whitened()[order]
        to_next = _distances_at(points, 1)
        usual = np.quantile(_distances_at(points, _FAR_APART), _SHARE_OF_PAIRS)
        limit = _MOST_OF_THE_USUAL_DISTANCE * usual
        if not np.quantile(to_next, _SHARE_OF_PAIRS) < limit:
            return None
        first = int(np.argmax(to_next < limit))
        return self.rows[order[first : first + 2]]

    def clumps_of_similar_rows(self) -> Ints | None:
        """If rows lie in small clumps, in whatever order: the two closest rows.

        Among independent firms, the logarithm of the distance grows from the k-th neighbour to the
        next by about a constant over k. Where a clump ends, it jumps.
        """
        if len(self.rows) < _FEWEST_ROWS_FOR_CLUMPS:
            return None
        blocks = blocks_of(self.figures, np.arange(len(self.rows)))
        block = blocks[len(blocks) // 2]
        points = self._whitened()[block]
        measured = np.random.default_rng(0).permutation(len(block))[:_ROWS_MEASURED]
        distance = distances(points[measured], points)
        # Also leaves out each row's distance from itself.
        distance[distance < 1e-6] = np.inf

        nearest = np.sort(distance, axis=1)[:, : _NEIGHBOURS + 1]
        if not np.isfinite(nearest).all():
            return None
        growth = np.diff(np.log(nearest), axis=1) * np.arange(1, _NEIGHBOURS + 1)
        if not growth[:, :2].mean() > _CLUMPED * growth[:, _FAR_APART - 1 :].mean():
            return None
        one, other = np.unravel_index(distance.argmin(), distance.shape)
        return np.sort(self.rows[block[[measured[one], other]]])

    def is_shared_by_similar_rows(self, header: str, codes: Ints) -> bool:
        """Whether rows with one value are far more alike than rows with neighbouring values.

        That is true of an id, but not of a count of employees. `codes` number the column's values
        in their order, for every row of the firms; an empty cell is -1.
        """
        codes = codes[self.rows]
        order = np.argsort(codes, kind="stable")
        order = order[codes[order] >= 0]
        others: Mask = np.array(self.figures.columns) != header
        to_next = _distances_at(self.points[order][:, others], 1)
        is_same = np.diff(codes[order]) == 0
        if min(is_same.sum(), (~is_same).sum()) < _FEWEST_PAIRS:
            return False
        usual = np.median(to_next[~is_same])
        return bool(np.median(to_next[is_same]) < _MOST_OF_THE_USUAL_DISTANCE * usual)

    def _is_sorted_by_a_figure(self, order: Ints) -> bool:
        steps = np.diff(self.figures.values[order], axis=0)
        rises = (steps > 0).sum(axis=0)
        falls = (steps < 0).sum(axis=0)
        return bool((np.maximum(rises, falls) > _SORTED * (rises + falls)).any())

    def _whitened(self) -> Floats:
        """The points, with size counted once although every amount shows it."""
        variances, axes = np.linalg.eigh(np.cov(self.points.T))
        return self.points @ axes / np.sqrt(variances + 0.1 * variances.mean())


def _distances_at(points: Floats, lag: int) -> Floats:
    return np.linalg.norm(points[lag:] - points[:-lag], axis=1)
