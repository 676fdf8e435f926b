"""The learners by name. A new learner is registered here, and nowhere else."""

from benchmark.learners.boosting import XGBOOST
from benchmark.learners.catboost_trees import CATBOOST
from benchmark.learners.composite import Committee, RelativeToSector, Segmented
from benchmark.learners.encoding import Encoder, SectorMedians
from benchmark.learners.forest import RANDOM_FOREST
from benchmark.learners.imported import IMPORTED
from benchmark.learners.lda import LDA
from benchmark.learners.lightgbm_trees import LIGHTGBM
from benchmark.learners.logit import LOGIT
from benchmark.learners.mlp import MLP
from benchmark.learners.rank_sum import RANK_SUM
from benchmark.learners.refit import REFIT
from benchmark.learners.scorecard import SCORECARD
from benchmark.learners.svm import SVM

# Those that run by default.
DEFAULT_LEARNERS = {learner.name: learner for learner in (LOGIT, RANDOM_FOREST, XGBOOST, MLP)}

# Those that a config names directly.
_ON_REQUEST = (SCORECARD, LDA, SVM, LIGHTGBM, CATBOOST)
LEARNERS = DEFAULT_LEARNERS | {learner.name: learner for learner in _ON_REQUEST}

# These are reached through an option instead: `classifier`, and a score's `refit`.
FITTERS = LEARNERS | {learner.name: learner for learner in (IMPORTED, REFIT, RANK_SUM)}


def _model_classes() -> dict[str, type]:
    classes: dict[str, type] = {
        "committee": Committee,
        "encoder": Encoder,
        "relative_to_sector": RelativeToSector,
        "sector_medians": SectorMedians,
        "segmented": Segmented,
    }
    for learner in FITTERS.values():
        classes.update(learner.saved_as)
    return classes


# Every class that a fitted model can hold, under its tag in a saved model.
# The tags and the field names are part of the saved-model format: add to them, never rename.
MODEL_CLASSES = _model_classes()
