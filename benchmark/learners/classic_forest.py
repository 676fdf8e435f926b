"""scikit-learn's forest as plain arrays, which outlive the scikit-learn version that grew it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import log_odds_of_share

if TYPE_CHECKING:
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.tree import DecisionTreeClassifier


@dataclass
class ClassicForest:
    """A fitted forest, which averages the share of failures in each tree's leaf."""

    encoder: Encoder
    # A table for each tree, with a column for each node. `_node_table` gives the rows.
    trees: list[Floats]

    @classmethod
    def of(cls, encoder: Encoder, forest: "RandomForestClassifier") -> "ClassicForest":
        return cls(encoder, [_node_table(tree) for tree in forest.estimators_])

    def log_odds(self, X: Floats) -> Floats:
        encoded = self.encoder.transform(X)
        total = np.zeros(len(X))
        for tree in self.trees:
            total += _share_of_failures(tree, encoded)
        return log_odds_of_share(total / len(self.trees))


def _node_table(tree: "DecisionTreeClassifier") -> Floats:
    nodes = tree.tree_
    share_of_failures = nodes.value[:, 0, 1]
    return np.array(
        [
            nodes.children_left,
            nodes.children_right,
            nodes.feature,
            nodes.threshold,
            nodes.missing_go_to_left,
            share_of_failures,
        ]
    )


def _share_of_failures(tree: Floats, X: Floats) -> Floats:
    """Walk all rows down one tree together, a level at a time."""
    left_child, right_child, split_column = tree[:3].astype(int)
    threshold, missing_goes_left, share_of_failures = tree[3:]
    is_leaf = left_child < 0

    node_of_row = np.zeros(len(X), int)
    # No path is longer than the tree has nodes, so even a damaged file cannot loop for ever.
    for _ in range(len(is_leaf)):
        rows = np.flatnonzero(~is_leaf[node_of_row])
        if len(rows) == 0:
            break
        nodes = node_of_row[rows]
        values = X[rows, split_column[nodes]]
        goes_left = np.where(
            np.isnan(values), missing_goes_left[nodes] == 1, values <= threshold[nodes]
        )
        node_of_row[rows] = np.where(goes_left, left_child[nodes], right_child[nodes])
    return share_of_failures[node_of_row]
