"""Which models the verdict sets against each other. No test result has a part in the choice."""

from dataclasses import dataclass
from enum import Enum, auto

from benchmark.analysis.run_predictions import RunPredictions
from benchmark.results.enums import Family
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
    """The fitted models that are averaged, and the scores that their average must beat."""

    choice: Choice
    learners: list[str]
    scores: list[str]
    # Scores that were left out because they score too few rows.
    left_out: list[str]


def choose_sides(run: RunPredictions) -> Sides:
    record = run.record
    if record.primary_pair:
        wanted = [_as_tuned(name, record) for name in record.primary_pair]
        # One of the two may have crashed.
        named = [name for name in wanted if name in run.models]
        learners = [name for name in named if name in record.fitted_models]
        scores = [name for name in named if name not in learners]
        return Sides(Choice.NAMED_PAIR, learners, scores, left_out=[])

    every_score = _first_family(run, _SCORE_SIDE)
    scores = run.best_covering(every_score)
    left_out = [name for name in every_score if name not in scores]
    if isinstance(record, SweepRecord):
        chosen = _as_tuned(record.winner, record)
        if chosen in run.models:
            return Sides(Choice.SEARCH, [chosen], scores, left_out)
    learners = run.best_covering(_first_family(run, _LEARNER_SIDE))
    return Sides(Choice.DEFAULT, learners, scores, left_out)


def _as_tuned(name: str, record: RunRecord) -> str:
    """In a sweep, a learner's name stands for what its search made of it."""
    if isinstance(record, SweepRecord) and name in record.studies:
        return record.studies[name].tuned
    return name


def _first_family(run: RunPredictions, families: tuple[Family, ...]) -> list[str]:
    for family in families:
        names = [name for name, model in run.models.items() if model.family is family]
        if names:
            return names
    return []
