"""Arithmetic over named columns. The text is parsed and walked, never executed."""

import ast
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from benchmark.arrays import Floats
from benchmark.errors import InputError

_OPERATORS: dict[type, Any] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
}
_COMPARISONS: dict[type, Any] = {
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
}
_FUNCTIONS: dict[str, tuple[int, Any]] = {
    "abs": (1, np.abs),
    "min": (2, np.minimum),
    "max": (2, np.maximum),
    "ln": (1, lambda x: np.log(_positive(x))),
    "log10": (1, lambda x: np.log10(_positive(x))),
    "positive": (1, lambda x: _positive(x)),
    "where": (
        3,
        lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test != 0, yes, no)),
    ),
    "fill": (2, lambda x, otherwise: np.where(np.isnan(x), otherwise, x)),
    "previous": (1, None),
}
_LONGEST = 2000

Explain = Callable[[str, Any], None]


def _positive(values: Any) -> Any:
    return np.where(values > 0, values, np.nan)


@dataclass(frozen=True)
class Expression:
    text: str
    names: tuple[str, ...] = field(compare=False)
    needs_previous: bool = field(compare=False)
    tree: ast.expr = field(compare=False, repr=False)

    def evaluate(
        self,
        value_of: Callable[[str], Any],
        previous: Callable[[Any], Any] | None = None,
        explain: Explain | None = None,
    ) -> Floats:
        """Evaluate on arrays. What is undefined comes out as NaN, and `explain` hears why."""

        def walk(node: Any) -> Any:
            match node:
                case ast.Constant(value=int() | float() as number):
                    return np.float64(number)
                case ast.Name(id=name):
                    return value_of(name)
                case ast.UnaryOp(op=sign, operand=operand):
                    return -walk(operand) if isinstance(sign, ast.USub) else walk(operand)
                case ast.BinOp(left=left, op=operator, right=right):
                    second = walk(right)
                    result = _OPERATORS[type(operator)](walk(left), second)
                    if not isinstance(operator, ast.Div):
                        return result
                    if explain:
                        explain(f"{ast.unparse(right)} is zero", second == 0)
                    return _finite(result)
                case ast.Compare(left=left, ops=[comparison], comparators=[right]):
                    first, second = walk(left), walk(right)
                    return np.where(
                        np.isnan(first + second),
                        np.nan,
                        _COMPARISONS[type(comparison)](first, second),
                    )
            arguments = [walk(argument) for argument in node.args]
            if node.func.id == "previous":
                assert previous is not None
                earlier = previous(arguments[0])
                if explain:
                    explain(
                        f"no {ast.unparse(node.args[0])} for the year before", np.isnan(earlier)
                    )
                return earlier
            if explain and node.func.id in {"ln", "log10", "positive"}:
                explain(f"{ast.unparse(node.args[0])} is not positive", arguments[0] <= 0)
            return _FUNCTIONS[node.func.id][1](*arguments)

        with np.errstate(all="ignore"):
            result = walk(self.tree)
            return result if isinstance(self.tree, ast.Name) else _finite(result)


def _finite(values: Any) -> Any:
    infinite = np.isinf(values)
    return np.where(infinite, np.nan, values) if infinite.any() else values


@lru_cache(maxsize=4096)
def parse(text: str) -> Expression:
    """Parse arithmetic in which names with spaces or signs stand between backticks."""
    quoted: dict[str, str] = {}

    def placeholder(match: re.Match[str]) -> str:
        key = f"_quoted_{len(quoted)}_"
        quoted[key] = match[1]
        return f" {key} "

    names: list[str] = []
    try:
        plain = re.sub(r"`([^`]+)`", placeholder, text).replace("−", "-").strip()
        if len(text) > _LONGEST or "#" in plain:
            raise SyntaxError
        tree = ast.parse(plain, mode="eval").body
        _check(tree, quoted, names)
    except (SyntaxError, ValueError, RecursionError, OverflowError):
        raise InputError(
            f"cannot read {text[:200]!r} as arithmetic. Use + - * / ( ), one comparison at a time, numbers with a "
            f"decimal point and the functions {', '.join(_FUNCTIONS)}; put `backticks` around names with spaces."
        ) from None
    looks_back = any(
        isinstance(n, ast.Call) and ast.unparse(n.func) == "previous" for n in ast.walk(tree)
    )
    return Expression(text, tuple(dict.fromkeys(names)), looks_back, tree)


def _check(node: ast.expr, quoted: dict[str, str], names: list[str]) -> None:
    children: list[ast.expr] = []
    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            float(number)
        case ast.Name():
            node.id = quoted.get(node.id, node.id)
            names.append(node.id)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            children = [node.operand]
        case ast.BinOp() if type(node.op) in _OPERATORS:
            children = [node.left, node.right]
        case ast.Compare(ops=[comparison]) if type(comparison) in _COMPARISONS:
            children = [node.left, *node.comparators]
        case ast.Call(func=ast.Name(id=name), keywords=[]) if (
            len(node.args) == _FUNCTIONS.get(name, (-1,))[0]
        ):
            children = node.args
        case _:
            raise SyntaxError
    for child in children:
        _check(child, quoted, names)
