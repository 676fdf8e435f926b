"""How the figures were recorded, apart from their size: missing, zero, or equal to another."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats, Ints, Mask

_MOST_FLAGS = 400
_FEWEST_ROWS = 5
_PAIR_CELLS = 2_000_000
# In a column with fewer values, such as a grade, a zero is information and no habit of recording.
_FEWEST_VALUES = 11
_NEGATIVE_IF_SIGNED = 0.1


@dataclass(frozen=True)
class Flag:
    """Something that holds for some rows."""

    title: str
    columns: tuple[str, ...]
    holds: Mask

    @property
    def rarer_side(self) -> int:
        count = int(self.holds.sum())
        return min(count, len(self.holds) - count)


def recording_flags(X: Floats, names: list[str]) -> list[Flag]:
    """The flags that divide the rows most evenly. They are chosen without looking at the label."""
    flags = []
    for name, column in zip(names, X.T, strict=True):
        flags.append(Flag(f"{name} is missing", (name,), np.isnan(column)))
    varied = np.flatnonzero([_is_varied(column) for column in X.T])
    for position in varied:
        name = names[position]
        flags.append(Flag(f"{name} is zero", (name,), X[:, position] == 0))
    for first, second in varied[_equal_pairs(X[:, varied])]:
        pair = (names[first], names[second])
        flags.append(Flag(" equals ".join(pair), pair, X[:, first] == X[:, second]))

    distinct: dict[bytes, Flag] = {}
    for flag in flags:
        if flag.rarer_side >= _FEWEST_ROWS:
            distinct.setdefault(flag.holds.tobytes(), flag)
    return sorted(distinct.values(), key=lambda flag: -flag.rarer_side)[:_MOST_FLAGS]


def _is_varied(column: Floats) -> bool:
    return len(np.unique(column[~np.isnan(column)][:5000])) >= _FEWEST_VALUES


def _equal_pairs(X: Floats) -> Ints:
    """Pairs of columns that are often equal. Sorting each row spares trying every pair."""
    n_columns = X.shape[1]
    if n_columns < 2:
        return np.empty((0, 2), int)
    some = X[:: max(1, X.size // _PAIR_CELLS)]
    order = np.argsort(some, axis=1, kind="stable")
    values = np.take_along_axis(some, order, axis=1)
    found = []
    # Looking a few places ahead also finds the pairs within three or four equal columns.
    for gap in range(1, min(4, n_columns)):
        equal = (values[:, gap:] == values[:, :-gap]) & (values[:, gap:] != 0)
        found.append(order[:, :-gap][equal] * n_columns + order[:, gap:][equal])
    pairs, counts = np.unique(np.concatenate(found), return_counts=True)
    commonest = np.argsort(-counts, kind="stable")[: 2 * _MOST_FLAGS]
    return np.column_stack(np.divmod(pairs[commonest], n_columns))


def coarse_sizes(X: Floats) -> Floats:
    """Each figure's sign and quarter, in which no flag can be seen.

    A loss that is not taxed makes net income equal pre-tax profit. That flag predicts failure,
    but says no more than the sign does.
    """
    random = np.random.default_rng(0)
    sizes = np.zeros(X.shape, np.float32)
    for position, column in enumerate(X.T):
        known = ~np.isnan(column)
        nonzero = column[known & (column != 0)]
        if len(nonzero) == 0:
            continue
        edges = np.unique(column[known])
        if _is_varied(column):
            # A zero shares its band with the smallest positive values. Where losses are shown
            # with their sign, an exact zero is no size at all, and is hidden like a gap.
            edges = np.unique([0, *np.quantile(nonzero, [0.25, 0.5, 0.75])])
            if np.mean(nonzero < 0) >= _NEGATIVE_IF_SIGNED:
                known &= column != 0
        band = np.searchsorted(edges, column, side="right")
        band[~known] = random.choice(band[known], (~known).sum())
        sizes[:, position] = band
    return sizes
