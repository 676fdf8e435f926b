"""scikit-learn's forest as plain arrays, which outlive the scikit-learn version that grew it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import log_odds_of_share


@dataclass
class ClassicForest:
    encoder: Encoder
    # For each tree, a column a node: left child, right child, input, threshold, missing goes left, share of failures.
    trees: list[Floats]

    @classmethod
    def of(cls, encoder: Encoder, forest: Any) -> "ClassicForest":
        trees = [
            np.array(
                [
                    t.children_left,
                    t.children_right,
                    t.feature,
                    t.threshold,
                    t.missing_go_to_left,
                    t.value[:, 0, 1],
                ]
            )
            for t in (estimator.tree_ for estimator in forest.estimators_)
        ]
        return cls(encoder, trees)

    def log_odds(self, X: Floats) -> Floats:
        X, total = self.encoder.transform(X), np.zeros(len(X))
        for tree in self.trees:
            (left, right, column), (threshold, missing_left, share) = tree[:3].astype(int), tree[3:]
            node = np.zeros(len(X), int)
            for _ in left:
                rows = np.flatnonzero(left[node] >= 0)
                if not len(rows):
                    break
                at = node[rows]
                values = X[rows, column[at]]
                goes_left = np.where(
                    np.isnan(values), missing_left[at] == 1, values <= threshold[at]
                )
                node[rows] = np.where(goes_left, left[at], right[at])
            total += share[node]
        return log_odds_of_share(total / len(self.trees))
