"""Both kinds of copy in one table."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from benchmark.arrays import Ints
from benchmark.data.copies.figures import Figures
from benchmark.data.copies.links import Links, merged_links
from benchmark.data.copies.near_copies import near_copies
from benchmark.data.copies.oversampled import oversampled_rows
from benchmark.data.groups import joined_groups, largest_share

# Shares of a class's rows.
_SMALL_GROUP = 0.1
_LARGEST_GROUP = 0.4


@dataclass(frozen=True)
class Copies:
    """The rows that were made from others. Both are empty in nearly every file."""

    were_sought: bool
    oversampled: Links = field(default_factory=Links)
    near: Links = field(default_factory=Links)

    def joined_to_sources(self, groups: Ints, label: Ints) -> Ints:
        """The groups, with each copy in that of its source, as far as folds can still be made."""
        links = merged_links([self.oversampled, self.near])
        if not links:
            return groups
        with_source = joined_groups(groups, links.rows, links.sources)
        # After heavy oversampling, the lines tie nearly all failures into one net.
        with_both_ends = joined_groups(with_source, links.rows, links.far_sources)
        if largest_share(with_both_ends, label) <= _SMALL_GROUP:
            return with_both_ends
        if largest_share(with_source, label) <= _LARGEST_GROUP:
            return with_source
        return groups


def find_copies(figures: Figures, label: Ints, firm: Ints | None, twins: Ints) -> Copies:
    """`twins` is equal for identical rows, which are not searched again."""
    if not figures.can_tell_rows_apart:
        return Copies(were_sought=False)
    oversampled = oversampled_rows(figures, label)

    searched = ~pd.Series(twins).duplicated().to_numpy()
    searched[oversampled.rows] = False
    if firm is None:
        firm = np.arange(len(label))
    return Copies(True, oversampled, near_copies(figures, label, firm, searched))
