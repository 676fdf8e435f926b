"""LightGBM's boosted trees, which grow leaf by leaf."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from pydantic import Field

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Range, Sample
from benchmark.learners.trees import PATIENCE, THREADS, smallest_leaf, trees_to_keep
from benchmark.section import Section

if TYPE_CHECKING:
    import lightgbm


class LightGbmParameters(Section):
    """The options of `lightgbm`."""

    rounds: int = Field(
        400, ge=1, description="The most trees; fewer if the held-out loss stops falling."
    )
    learning_rate: float = Field(0.05, gt=0, le=1, description="Each tree's share.")
    leaves: int = Field(15, ge=2, le=1024, description="The most leaves in a tree.")
    min_leaf: int = Field(20, ge=1, description="Fewest rows in a leaf.")
    subsample: float = Field(0.8, gt=0, le=1, description="Share of rows for each tree.")
    colsample: float = Field(0.4, gt=0, le=1, description="Share of inputs for each tree.")
    l2: float = Field(3.0, ge=0, description="Ridge penalty on the leaves.")


@dataclass
class LightGbmTrees:
    """Fitted trees."""

    encoder: Encoder
    # LightGBM's own text format.
    booster: bytes

    @cached_property
    def _loaded(self) -> "lightgbm.Booster":
        import lightgbm

        return lightgbm.Booster(model_str=self.booster.decode())

    def log_odds(self, X: Floats) -> Floats:
        encoded = self.encoder.transform(X)
        return np.asarray(self._loaded.predict(encoded, raw_score=True, num_threads=THREADS))


def fit_lightgbm(
    train: Sample, held: Sample, parameters: LightGbmParameters, seed: int
) -> LightGbmTrees:
    import lightgbm

    encoder = Encoder.fit(train, normalise=False)
    training_rows = lightgbm.Dataset(encoder.transform(train.X), train.y, weight=train.weight)
    held_rows = training_rows.create_valid(encoder.transform(held.X), held.y, weight=held.weight)
    settings = {
        "objective": "binary",
        "learning_rate": parameters.learning_rate,
        "num_leaves": parameters.leaves,
        "min_data_in_leaf": smallest_leaf(parameters.min_leaf, train),
        "bagging_fraction": parameters.subsample,
        "bagging_freq": 1,
        "feature_fraction": parameters.colsample,
        "lambda_l2": parameters.l2,
        "seed": seed,
        "num_threads": THREADS,
        "deterministic": True,
        # Otherwise it times both ways of building a histogram, and takes the quicker.
        "force_col_wise": True,
        "verbosity": -1,
    }
    booster = lightgbm.train(
        settings,
        training_rows,
        num_boost_round=parameters.rounds,
        valid_sets=[held_rows],
        callbacks=[lightgbm.early_stopping(PATIENCE, verbose=False)],
        keep_training_booster=True,
    )
    kept = trees_to_keep(best=booster.best_iteration, grown=booster.current_iteration())
    return LightGbmTrees(encoder, booster.model_to_string(num_iteration=kept).encode())


LIGHTGBM = Learner(
    name="lightgbm",
    short_title="LightGBM",
    title="gradient-boosted trees grown leaf by leaf (LightGBM)",
    parameters=LightGbmParameters,
    fit=fit_lightgbm,
    saved_as={"lightgbm_trees": LightGbmTrees},
    space={
        "learning_rate": Range(low=0.02, high=0.3, log=True),
        "leaves": Range(low=4, high=128, log=True),
        "min_leaf": Range(low=2, high=100, log=True),
        "subsample": Range(low=0.5, high=1.0),
        "colsample": Range(low=0.15, high=1.0),
        "l2": Range(low=0.1, high=50.0, log=True),
    },
    library="lightgbm",
    extra="boosting",
    non_linear=True,
)
