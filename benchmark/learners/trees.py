"""Gradient boosting and a random forest, both on XGBoost's histogram trees."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from pydantic import Field

from benchmark.arrays import Floats
from benchmark.learners.classic_forest import ClassicForest
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Learner, Model, Sample, log_odds_of_share
from benchmark.settings import Settings


class BoostingParameters(Settings):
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


class ForestParameters(Settings):
    trees: int = Field(100, ge=1, description="Trees in each of the inner folds' forests.")
    max_depth: int = Field(8, ge=1, le=40, description="Depth of a tree.")
    min_leaf: int = Field(5, ge=1, description="Fewest rows in a leaf.")
    colsample: float = Field(0.3, gt=0, le=1, description="Share of inputs tried at each split.")
    bins: int = Field(32, ge=4, le=1024, description="Histogram bins for each input.")
    engine: Literal["xgboost", "sklearn"] = Field(
        "xgboost", description="`sklearn` is the classic, slower forest."
    )


@dataclass
class Trees:
    encoder: Encoder
    # XGBoost's own model format, which its later versions keep reading.
    booster: bytes
    # A forest averages shares of failures; boosting sums log-odds.
    is_forest: bool

    @cached_property
    def _loaded(self) -> Any:
        import xgboost

        return xgboost.Booster({"nthread": 1}, model_file=bytearray(self.booster))

    def log_odds(self, X: Floats) -> Floats:
        margin = self._loaded.inplace_predict(self.encoder.transform(X), predict_type="margin")
        return log_odds_of_share(margin) if self.is_forest else margin.astype(float)


def _settings(max_depth: int, bins: int, seed: int) -> dict[str, Any]:
    # One thread a fit: fits run side by side, and the result must not depend on the number of cores.
    return {"max_depth": max_depth, "max_bin": bins, "seed": seed, "nthread": 1, "verbosity": 0}


def fit_boosting(train: Sample, held: Sample, parameters: BoostingParameters, seed: int) -> Trees:
    import xgboost

    encoder = Encoder.fit(train, normalise=False)
    rows = xgboost.QuantileDMatrix(
        encoder.transform(train.X), train.y, weight=train.weight, max_bin=parameters.bins, nthread=1
    )
    held_rows = xgboost.DMatrix(encoder.transform(held.X), held.y, weight=held.weight, nthread=1)
    settings = _settings(parameters.max_depth, parameters.bins, seed) | {
        "objective": "binary:logistic",
        "eta": parameters.learning_rate,
        "min_child_weight": parameters.min_child_weight,
        "subsample": parameters.subsample,
        "colsample_bytree": parameters.colsample,
        "lambda": parameters.l2,
    }
    booster = xgboost.train(
        settings,
        rows,
        parameters.rounds,
        evals=[(held_rows, "held")],
        early_stopping_rounds=30,
        verbose_eval=False,
    )
    # On a few held-out failures the loss is noisy, and can be lowest before anything has been learned.
    kept = min(max(booster.best_iteration + 1, 30), booster.num_boosted_rounds())
    return Trees(encoder, bytes(booster[:kept].save_raw("ubj")), is_forest=False)


def fit_forest(train: Sample, held: Sample, parameters: ForestParameters, seed: int) -> Model:
    encoder = Encoder.fit(train, normalise=False)
    X = encoder.transform(train.X)
    if parameters.engine == "sklearn":
        from sklearn.ensemble import RandomForestClassifier

        forest = RandomForestClassifier(
            parameters.trees,
            criterion="entropy",
            max_depth=parameters.max_depth,
            min_samples_leaf=parameters.min_leaf,
            max_features=parameters.colsample,
            random_state=seed,
        )
        return ClassicForest.of(encoder, forest.fit(X, train.y, sample_weight=train.weight))
    import xgboost

    rows = xgboost.QuantileDMatrix(
        X, train.y, weight=train.weight, max_bin=parameters.bins, nthread=1
    )
    settings = _settings(parameters.max_depth, parameters.bins, seed) | {
        "objective": "reg:squarederror",
        "num_parallel_tree": parameters.trees,
        "eta": 1,
        "lambda": 1e-5,
        "min_child_weight": min(parameters.min_leaf, max(1, len(X) // 20)),
        "subsample": 0.632,
        "colsample_bynode": parameters.colsample,
    }
    return Trees(encoder, bytes(xgboost.train(settings, rows, 1).save_raw("ubj")), is_forest=True)


XGBOOST = Learner(
    "xgboost",
    "gradient-boosted trees (XGBoost)",
    BoostingParameters,
    fit_boosting,
    {
        "learning_rate": {"low": 0.02, "high": 0.3, "log": True},
        "max_depth": {"low": 2, "high": 8},
        "min_child_weight": {"low": 0.1, "high": 20.0, "log": True},
        "subsample": {"low": 0.5, "high": 1.0},
        "colsample": {"low": 0.15, "high": 1.0},
        "l2": {"low": 0.1, "high": 50.0, "log": True},
        "bins": {"choices": [32, 64, 256]},
    },
    library="xgboost",
)

RANDOM_FOREST = Learner(
    "random_forest",
    "random forest",
    ForestParameters,
    fit_forest,
    {
        "max_depth": {"low": 3, "high": 16},
        "min_leaf": {"low": 1, "high": 100, "log": True},
        "colsample": {"low": 0.05, "high": 0.8},
    },
    library="xgboost",
    effort=1.2,
)
