"""What the tree learners share, and XGBoost's trees, which make boosting and the forest."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from benchmark.arrays import Floats
from benchmark.errors import InputError
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Sample, log_odds_of_share

if TYPE_CHECKING:
    import xgboost

# One thread a fit: fits run side by side, and the result must not depend on the number of cores.
THREADS = 1
# Boosting stops after this many trees without a lower held-out loss.
PATIENCE = 30
# On a few held-out failures the loss is noisy, and can be lowest before anything has been learned.
_FEWEST_TREES = 30
# XGBoost 3.0 opens the trees that 3.2 saves, and predicts wrongly without a word.
_OLDEST_XGBOOST = (3, 2)


@dataclass
class Trees:
    """Fitted trees."""

    encoder: Encoder
    # XGBoost's own model format, which its later versions keep reading.
    booster: bytes
    # A forest averages shares of failures; boosting sums log-odds.
    is_forest: bool

    @classmethod
    def of(cls, encoder: Encoder, booster: "xgboost.Booster", *, is_forest: bool) -> "Trees":
        return cls(encoder, bytes(booster.save_raw("ubj")), is_forest)

    @cached_property
    def _loaded(self) -> "xgboost.Booster":
        import xgboost

        _require_new_enough(xgboost.__version__)
        return xgboost.Booster({"nthread": THREADS}, model_file=bytearray(self.booster))

    def log_odds(self, X: Floats) -> Floats:
        output = self._loaded.inplace_predict(self.encoder.transform(X), predict_type="margin")
        if self.is_forest:
            return log_odds_of_share(output)
        return output.astype(float)


def _require_new_enough(version: str) -> None:
    """Installing `xgboost` overwrites `xgboost-cpu`, and pip does not notice the broken floor."""
    major, minor = version.split(".")[:2]
    if (int(major), int(minor)) < _OLDEST_XGBOOST:
        raise InputError(
            f"XGBoost {version} is too old, and could predict wrongly. "
            'Upgrade it with: pip install "xgboost>=3.2"'
        )


def xgboost_rows(sample: Sample, encoder: Encoder) -> "xgboost.DMatrix":
    """The rows in XGBoost's own form."""
    import xgboost

    X = encoder.transform(sample.X)
    return xgboost.DMatrix(X, sample.y, weight=sample.weight, nthread=THREADS)


def tree_settings(max_depth: int, bins: int, seed: int) -> dict[str, str | float]:
    """The XGBoost settings that boosting and the forest share."""
    return {
        "max_depth": max_depth,
        "max_bin": bins,
        "seed": seed,
        "nthread": THREADS,
        "verbosity": 0,
    }


def trees_to_keep(best: int, grown: int) -> int:
    """`best` is the number of trees with the lowest held-out loss."""
    return min(max(best, _FEWEST_TREES), grown)


def smallest_leaf(wanted: int, train: Sample) -> int:
    """A very small sample needs smaller leaves, or its trees could not split at all."""
    twentieth_of_the_rows = max(1, len(train.y) // 20)
    return min(wanted, twentieth_of_the_rows)
