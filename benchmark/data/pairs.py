"""Matched firms, which stay together in every split.

A sound firm was chosen to resemble its failed partner. With one in the training part and the other
in the test, a learner would meet a look-alike with the opposite outcome, and be misled.
"""

import numpy as np
import pandas as pd

from benchmark.arrays import Ints
from benchmark.data.groups import connected_sets
from benchmark.data.table import Table
from benchmark.errors import InputError


def joined_by_pair(groups: Ints, table: Table, header: str, rows: Ints) -> Ints:
    """The groups of these rows of the table, with matched firms made into one group.

    A row with an empty cell is matched to nothing.
    """
    group, distinct_groups = pd.factorize(groups)
    pair, distinct_pairs = pd.factorize(table.text(header).take(rows))
    is_matched = pair >= 0
    # A graph whose first nodes are the groups, and whose other nodes are the pairs. A sound firm
    # that was matched to two failed ones joins both pairs.
    nodes = len(distinct_groups) + len(distinct_pairs)
    set_of_node = connected_sets(nodes, group[is_matched], len(distinct_groups) + pair[is_matched])
    set_of_group = set_of_node[: len(distinct_groups)]
    _require_small_sets(set_of_group, header)
    return pd.factorize(set_of_group[group])[0]


def _require_small_sets(set_of_group: Ints, header: str) -> None:
    firms = len(set_of_group)
    largest = int(np.bincount(set_of_group).max())
    advice = "Name the column in which a failed firm and its matched firms have the same number."
    if largest == 1:
        raise InputError(f"data.pair: no two firms share a value of {header!r}. {advice}")
    if largest > max(4, firms / 5):
        raise InputError(
            f"data.pair: {header!r} joins {largest:,} of the {firms:,} firms into one set, which "
            f"is too many for a matched pair. {advice} Leave it empty for firms without a match."
        )
