"""Gradient-boosted trees."""

import math
from typing import Self

from pydantic import Field, model_validator

from benchmark.learners.directed import DirectedParameters
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Range, Sample
from benchmark.learners.trees import (
    PATIENCE,
    Trees,
    tree_settings,
    trees_to_keep,
    xgboost_rows,
)


class BoostingParameters(DirectedParameters):
    """The options of `xgboost`."""

    rounds: int = Field(
        400, ge=1, description="The most trees; fewer if the held-out loss stops falling."
    )
    learning_rate: float = Field(0.08, gt=0, le=1, description="Each tree's share.")
    max_depth: int = Field(4, ge=1, le=20, description="Depth of a tree.")
    min_child_weight: float = Field(1.0, ge=0, description="Least evidence in a leaf.")
    subsample: float = Field(0.8, gt=0, le=1, description="Share of rows for each tree.")
    colsample: float = Field(0.4, gt=0, le=1, description="Share of inputs for each tree.")
    l2: float = Field(3.0, ge=0, description="Ridge penalty on the leaves.")
    bins: int = Field(64, ge=4, le=1024, description="Histogram bins for each input.")
    monotone: bool = Field(
        False, description="Let each ratio move the risk in its economic direction only."
    )

    @property
    def follows_directions(self) -> bool:
        return self.monotone

    @model_validator(mode="after")
    def _directions_are_used(self) -> Self:
        if self.directions and not self.monotone:
            raise ValueError("`directions` holds only for monotone trees. Add `monotone: true`.")
        return self


def fit_boosting(train: Sample, held: Sample, parameters: BoostingParameters, seed: int) -> Trees:
    import xgboost

    encoder = Encoder.fit(train, normalise=False)
    training_rows = xgboost_rows(train, encoder)
    held_rows = xgboost_rows(held, encoder)

    settings = tree_settings(parameters.max_depth, parameters.bins, seed) | {
        "objective": "binary:logistic",
        "eta": parameters.learning_rate,
        "min_child_weight": parameters.min_child_weight,
        "subsample": parameters.subsample,
        "colsample_bytree": parameters.colsample,
        "lambda": parameters.l2,
    }
    if parameters.monotone:
        settings["monotone_constraints"] = _constraints(train, encoder, training_rows.num_col())

    # `xgboost.train` does the same, but on a small sample its callbacks add a third to the time.
    booster = xgboost.Booster(settings, [training_rows, held_rows])
    lowest_loss = math.inf
    best = 0
    for grown in range(1, parameters.rounds + 1):
        booster.update(training_rows, grown - 1)
        loss = float(booster.eval_set([(held_rows, "held")]).rpartition(":")[2])
        if loss < lowest_loss:
            lowest_loss = loss
            best = grown
        elif grown - best >= PATIENCE:
            break

    trees_kept = trees_to_keep(best, grown)
    return Trees.of(encoder, booster[:trees_kept], is_forest=False)


def _constraints(train: Sample, encoder: Encoder, column_count: int) -> str:
    """A direction for each encoded column. The numbers come first, and indicators are free."""
    signs = [train.direction_of(column) for column in encoder.numeric]
    signs += [0] * (column_count - len(signs))
    return f"({','.join(map(str, signs))})"


XGBOOST = Learner(
    name="xgboost",
    short_title="XGBoost",
    title="gradient-boosted trees (XGBoost)",
    parameters=BoostingParameters,
    fit=fit_boosting,
    saved_as={"trees": Trees},
    space={
        "learning_rate": Range(low=0.02, high=0.3, log=True),
        "max_depth": Range(low=2, high=8),
        "min_child_weight": Range(low=0.1, high=20.0, log=True),
        "subsample": Range(low=0.5, high=1.0),
        "colsample": Range(low=0.15, high=1.0),
        "l2": Range(low=0.1, high=50.0, log=True),
        "bins": Range(choices=[32, 64, 256]),
    },
    library="xgboost",
    non_linear=True,
)
