"""Why a model cannot be run on these firms."""

import numpy as np

from benchmark.data.firms import Firms
from benchmark.errors import listed
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.inputs import InputMaker
from benchmark.scores.applied import Applied
from benchmark.scores.record import Score
from benchmark.statements.statements import Statements


def reason_to_skip(entry: Entry, maker: InputMaker) -> str | None:
    """None if it can be run. An ensemble is skipped if any of its members would be."""
    reasons = []
    # Every part is looked at, so that a fault in a later one's formula is still an error.
    for part in entry.parts:
        if reason := _reason_of_part(part, maker):
            reasons.append(reason)
    if reasons:
        return reasons[0]
    return None


def lacks_its_library(entry: Entry) -> bool:
    """If so, no change to the data or its mapping would let it run."""
    return any(part.learner and part.learner.why_unavailable for part in entry.parts)


def _reason_of_part(entry: Entry, maker: InputMaker) -> str | None:
    if entry.learner and entry.learner.why_unavailable:
        return entry.learner.why_unavailable

    score = entry.score
    if score is None:
        return None

    panel = maker.firms.panel
    if score.is_users:
        _require_known_terms(score, panel.statements)
    elif panel.about.no_scores:
        return panel.about.no_scores

    applied = Applied(score, panel.statements)
    if applied.missing:
        return applied.needs
    if entry.learner and (excluded := maker.excluded_behind(score)):
        return f"its ratios rest on {listed(excluded)}, which features.exclude lists"
    return _reason_if_undefined(applied, maker.firms)


def _require_known_terms(score: Score, statements: Statements) -> None:
    """An unknown name in the user's own formula is a slip to point out, not a reason to skip."""
    for term in score.terms:
        statements.require_known(term.expression, f"models.{score.name}.formula.weights")


def _reason_if_undefined(applied: Applied, firms: Firms) -> str | None:
    is_scored = ~np.isnan(applied.value[firms.rows])
    classes_scored = len(np.unique(firms.label[is_scored]))
    if classes_scored == 2:
        return None

    commonest_reason = applied.reasons().value_counts().idxmax()
    if classes_scored == 1:
        return f"it is undefined for every row of one class ({commonest_reason})"
    return f"it is undefined for every row ({commonest_reason})"
