"""The variables that `describe` describes."""

from dataclasses import dataclass

from benchmark.arrays import Floats
from benchmark.data.features import banned_columns
from benchmark.data.firms import Firms
from benchmark.data.options import Features
from benchmark.errors import InputError
from benchmark.statements.statements import Statements
from benchmark.statements.vocabulary import RATIOS

_FEWEST_RATIOS = 3
_MOST_VARIABLES = 200


@dataclass
class Variable:
    """A ratio, a column or a score, with a value for each row of the panel."""

    values: Floats
    stand_ins: list[str]


def named_variables(statements: Statements, expressions: dict[str, str]) -> dict[str, Variable]:
    """The variables that the user listed."""
    for text in expressions.values():
        statements.require_known(text, "describe.variables")
        if lacking := statements.missing(text):
            raise InputError(
                f"describe.variables: {text} needs {', '.join(lacking)}. Map it under data.columns."
            )
    return {name: _variable(statements, text) for name, text in expressions.items()}


def default_variables(
    firms: Firms, features: Features, columns_in_use: list[str]
) -> dict[str, Variable]:
    """The standard ratios, or the user's own numeric columns where the data has too few."""
    panel = firms.panel
    names = _standard_ratios(firms, features)
    if len(names) < _FEWEST_RATIOS or panel.about.no_scores:
        names = [header for header in columns_in_use if panel.table.is_numeric(header)]
    if not 0 < len(names) <= _MOST_VARIABLES:
        raise InputError(
            f"describe.variables: the data offers {len(names)}. "
            f"Name from 1 to {_MOST_VARIABLES} of them."
        )
    return {name: _variable(panel.statements, name) for name in names}


def _standard_ratios(firms: Firms, features: Features) -> list[str]:
    banned = banned_columns(firms, features)
    names = []
    for name, ratio in RATIOS.items():
        if not ratio.group:
            continue
        route = firms.panel.statements.route(name)
        if route and banned.isdisjoint([route.name, *route.columns]):
            names.append(route.name)
    return names


def _variable(statements: Statements, expression: str) -> Variable:
    route = statements.route(expression)
    stand_ins = list(route.stand_ins) if route else []
    return Variable(statements.values(expression), stand_ins)
