"""The entry of a score: as it stands, with a learned cut-off, or with new weights."""

from dataclasses import replace

from benchmark.errors import InputError
from benchmark.evaluation.entries.entry import Entry
from benchmark.evaluation.entries.items import Item, Written, only, without
from benchmark.evaluation.entries.learners import learner_entry
from benchmark.evaluation.entries.options import LearnerOptions
from benchmark.evaluation.rules import Cutoff
from benchmark.learners.refit import REFIT
from benchmark.results.enums import Family
from benchmark.scores.record import Score

_REFIT_KEYS = ["refit", "winsorize", "plus", "calibration", "separate_by"]


def adjusted_score(item: Item, score: Score) -> Score:
    """The score with the cut-off, link, coefficients or parameters that the item sets."""
    item.require_known_options([*score.options, "ladder", *_REFIT_KEYS])
    try:
        return score.with_options(formula_options(item, score))
    except InputError as error:
        raise InputError(f"{item.place}: {error}") from None


def formula_options(item: Item, score: Score) -> Written:
    """Those of the item's options that change the formula itself."""
    options = only(item.options, score.options)
    # The cut-off of a refit is a rule for its probabilities, and no value of the formula.
    if _learns_cutoff(item) or "refit" in item.options:
        return without(options, ["cutoff"])
    return options


def score_entry(item: Item, score: Score) -> Entry:
    """`score` has been adjusted to the item already."""
    if "refit" in item.options:
        return _refitted(item, score)
    _require_no_need_to_refit(item, score)
    if _learns_cutoff(item):
        return _with_learned_cutoff(item, score)
    return Entry(
        name=item.name or score.name,
        family=Family.SCORE,
        score=score,
        ladder=score.name,
        given=formula_options(item, score),
    )


def _learns_cutoff(item: Item) -> bool:
    cutoff = item.options.get("cutoff")
    is_a_rule = isinstance(cutoff, dict)
    return is_a_rule or cutoff == "learn"


def _require_no_need_to_refit(item: Item, score: Score) -> None:
    remedy = "add `refit: logit` (or lda, or probit)"
    if not score.has_weights:
        raise InputError(f"{item.place}: only its variables are known, so {remedy}.")
    if only(item.options, _REFIT_KEYS):
        raise InputError(f"{item.place}: these options refit the score, so {remedy}.")


def _with_learned_cutoff(item: Item, score: Score) -> Entry:
    place = f"{item.place}.cutoff"
    rule = Cutoff.parse(item.options["cutoff"], place)
    if rule.value:
        raise InputError(f"{place}: for a fixed cut-off on a score, give the bare number.")
    return Entry(
        name=item.name or f"{score.name}_cutoff",
        family=Family.RECUT,
        score=score,
        options=LearnerOptions(cutoff=rule),
        ladder=score.name,
        given=item.options,
    )


def _refitted(item: Item, score: Score) -> Entry:
    not_for_the_fit = [*formula_options(item, score), "ladder"]
    fit_item = replace(item, options=without(item.options, not_for_the_fit))
    method = item.options["refit"]
    return replace(
        learner_entry(fit_item, REFIT),
        name=item.name or f"{score.name}_refit_{method}",
        family=Family.REFITTED,
        score=score,
        ladder=score.name,
        given=item.options,
    )
