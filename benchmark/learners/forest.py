"""A random forest.

By default XGBoost grows it, since its histogram trees are much quicker than scikit-learn's.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from pydantic import Field

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Model, Range, Sample, log_odds_of_share
from benchmark.learners.trees import Trees, smallest_leaf, tree_settings, xgboost_rows
from benchmark.section import Section

if TYPE_CHECKING:
    from sklearn.ensemble import RandomForestClassifier
    from sklearn.tree import DecisionTreeClassifier

# XGBoost draws rows without replacement. A bootstrap sample holds about this share of the rows.
_BOOTSTRAP_SHARE = 0.632


# scikit-learn's forest as plain arrays, which outlive the scikit-learn version that grew it.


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


class ForestParameters(Section):
    """The options of `random_forest`."""

    trees: int = Field(100, ge=1, description="Trees in each of the inner folds' forests.")
    max_depth: int = Field(8, ge=1, le=40, description="Depth of a tree.")
    min_leaf: int = Field(5, ge=1, description="Fewest rows in a leaf.")
    colsample: float = Field(0.3, gt=0, le=1, description="Share of inputs tried at each split.")
    bins: int = Field(32, ge=4, le=1024, description="Histogram bins for each input.")
    engine: Literal["xgboost", "sklearn"] = Field(
        "xgboost", description="`sklearn` is the classic, slower forest."
    )


def fit_forest(train: Sample, held: Sample, parameters: ForestParameters, seed: int) -> Model:
    encoder = Encoder.fit(train, normalise=False)
    if parameters.engine == "sklearn":
        return _fit_with_sklearn(train, encoder, parameters, seed)
    return _fit_with_xgboost(train, encoder, parameters, seed)


def _fit_with_sklearn(
    train: Sample, encoder: Encoder, parameters: ForestParameters, seed: int
) -> ClassicForest:
    from sklearn.ensemble import RandomForestClassifier

    forest = RandomForestClassifier(
        n_estimators=parameters.trees,
        criterion="entropy",
        max_depth=parameters.max_depth,
        min_samples_leaf=parameters.min_leaf,
        max_features=parameters.colsample,
        random_state=seed,
    )
    forest.fit(encoder.transform(train.X), train.y, sample_weight=train.weight)
    return ClassicForest.of(encoder, forest)


def _fit_with_xgboost(
    train: Sample, encoder: Encoder, parameters: ForestParameters, seed: int
) -> Trees:
    import xgboost

    # One round of parallel trees, with squared error and no shrinkage, is a random forest:
    # each leaf then holds its share of failures.
    settings = tree_settings(parameters.max_depth, parameters.bins, seed) | {
        "objective": "reg:squarederror",
        "num_parallel_tree": parameters.trees,
        "eta": 1,
        "lambda": 1e-5,
        "min_child_weight": smallest_leaf(parameters.min_leaf, train),
        "subsample": _BOOTSTRAP_SHARE,
        "colsample_bynode": parameters.colsample,
    }
    training_rows = xgboost_rows(train, encoder)
    booster = xgboost.Booster(settings, [training_rows])
    booster.update(training_rows, 0)
    return Trees.of(encoder, booster, is_forest=True)


RANDOM_FOREST = Learner(
    name="random_forest",
    short_title="random forest",
    title="random forest",
    parameters=ForestParameters,
    fit=fit_forest,
    saved_as={"trees": Trees, "classic_forest": ClassicForest},
    space={
        "max_depth": Range(low=3, high=16),
        "min_leaf": Range(low=1, high=100, log=True),
        "colsample": Range(low=0.05, high=0.8),
    },
    library="xgboost",
    effort=1.2,
    non_linear=True,
)
