"""The predictions of a learner, an ensemble or a refitted score, put together from its fits."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import chain
from typing import NamedTuple

import numpy as np
from scipy.special import logit

from benchmark.arrays import Floats, Ints
from benchmark.evaluation.decision import Decision, Sigmoid, fit_sigmoid, learn_decision
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.fit import Fit
from benchmark.evaluation.plan import Plan
from benchmark.evaluation.prediction_table import SplitPredictions, median_cutoff, prediction_table
from benchmark.evaluation.run_options import Cutoff
from benchmark.evaluation.splits import Split
from benchmark.firms.features import Feature
from benchmark.learners.refit import Refitted
from benchmark.logistic import log_loss
from benchmark.results.enums import Calibration
from benchmark.results.model_records import FittedRecord, TunedSplit
from benchmark.results.prediction_files import Predicted
from benchmark.tuning.spaces import Parameters

# For each split, a fit for each of an entry's parts.
FitsBySplit = list[list[Fit]]
_ROUNDS = 12


class Decided(NamedTuple):
    """How an entry's fits on one split are joined, calibrated and cut off."""

    # One for each part.
    weights: list[float]
    constant: float
    decision: Decision
    # Puts its log-odds on the scale of the other learners', whatever its own calibration is.
    sigmoid: Sigmoid

    def risk(self, of_parts: list[Floats]) -> Floats:
        return Blend(self.weights, self.constant).log_odds(of_parts)

    def calibrated_log_odds(self, risk: Floats) -> Floats:
        return self.sigmoid.log_odds(risk) + self.decision.shift


def decide(plan: Plan, entry: Entry, fits: list[Fit]) -> Decided:
    """Learned from the training rows alone. `fits` has one for each of the entry's parts."""
    # The parts of an ensemble all have the same training rows.
    first = fits[0]
    label = plan.firms.label[first.held_rows]
    held = [fit.held for fit in fits]

    blend = Blend(weights=[1.0], constant=0.0)
    if entry.is_plain_average:
        blend = average(held, label)
    elif entry.members:
        blend = combine(held, label)
    risk = blend.log_odds(held)
    rules = plan.rules_for(entry)
    decision = learn_decision(risk, label, first.failure_rate, rules)

    if rules.calibration is Calibration.SIGMOID:
        sigmoid = Sigmoid(decision.slope, decision.constant)
    else:
        sigmoid = fit_sigmoid(risk, label)
    return Decided(blend.weights, blend.constant, decision, sigmoid)


@dataclass
class FittedPredictor:
    """One fitted entry of a plan, with its fits."""

    plan: Plan
    entry: Entry
    fits: FitsBySplit

    def predict(self, splits: list[Split]) -> Predicted:
        by_split = []
        folds = sum(split.repeat == 0 for split in splits)
        importance: dict[str, float] = defaultdict(float)
        for split, fits in zip(splits, self.fits, strict=True):
            decided = decide(self.plan, self.entry, fits)
            predicted = _predict_split(split, fits, decided)
            if self.plan.validation.group:
                predicted = _without_training_rate(predicted, fits[0], self.plan)
            by_split.append(predicted)
            if split.repeat == 0:
                self._add_importance(importance, fits, np.array(decided.weights) / folds)

        record = self._record(by_split, dict(importance))
        return Predicted(self.entry.name, record, prediction_table(self.plan.firms, by_split))

    def _add_importance(
        self, importance: dict[str, float], fits: list[Fit], weights: Floats
    ) -> None:
        for part, fit, weight in zip(self.entry.parts, fits, weights, strict=True):
            features = self.plan.inputs(part).features
            for feature, size in zip(features, fit.importance, strict=True):
                importance[feature.name] += float(weight * size)

    def _record(
        self, by_split: list[SplitPredictions], importance: dict[str, float]
    ) -> FittedRecord:
        entry = self.entry
        rules = self.plan.rules_for(entry)
        cutoff = median_cutoff(by_split)
        assert cutoff is not None
        return FittedRecord(
            family=entry.family,
            title=entry.title,
            ladder=entry.ladder,
            stand_ins=self.plan.stand_ins(entry),
            cutoff=cutoff,
            cutoff_rule=_origin_of_cutoff(rules.cutoff),
            parameters=_recorded_parameters(entry),
            calibration=rules.calibration,
            importance=importance,
            seconds=sum(fit.seconds for fit in self._all_fits),
            tuned=self._tuned_splits(),
            coefficients=self._coefficients(),
            learner=_learner_name(entry),
            non_linear=bool(entry.learner and entry.learner.non_linear),
        )

    @property
    def _all_fits(self) -> list[Fit]:
        """One for each split, unless the entry is an ensemble."""
        return list(chain.from_iterable(self.fits))

    def _tuned_splits(self) -> list[TunedSplit] | None:
        # An ensemble has no `tune` of its own.
        if not self.entry.options.tune:
            return None
        tuned = []
        for fit in self._all_fits:
            tuned.append(TunedSplit.model_validate({"trials": fit.trials, **fit.parameters}))
        return tuned

    def _coefficients(self) -> list[dict[str, float]] | None:
        """Only a refitted score has them, and only if it is one model for all firms."""
        by_split = []
        for fit in self._all_fits:
            if fit.refitted is None:
                return None
            features = self.plan.inputs(self.entry).features
            by_split.append(_named_coefficients(fit.refitted, features))
        return by_split


def _predict_split(split: Split, fits: list[Fit], decided: Decided) -> SplitPredictions:
    risk = decided.risk([fit.test for fit in fits])
    decision = decided.decision
    return SplitPredictions(
        split=split,
        risk=risk,
        probability=decision.probability(risk),
        called_insolvent=decision.verdict(risk),
        cutoff=decision.cutoff,
        calibrated_log_odds=decided.calibrated_log_odds(risk),
    )


def _without_training_rate(predicted: SplitPredictions, fit: Fit, plan: Plan) -> SplitPredictions:
    """Risks that one ROC curve can show. Probabilities and verdicts stay as they are.

    Without the group that fails most, the training rows fail least. That group's firms would
    all look safe beside the others, and a good model's curve could lie under the diagonal.
    """
    assert predicted.calibrated_log_odds is not None
    risk = predicted.calibrated_log_odds - logit(plan.rules.population_rate or fit.failure_rate)
    return replace(predicted, risk=risk, calibrated_log_odds=risk)


def _origin_of_cutoff(rule: Cutoff) -> str:
    if rule.value:
        return "as set"
    return f"learned for {rule.describe()}"


def _learner_name(entry: Entry) -> str | None:
    """An imported classifier goes by its path. An ensemble has no learner of its own."""
    if entry.learner is None:
        return None
    return str(entry.given.get("classifier", entry.learner.name))


def _recorded_parameters(entry: Entry) -> Parameters:
    # The cut-off and the calibration have fields of their own in the record.
    options = entry.options.model_dump(exclude_defaults=True, exclude={"cutoff", "calibration"})
    if entry.parameters is None:
        return entry.given | options
    return entry.parameters.model_dump() | options


def _named_coefficients(model: Refitted, features: list[Feature]) -> dict[str, float]:
    encoder = model.encoder
    names = [features[column].name for column in encoder.numeric]
    for column, codes in zip(encoder.categorical, encoder.levels, strict=True):
        for code in codes:
            names.append(_indicator_name(features[column], int(code)))

    weights = dict(zip(names, model.weights.tolist(), strict=True))
    return {"constant": model.constant, **weights}


def _indicator_name(category: Feature, code: int) -> str:
    # An empty cell has the code -1, and so takes the last word.
    levels = [*(category.levels or []), "missing"]
    return f"{category.name} = {levels[code]}"


# The weights of an ensemble's members, learned on held-out training rows.


class Blend(NamedTuple):
    """Weights and a constant that join learners' log-odds into one."""

    weights: list[float]
    constant: float

    def log_odds(self, of_members: list[Floats]) -> Floats:
        return np.array(self.weights) @ of_members + self.constant


def combine(held: list[Floats], label: Ints) -> Blend:
    """The blend of an ensemble, from each member's held-out log-odds.

    Each is calibrated first. Half of the weight is shared equally and half goes by held-out loss
    (greedy selection), since a few dozen failures cannot settle the weights alone.
    """
    sigmoids = np.array([fit_sigmoid(risk, label) for risk in held])
    slopes, constants = sigmoids.T
    # One row for each member.
    calibrated = np.array(held) * slopes[:, None] + constants[:, None]

    equal_share = 1 / len(held)
    shares = (_greedy_shares(calibrated, label) + equal_share) / 2
    weights = shares * slopes
    return Blend(weights.tolist(), float(shares @ constants))


def average(held: list[Floats], label: Ints) -> Blend:
    """The plain mean of the members' calibrated log-odds, which is what the verdict tests."""
    slopes, constants = np.array([fit_sigmoid(risk, label) for risk in held]).T
    return Blend((slopes / len(held)).tolist(), float(constants.mean()))


def _greedy_shares(calibrated: Floats, label: Ints) -> Floats:
    """Each round picks the member that most improves the mean of the picks so far."""
    picks = np.zeros(len(calibrated))
    for pick_count in range(1, _ROUNDS + 1):
        sum_so_far = picks @ calibrated
        mean_with_each = (sum_so_far + calibrated) / pick_count
        losses = log_loss(mean_with_each, label).sum(axis=1)
        picks[losses.argmin()] += 1
    return picks / _ROUNDS
