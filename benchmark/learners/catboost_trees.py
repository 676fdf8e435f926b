"""CatBoost's boosted trees, which ask one question on each level."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import numpy as np
from pydantic import Field

from benchmark.arrays import Floats
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Range, Sample
from benchmark.learners.trees import PATIENCE, THREADS, trees_to_keep
from benchmark.section import Section

if TYPE_CHECKING:
    import catboost


class CatBoostParameters(Section):
    """The options of `catboost`."""

    rounds: int = Field(
        400, ge=1, description="The most trees; fewer if the held-out loss stops falling."
    )
    learning_rate: float = Field(0.08, gt=0, le=1, description="Each tree's share.")
    max_depth: int = Field(5, ge=1, le=12, description="Depth of a tree.")
    colsample: float = Field(0.4, gt=0, le=1, description="Share of inputs tried at each level.")
    l2: float = Field(3.0, ge=0, description="Ridge penalty on the leaves.")
    bins: int = Field(64, ge=4, le=255, description="Histogram bins for each input.")


@dataclass
class CatBoostTrees:
    """Fitted trees."""

    encoder: Encoder
    # CatBoost's own binary format.
    booster: bytes

    @cached_property
    def _loaded(self) -> "catboost.CatBoost":
        import catboost

        return catboost.CatBoost().load_model(blob=self.booster)

    def log_odds(self, X: Floats) -> Floats:
        # A copy, since CatBoost makes the array that it is given read-only.
        encoded = np.array(self.encoder.transform(X))
        return self._loaded.predict(encoded, prediction_type="RawFormulaVal", thread_count=THREADS)


def fit_catboost(
    train: Sample, held: Sample, parameters: CatBoostParameters, seed: int
) -> CatBoostTrees:
    import catboost

    encoder = Encoder.fit(train, normalise=False)

    def pool(sample: Sample) -> catboost.Pool:
        encoded = np.array(encoder.transform(sample.X))
        return catboost.Pool(encoded, sample.y, weight=sample.weight, thread_count=THREADS)

    booster = catboost.CatBoost(
        {
            "loss_function": "Logloss",
            "iterations": parameters.rounds,
            "learning_rate": parameters.learning_rate,
            "depth": parameters.max_depth,
            "rsm": parameters.colsample,
            "l2_leaf_reg": parameters.l2,
            "border_count": parameters.bins,
            "boost_from_average": True,
            "random_seed": seed,
            "thread_count": THREADS,
            "logging_level": "Silent",
            "allow_writing_files": False,
        }
    )
    booster.fit(
        pool(train), eval_set=pool(held), early_stopping_rounds=PATIENCE, use_best_model=False
    )
    booster.shrink(trees_to_keep(best=booster.get_best_iteration() + 1, grown=booster.tree_count_))
    return CatBoostTrees(encoder, _as_bytes(booster))


def _as_bytes(booster: "catboost.CatBoost") -> bytes:
    """CatBoost saves only to a file."""
    with TemporaryDirectory(prefix="insolbench-") as folder:
        file = Path(folder, "model.cbm")
        booster.save_model(str(file))
        return file.read_bytes()


CATBOOST = Learner(
    name="catboost",
    short_title="CatBoost",
    title="gradient-boosted symmetric trees (CatBoost)",
    parameters=CatBoostParameters,
    fit=fit_catboost,
    saved_as={"catboost_trees": CatBoostTrees},
    space={
        "learning_rate": Range(low=0.02, high=0.3, log=True),
        "max_depth": Range(low=2, high=8),
        "colsample": Range(low=0.15, high=1.0),
        "l2": Range(low=0.1, high=50.0, log=True),
    },
    library="catboost",
    extra="boosting",
    effort=2,
    non_linear=True,
)
