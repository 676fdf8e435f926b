"""Were failed and sound firms recorded differently?"""

from benchmark.audit.check import Assessment, Check, not_tested, ok, warning
from benchmark.audit.evidence import Evidence
from benchmark.execution.tasks import Failure

_WARNING_AUC = 0.7
# The interval must also stay above this, so that a small sample does not warn by chance.
_WARNING_AUC_LOW = 0.55


def assess(evidence: Evidence) -> Assessment:
    model = evidence.flag_model
    if isinstance(model, Failure):
        return not_tested(f"its model crashed ({model.cause})")

    reach = (
        "A model that sees only whether cells are missing, zero or equal "
        f"reaches AUC {model.auc:.3f}"
    )
    if model.auc >= _WARNING_AUC and model.auc_low > _WARNING_AUC_LOW:
        return warning(
            model.auc,
            f"{reach}, mostly from: {'; '.join(model.main_flags)}. Failed and sound firms seem "
            "to be recorded differently, which learners can exploit and formulas cannot. "
            "Rebuild these columns the same way for both, or exclude them.",
            f"AUC {model.auc:.3f}, mostly from {'; '.join(model.main_flags)}",
        )
    return ok(model.auc, f"{reach}: no sign that failed firms were recorded differently.")


CHECK = Check(
    "recording_artefacts",
    assess,
    doubt="Recording habits alone predict the outcome",
)
