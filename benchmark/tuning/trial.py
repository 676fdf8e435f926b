"""One trial of a search: its parameters, and what its inner folds say of them."""

import math
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
import optuna
from optuna.distributions import (
    BaseDistribution,
    CategoricalDistribution,
    FloatDistribution,
    IntDistribution,
)
from optuna.storages import BaseStorage
from optuna.study import StudyDirection
from optuna.trial import FrozenTrial, TrialState

from benchmark.tuning.problem import SearchPlan
from benchmark.tuning.spaces import Choices, Interval, Parameters, Space

# The attribute of a trial that says why it crashed.
ERROR = "error"
_RANDOM_TRIALS = 6
_TRIALS_BEFORE_PRUNING = 4


@dataclass(frozen=True)
class FoldResult:
    """What one inner fold gave: the objective's value, or the cause of a crash."""

    value: float = math.nan
    seconds: float = 0.0
    error: str | None = None


class Trial:
    """A trial under way.

    It has a study of its own, with only the `earlier` trials. So neither its parameters nor its
    pruning depend on which other trials happen to finish first.
    """

    def __init__(
        self, plan: SearchPlan, seed: int, n_folds: int, place: int, earlier: list[FrozenTrial]
    ) -> None:
        self._n_folds = n_folds
        self._study = open_study(plan)
        self._study.add_trials(earlier)
        self._study.sampler = _sampler(seed, place)
        if place == 0:
            self._trial = _ask_for_defaults(self._study, plan.space)
        else:
            self._trial = _ask(self._study, plan.space)

        self._started = 0
        self._arrived: dict[int, FoldResult] = {}
        # The folds that count: from the first, up to one that is missing or ends the trial.
        self._judged: list[FoldResult] = []
        self.outcome: FrozenTrial | None = None

    @property
    def parameters(self) -> Parameters:
        return self._trial.params

    @property
    def has_unstarted_folds(self) -> bool:
        return self.outcome is None and self._started < self._n_folds

    @property
    def waits_for_no_fold(self) -> bool:
        """Whether the next fold is sure to be needed, since those before it have been judged."""
        return self._started == len(self._judged)

    def start_fold(self) -> int:
        """The number of the next fold to fit."""
        self._started += 1
        return self._started - 1

    def enter(self, fold: int, result: FoldResult) -> None:
        """Folds may arrive in any order. They are judged in their own."""
        self._arrived[fold] = result
        while self.outcome is None and len(self._judged) in self._arrived:
            self._judge(self._arrived[len(self._judged)])

    def _judge(self, result: FoldResult) -> None:
        self._judged.append(result)
        if result.error is not None or math.isnan(result.value):
            self._trial.set_user_attr(ERROR, result.error or "its objective has no value")
            self._end(TrialState.FAIL)
            return

        mean = float(np.mean([each.value for each in self._judged]))
        self._trial.report(mean, step=len(self._judged) - 1)
        if len(self._judged) == self._n_folds:
            self._end(TrialState.COMPLETE, mean)
        elif self._trial.should_prune():
            self._end(TrialState.PRUNED)

    def _end(self, state: TrialState, value: float | None = None) -> None:
        outcome = self._study.tell(self._trial, value, state)
        # Its duration is that of its fits, without the time that it waited for a worker.
        seconds = sum(result.seconds for result in self._judged)
        assert outcome.datetime_complete is not None
        outcome.datetime_start = outcome.datetime_complete - timedelta(seconds=seconds)
        self.outcome = outcome


def open_study(
    plan: SearchPlan, name: str | None = None, storage: BaseStorage | None = None
) -> optuna.Study:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    pruner: optuna.pruners.BasePruner = optuna.pruners.NopPruner()
    if plan.prune:
        pruner = optuna.pruners.MedianPruner(n_startup_trials=_TRIALS_BEFORE_PRUNING)
    direction = StudyDirection.MAXIMIZE
    if plan.objective.lower_is_better:
        direction = StudyDirection.MINIMIZE
    return optuna.create_study(
        study_name=name,
        storage=storage,
        load_if_exists=True,
        direction=direction,
        pruner=pruner,
    )


def _sampler(seed: int, place: int) -> optuna.samplers.TPESampler:
    """Seeded by the trial's place, so that a resumed search goes on as an unbroken one would."""
    sequence = np.random.SeedSequence([seed, place])
    trial_seed = int(sequence.generate_state(1)[0])
    return optuna.samplers.TPESampler(seed=trial_seed, n_startup_trials=_RANDOM_TRIALS)


def _ask(study: optuna.Study, space: Space) -> optuna.Trial:
    distributions = {}
    for name, dimension in space.items():
        distributions[name] = _distribution(dimension)
    return study.ask(distributions)


def _ask_for_defaults(study: optuna.Study, space: Space) -> optuna.Trial:
    # A default such as None cannot be a point of an interval. Left out of the trial, it is kept.
    with_defaults: Space = {}
    for name, dimension in space.items():
        if isinstance(dimension, Choices):
            with_defaults[name] = dimension
        elif dimension.default_as_point is not None:
            with_defaults[name] = dimension.widened_to(dimension.default_as_point)

    defaults = {name: dimension.default for name, dimension in with_defaults.items()}
    study.enqueue_trial(defaults)
    return _ask(study, with_defaults)


def _distribution(dimension: Choices | Interval) -> BaseDistribution:
    if isinstance(dimension, Choices):
        return CategoricalDistribution(dimension.values)
    if dimension.whole:
        return IntDistribution(int(dimension.low), int(dimension.high), log=dimension.log)
    return FloatDistribution(dimension.low, dimension.high, log=dimension.log)
