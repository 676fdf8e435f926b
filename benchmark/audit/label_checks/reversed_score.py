"""Does a published score rank the firms the wrong way round?"""

import numpy as np

from benchmark.analysis.ranking import auc_of
from benchmark.audit.check import Assessment, Check, not_tested, ok, warning
from benchmark.audit.evidence import Evidence
from benchmark.errors import listed


def assess(evidence: Evidence) -> Assessment:
    label = evidence.tested_label
    aucs = {name: auc_of(risk, label) for name, risk in evidence.score_risks.items()}
    defined = [auc for auc in aucs.values() if not np.isnan(auc)]
    if not defined:
        return not_tested("the run has no published score")
    lowest = min(defined)
    reversed_scores = [f"{name} (AUC {auc:.3f})" for name, auc in aucs.items() if auc < 0.5]
    if reversed_scores:
        return warning(
            lowest,
            f"Worse than chance: {listed(reversed_scores)}. Nothing was flipped. Check which "
            "label means insolvent, and the signs and mapping of the columns.",
            listed(reversed_scores),
        )
    return ok(lowest, "No score ranks firms the wrong way round.")


CHECK = Check(
    "reversed_score",
    assess,
    doubt="A score is worse than chance, so the label or a column may be wrong",
)
