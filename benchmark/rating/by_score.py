"""Ratings by a published score, or by a formula of the config."""

from collections.abc import Mapping

from benchmark.analysis.credit.grades import Grades
from benchmark.arrays import Floats, Ints
from benchmark.data.panel import Panel
from benchmark.errors import InputError, listed
from benchmark.rating.ratings import Ratings, no_grades
from benchmark.results.enums import RatedBy
from benchmark.scores.applied import Applied
from benchmark.scores.record import Score
from benchmark.scores.zones import named_zones


def rate_by_score(
    name: str, score: Score, panel: Panel, rows: Ints, scale: Mapping[str, float]
) -> Ratings:
    """A score with probabilities is graded on `scale`, and any other by its own zones."""
    applied = _computable(name, score, panel)
    value = applied.value[rows]
    ratings = Ratings(
        name=name,
        rated_by=RatedBy.SCORE,
        risk=score.direction * value,
        grades=_zones_as_grades(score, value),
        probability=score.probability(value),
    )
    if ratings.probability is not None:
        ratings.grades = Grades.by_probability(ratings.probability, scale)
    if score.cutoff is not None:
        ratings.verdict = score.verdict(value)
    if applied.stand_ins:
        ratings.cautions.append(f"{name} rests on stand-ins: {'; '.join(applied.stand_ins)}.")
    return ratings


def _computable(name: str, score: Score, panel: Panel) -> Applied:
    applied = Applied(score, panel.statements)
    applied.require_known_terms(name)
    if applied.missing:
        table = panel.table
        raise InputError(
            f"{table.files[0]}: {name} {applied.needs}. Map them under data.columns; `insolbench "
            f"init` writes a config for that, to pass as --config. The columns are "
            f"{listed(table.frame.columns)}."
        )
    return applied


def _zones_as_grades(score: Score, value: Floats) -> Grades:
    zones = score.ratings or score.bands
    if not zones:
        return no_grades(len(value))
    names = [zone.name for zone in zones]
    position = named_zones(zones, value).codes.astype(int)
    if score.higher_is_riskier:
        return Grades(names, position)
    # Zones rise with the value, so here the first is the worst.
    return Grades(names[::-1], len(names) - 1 - position)
