"""Every published score by name."""

from benchmark.errors import InputError, nearest
from benchmark.scores import altman, international, regional, variable_sets
from benchmark.scores.record import Score

CATALOGUE = {
    score.name: score
    for module in (altman, international, regional, variable_sets)
    for score in module.SCORES
}
PUBLISHED = {name: score for name, score in CATALOGUE.items() if score.has_weights}


def find_score(name: str) -> Score:
    if name not in CATALOGUE:
        raise InputError(f"there is no score {name!r}. {nearest(name, CATALOGUE)}")
    return CATALOGUE[name]
