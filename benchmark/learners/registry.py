"""The learners by name."""

from benchmark.learners.imported import IMPORTED
from benchmark.learners.logit import LOGIT
from benchmark.learners.mlp import MLP
from benchmark.learners.refit import REFIT
from benchmark.learners.trees import RANDOM_FOREST, XGBOOST

# Those that a config names directly, and that run by default.
LEARNERS = {learner.name: learner for learner in (LOGIT, RANDOM_FOREST, XGBOOST, MLP)}
FITTERS = LEARNERS | {learner.name: learner for learner in (IMPORTED, REFIT)}
