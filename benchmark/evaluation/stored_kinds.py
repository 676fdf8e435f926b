"""The dataclasses that a saved model may hold."""

from benchmark.data.features import Feature
from benchmark.evaluation.decision import Decision
from benchmark.evaluation.fit import FIT_KINDS
from benchmark.execution.packing import Kinds

# These tags and their classes' field names are part of the saved-model format.
# Add to them, but never rename one.
STORED_KINDS: Kinds = {
    "decision": Decision,
    "feature": Feature,
    **FIT_KINDS,
}
