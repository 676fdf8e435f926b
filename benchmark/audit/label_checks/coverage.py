"""Does every published score cover most rows, and both classes alike?"""

import numpy as np

from benchmark.analysis.coverage import LEAST_COVERAGE
from benchmark.arrays import Mask
from benchmark.audit.check import Assessment, Check, not_tested, ok, warning
from benchmark.audit.evidence import Evidence

_TOLERATED_GAP = 0.05


def assess(evidence: Evidence) -> Assessment:
    if not evidence.score_risks:
        return not_tested("the run has no published score")
    insolvent = evidence.tested_label == 1
    least = 1.0
    gaps = []
    for name, risk in evidence.score_risks.items():
        scored = ~np.isnan(risk)
        least = min(least, scored.mean())
        if scored.mean() < LEAST_COVERAGE or _differs_by_class(scored, insolvent):
            gaps.append(
                f"{name} scores {scored[insolvent].mean():.0%} of insolvent "
                f"and {scored[~insolvent].mean():.0%} of solvent rows"
            )
    if gaps:
        return warning(
            least,
            f"{'; '.join(gaps)}. Such a score's own figures describe other firms than the rest "
            "do: go by the paired tests.",
        )
    return ok(least, "Every score covers at least 90% of the rows, and both classes alike.")


def _differs_by_class(scored: Mask, insolvent: Mask) -> bool:
    """Whether the classes' coverage differs by more than is tolerated, and than chance explains."""
    gap = abs(scored[insolvent].mean() - scored[~insolvent].mean())
    share = scored.mean()
    variance = share * (1 - share) * (1 / insolvent.sum() + 1 / (~insolvent).sum())
    return gap > max(_TOLERATED_GAP, 2 * np.sqrt(variance))


CHECK = Check("coverage", assess)
