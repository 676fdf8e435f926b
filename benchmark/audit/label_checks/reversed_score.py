"""Does a published score rank the firms the wrong way round?"""

import numpy as np

from benchmark.audit.check import Assessment, Check, not_tested, ok, warning
from benchmark.audit.evidence import Evidence
from benchmark.audit.strength import strength_of_risk
from benchmark.errors import listed


def assess(evidence: Evidence) -> Assessment:
    label = evidence.tested_label
    groups = evidence.firms.groups[evidence.tested]
    aucs = {}
    beyond_chance = []
    for name, risk in evidence.score_risks.items():
        if len(np.unique(label[~np.isnan(risk)])) < 2:
            continue
        turned = strength_of_risk(-risk, label, groups)
        aucs[name] = 1 - turned.auc
        if turned.auc_low > 0.5:
            beyond_chance.append(name)
    if not aucs:
        return not_tested("the run has no published score")

    # One weak score falls below 0.5 by chance, but most of them at once do not.
    below = [name for name, auc in aucs.items() if auc < 0.5]
    reversed_scores = below if 2 * len(below) > len(aucs) else beyond_chance
    lowest = min(aucs.values())
    if not reversed_scores:
        return ok(lowest, "No score clearly ranks firms the wrong way round.")

    where = listed(f"{name} (AUC {aucs[name]:.3f})" for name in reversed_scores)
    return warning(
        lowest,
        f"Worse than chance: {where}. Nothing was flipped. Check which label means insolvent, "
        "and the signs and mapping of the columns.",
        where,
    )


CHECK = Check(
    "reversed_score",
    "Scores worse than chance",
    assess,
    doubt="A score is worse than chance, so the label or a column may be wrong",
)
