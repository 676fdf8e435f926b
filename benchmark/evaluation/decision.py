"""From a model's output to a probability and a verdict, learned on held-out training rows."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit

from benchmark.arrays import Floats, Ints, Mask
from benchmark.evaluation.rules import Cutoff, Rules
from benchmark.results.enums import Calibration

_LOWEST_SLOPE = 0.01


@dataclass
class Decision:
    """How a model's risk becomes a probability and a verdict."""

    slope: float
    constant: float
    # For isotonic calibration, which then replaces slope and constant:
    # risks in the first row, rates in the second.
    steps: Floats | None
    # Moves log-odds from the failure rate that was learned from to the population's.
    shift: float
    # The lowest risk that is called insolvent; unused if there is a fixed probability.
    threshold: float
    fixed_probability: float | None

    def probability(self, risk: Floats) -> Floats:
        if self.steps is None:
            return expit(self.slope * risk + self.constant + self.shift)
        return expit(logit(np.clip(np.interp(risk, *self.steps), 1e-4, 1 - 1e-4)) + self.shift)

    def verdict(self, risk: Floats) -> Mask:
        if self.fixed_probability is not None:
            return self.probability(risk) >= self.fixed_probability
        return risk >= self.threshold

    @property
    def cutoff(self) -> float:
        """As a probability."""
        return self.fixed_probability or float(self.probability(np.array([self.threshold]))[0])


def learn_decision(risk: Floats, label: Ints, training_rate: float, rules: Rules) -> Decision:
    rate = rules.population_rate or training_rate
    slope = 1.0
    constant = 0.0
    steps = None
    if rules.calibration is Calibration.SIGMOID:
        slope, constant = fit_sigmoid(risk, label)
    elif rules.calibration is Calibration.ISOTONIC:
        steps = _fit_isotonic(risk, label)
    threshold = choose_threshold(risk, label, rules.cutoff, rate)
    return Decision(
        slope,
        constant,
        steps,
        float(logit(rate) - logit(label.mean())),
        threshold,
        rules.cutoff.value,
    )


def choose_threshold(risk: Floats, label: Ints, rule: Cutoff, rate: float) -> float:
    """The lowest risk to call insolvent, midway between two observed values."""
    values, at = np.unique(risk, return_inverse=True)
    insolvent = np.bincount(at[label == 1], minlength=len(values))
    solvent = np.bincount(at[label == 0], minlength=len(values))
    # Entry k calls the k lowest values solvent.
    type_1 = np.append(0, insolvent.cumsum()) / insolvent.sum()
    type_2 = (solvent.sum() - np.append(0, solvent.cumsum())) / solvent.sum()
    if rule.max_type_1_error is not None:
        loss = np.where(type_1 <= rule.max_type_1_error, type_2, np.inf)
    elif rule.max_type_2_error is not None:
        loss = np.where(type_2 <= rule.max_type_2_error, type_1 + 1e-9 * type_2, np.inf)
    elif rule.cost_ratio is not None:
        loss = rule.cost_ratio * rate * type_1 + (1 - rate) * type_2
    else:
        loss = type_1 + type_2
    midpoints = (values[:-1] + values[1:]) / 2
    thresholds = np.concatenate([[values[0] - 1], midpoints, [values[-1] + 1]])
    return float(thresholds[loss.argmin()])


def fit_sigmoid(risk: Floats, label: Ints) -> tuple[float, float]:
    """Platt's scaling, by Newton's method. The slope stays positive, so no ranking is reversed.

    Written out because the main process would otherwise import scikit-learn for this alone,
    on every cached run.
    """
    failures = label.sum()
    target = np.where(label == 1, (failures + 1) / (failures + 2), 1 / (len(label) - failures + 2))
    mean = risk.mean()
    spread = risk.std() or 1.0
    design = np.column_stack([(risk - mean) / spread, np.ones(len(risk))])

    def loss(weights: Floats) -> float:
        index = design @ weights
        return float(np.sum(np.logaddexp(0, index) - target * index))

    weights = np.array([0.0, logit(target.mean())])
    for _ in range(50):
        fitted = expit(design @ weights)
        curvature = (design.T * (fitted * (1 - fitted))) @ design + 1e-9 * np.eye(2)
        step = np.linalg.solve(curvature, design.T @ (fitted - target))
        before = loss(weights)
        while np.abs(step).max() > 1e-9 and loss(weights - step) > before:
            step /= 2
        weights -= step
        if np.abs(step).max() < 1e-7:
            break
    slope, constant = weights
    if not slope > _LOWEST_SLOPE:
        slope = _LOWEST_SLOPE
        constant = logit(target.mean())
    return float(slope / spread), float(constant - slope * mean / spread)


def _fit_isotonic(risk: Floats, label: Ints) -> Floats:
    from scipy.optimize import isotonic_regression

    values, at, counts = np.unique(risk, return_inverse=True, return_counts=True)
    fitted = isotonic_regression(np.bincount(at, label) / counts, weights=counts)
    ends = np.unique(np.concatenate([fitted.blocks[:-1], fitted.blocks[1:] - 1]))
    return np.array([values[ends], fitted.x[ends]])


def combine(held: list[Floats], label: Ints) -> tuple[list[float], float]:
    """Weights and a constant that join learners' log-odds into an ensemble's.

    Each is calibrated first. Half of the weight is shared equally and half goes by held-out loss
    (greedy selection), since a few dozen failures cannot settle the weights alone.
    """
    slopes, constants = np.array([fit_sigmoid(risk, label) for risk in held]).T
    calibrated = np.array(held) * slopes[:, None] + constants[:, None]
    picks = np.zeros(len(held))
    rounds = 12
    for done in range(rounds):
        blends = (picks @ calibrated + calibrated) / (done + 1)
        losses = np.sum(np.logaddexp(0, blends) - label * blends, axis=1)
        picks[losses.argmin()] += 1
    shares = (picks / rounds + 1 / len(held)) / 2
    return (shares * slopes).tolist(), float(shares @ constants)
