"""Are the firms called insolvent the more profitable and less indebted ones?"""

from benchmark.audit.audit_check import Assessment, Check, not_tested, ok, warning
from benchmark.audit.audit_evidence import Evidence
from benchmark.firms.summaries.label_direction import contrasts, doubt_about_label


def assess(evidence: Evidence) -> Assessment:
    found = contrasts(evidence.firms)
    # The user's own formula says more than a guess, and `reversed_score` tests its direction.
    if not found or (found[0].is_guess and evidence.score_risks):
        return not_tested("it needs a ratio of profit or of debt")
    if doubt := doubt_about_label(evidence.firms):
        column = evidence.firms.label_column
        return warning(1, doubt, f"the firms that {column!r} calls insolvent look sounder")
    return ok(0, f"No sign that the label is reversed: {', and '.join(map(str, found))}.")


CHECK = Check("reversed_label", "Direction of the label", assess, doubt="The label may be reversed")
