"""The dataclasses that a cached fit or a saved model may hold."""

from benchmark.data.features import Feature
from benchmark.evaluation.decision import Decision
from benchmark.evaluation.fit import Fit
from benchmark.execution.packing import Kinds
from benchmark.learners.classic_forest import ClassicForest
from benchmark.learners.composite import Committee, RelativeToSector, Segmented
from benchmark.learners.encoding import Encoder, SectorMedians
from benchmark.learners.imported import Imported
from benchmark.learners.logit import Logit
from benchmark.learners.mlp import Network
from benchmark.learners.refit import Refitted
from benchmark.learners.trees import Trees

# These tags and their classes' field names are part of the saved-model format.
# Add to them, but never rename one.
STORED_KINDS: Kinds = {
    "classic_forest": ClassicForest,
    "committee": Committee,
    "decision": Decision,
    "encoder": Encoder,
    "feature": Feature,
    "fit": Fit,
    "imported": Imported,
    "logit": Logit,
    "network": Network,
    "refitted": Refitted,
    "relative_to_sector": RelativeToSector,
    "sector_medians": SectorMedians,
    "segmented": Segmented,
    "trees": Trees,
}
