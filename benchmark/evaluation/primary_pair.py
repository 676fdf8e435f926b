"""Checking `report.primary_pair`, the two models that the verdict is asked to compare."""

from benchmark.errors import InputError, nearest
from benchmark.evaluation.plan import Plan
from benchmark.results.enums import FORMULA_FAMILIES

_KEY = "report.primary_pair"


def require_primary_pair(pair: list[str], plan: Plan) -> None:
    """Both must be able to run, and one must be a fitted model and the other a score."""
    families = {entry.name: entry.family for entry in plan.entries}
    for name in pair:
        if name in plan.skipped:
            raise InputError(
                f"{_KEY}: {name} cannot be run on this data ({plan.skipped[name]}). "
                "Name another model."
            )
        if name not in families:
            raise InputError(f"{_KEY}: {name!r} is not among the models. {nearest(name, families)}")

    scores = [name for name in pair if families[name] in FORMULA_FAMILIES]
    if len(scores) != 1:
        raise InputError(
            f"{_KEY}: name one learner or refitted score, and one score, as in "
            "[xgboost, altman_z]. Every other pair is tested in comparisons.csv."
        )
