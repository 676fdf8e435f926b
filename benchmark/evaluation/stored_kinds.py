"""The dataclasses that a cached fit or a saved model may hold."""

from benchmark.data.features import Feature
from benchmark.evaluation.decision import Decision
from benchmark.evaluation.fit import Fit
from benchmark.execution.packing import Kinds
from benchmark.learners.registry import MODEL_CLASSES

# These tags and their classes' field names are part of the saved-model format.
# Add to them, but never rename one.
STORED_KINDS: Kinds = {
    "decision": Decision,
    "feature": Feature,
    "fit": Fit,
    **MODEL_CLASSES,
}
