"""Which models the verdict sets against each other. No test result has a part in the choice."""

from dataclasses import dataclass, field
from enum import Enum, auto

from benchmark.analysis.run_predictions import RunPredictions
from benchmark.results.enums import Family
from benchmark.results.model_records import FittedRecord
from benchmark.results.record import RunRecord, SweepRecord

# Each side is the first of these families that the run has. An ensemble only repeats its
# learners, and a learned cut-off leaves a score's AUC as it was.
_LEARNER_SIDE = (Family.LEARNER, Family.ENSEMBLE, Family.RESTRICTED, Family.REFITTED)
_SCORE_SIDE = (Family.SCORE, Family.RECUT)


class Choice(Enum):
    """What decided the two sides."""

    DEFAULT = auto()
    # The config's `report.primary_pair`.
    NAMED_PAIR = auto()
    # A sweep's search chose the learner, on rows other than the test's.
    SEARCH = auto()


@dataclass(frozen=True)
class Sides:
    """The models that are averaged, and the rivals that their average must each beat."""

    choice: Choice
    averaged: list[str]
    rivals: list[str]
    # Rivals that were left out because they score too few rows.
    left_out: list[str] = field(default_factory=list)


def choose_sides(run: RunPredictions) -> Sides:
    """The learners against the scores, unless the config names a pair."""
    record = run.record
    if record.primary_pair:
        return _named_pair(run, record.primary_pair)

    every_score = _first_family(run, _SCORE_SIDE)
    scores = run.best_covering(every_score)
    left_out = [name for name in every_score if name not in scores]
    if isinstance(record, SweepRecord):
        chosen = _as_tuned(record.winner, record)
        if chosen in run.models:
            return Sides(Choice.SEARCH, [chosen], scores, left_out)
    learners = run.best_covering(_first_family(run, _LEARNER_SIDE))
    return Sides(Choice.DEFAULT, learners, scores, left_out)


def sides_beyond_logit(run: RunPredictions) -> Sides | None:
    """The non-linear learners against the first plain logit that has the same inputs."""
    learners = _learners_as_tuned(run.record)
    for name, logit in learners.items():
        if logit.learner_of(name) != "logit" or logit.parameters.get("separate_by"):
            continue
        non_linear = []
        for other_name, other in learners.items():
            if other.is_non_linear(other_name) and other.inputs == logit.inputs:
                non_linear.append(other_name)
        if non_linear:
            return Sides(Choice.DEFAULT, non_linear, [name])
    return None


def _named_pair(run: RunPredictions, pair: list[str]) -> Sides:
    first, second = [_as_tuned(name, run.record) for name in pair]
    fitted = run.record.fitted_models
    # A positive difference favours the learner, in whichever order the two are named.
    is_ours = first in run.models and run.models[first].is_ours
    if second in fitted and first not in fitted and not is_ours:
        first, second = second, first
    # One of the two may have crashed.
    return Sides(
        Choice.NAMED_PAIR,
        averaged=[first] if first in run.models else [],
        rivals=[second] if second in run.models else [],
    )


def _learners_as_tuned(record: RunRecord) -> dict[str, FittedRecord]:
    """Those with all the inputs come before those that see only a score's ratios."""
    learners = {}
    for family in (Family.LEARNER, Family.RESTRICTED):
        for name, model in record.fitted_models.items():
            if model.family is family and _as_tuned(name, record) == name:
                learners[name] = model
    return learners


def _as_tuned(name: str, record: RunRecord) -> str:
    """In a sweep, a learner's name stands for what its search made of it."""
    if isinstance(record, SweepRecord) and name in record.studies:
        return record.studies[name].tuned
    return name


def _first_family(run: RunPredictions, families: tuple[Family, ...]) -> list[str]:
    for family in families:
        names = [name for name, model in run.models.items() if model.family is family]
        names = [name for name in names if not run.models[name].is_ours]
        if names:
            return names
    return []
