"""The entry of a score: as it stands, with a learned cut-off, or with new weights."""

from dataclasses import replace
from typing import get_args

from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries.entry import Entry
from benchmark.evaluation.entries.learner_entries import learner_entry, restrict_to_ratios
from benchmark.evaluation.entries.model_list import Item, Written, only, without
from benchmark.evaluation.entries.model_options import LearnerOptions
from benchmark.evaluation.run_options import Cutoff
from benchmark.learners.all_learners import LEARNERS
from benchmark.learners.rank_sum import RANK_SUM
from benchmark.learners.refit import REFIT, Method
from benchmark.results.enums import Family
from benchmark.scores.score_record import Score

_REFIT_KEYS = ["refit", "winsorize", "plus", "calibration", "separate_by"]
_REFIT_METHODS = (RANK_SUM.name, *get_args(Method))
_DEFAULT_STEPS = (RANK_SUM.name, "logit", "xgboost")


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
        family=Family.FIXED if score.is_ours else Family.SCORE,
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
    is_rank_sum = method == RANK_SUM.name
    return replace(
        learner_entry(fit_item, RANK_SUM if is_rank_sum else REFIT),
        name=item.name or _refit_name(score.name, method),
        family=Family.RANKS if is_rank_sum else Family.REFITTED,
        score=score,
        ladder=score.name,
        given=item.options,
    )


def _refit_name(score: str, method: object) -> str:
    return f"{score}_ranks" if method == RANK_SUM.name else f"{score}_refit_{method}"


# A score's `ladder`: the entries that lead from the formula to a learner, one change a rung.


class Ladder:
    """The rungs of one item. Its score has been adjusted to the item already."""

    def __init__(self, item: Item, score: Score) -> None:
        self._item = item
        self._score = score
        self._name = item.name or score.name
        self._formula_options = formula_options(item, score)

    def rungs(self) -> list[Entry]:
        self._require_only_formula_options()
        rungs = []
        if self._score.has_weights:
            rungs.append(self._score_rung(self._name, self._formula_options))
        # A score that has no cut-off learns one on the first rung already.
        if self._score.cutoff is not None:
            options = self._formula_options | {"cutoff": "learn"}
            rungs.append(self._score_rung(f"{self._name}_cutoff", options))
        for step in self._steps():
            rungs.append(self._fitted_rung(step))
        return rungs

    def _require_only_formula_options(self) -> None:
        others = without(self._item.options, [*self._formula_options, "ladder"])
        if others:
            raise InputError(
                f"{self._item.place}: `ladder` does not go with {min(others)!r}. "
                "List that rung as a model of its own."
            )

    def _steps(self) -> list[object]:
        written = self._item.options["ladder"]
        if written is True:
            return list(_DEFAULT_STEPS)
        if isinstance(written, list):
            return written
        return [written]

    def _fitted_rung(self, step: object) -> Entry:
        # `logit` is also a learner, but on a ladder it means the refit.
        if step in _REFIT_METHODS:
            options = without(self._formula_options, ["cutoff"]) | {"refit": step}
            return self._score_rung(_refit_name(self._name, step), options)
        if isinstance(step, str) and step in LEARNERS:
            return self._learner_rung(step)
        advice = nearest(step, [*_REFIT_METHODS, *LEARNERS])
        raise InputError(f"{self._item.place}.ladder: there is no rung {step!r}. {advice}")

    def _score_rung(self, name: str, options: Written) -> Entry:
        entry = score_entry(Item(self._item.key, options, name), self._score)
        entry.ladder = self._name
        return entry

    def _learner_rung(self, learner: str) -> Entry:
        item = Item(learner, {"inputs": self._score.name}, name=f"{learner}_on_{self._name}")
        entry = learner_entry(item, LEARNERS[learner])
        restrict_to_ratios(entry, self._score, self._name)
        return entry
