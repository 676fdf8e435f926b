"""A score's `ladder`: the entries that lead from the formula to a learner, one change a rung."""

from typing import get_args

from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries.entry import Entry
from benchmark.evaluation.entries.items import Item, Written, without
from benchmark.evaluation.entries.learners import learner_entry, restrict_to_ratios
from benchmark.evaluation.entries.scores import formula_options, score_entry
from benchmark.learners.refit import Method
from benchmark.learners.registry import LEARNERS
from benchmark.scores.record import Score

_REFIT_METHODS = get_args(Method)
_DEFAULT_STEPS = ("logit", "xgboost")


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
            return self._score_rung(f"{self._name}_refit_{step}", options)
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
