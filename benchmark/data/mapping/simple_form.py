"""The entries of `data.columns` that a few drop-downs can express."""

import ast
from dataclasses import dataclass, replace

from benchmark.errors import InputError
from benchmark.statements.arithmetic import parse, quoted
from benchmark.statements.headers import Headers


@dataclass(frozen=True)
class SimpleForm:
    """A column, less or plus another, with its sign turned or not, times a factor."""

    column: str
    second: str | None = None
    # The second column is subtracted unless this is set.
    adds_second: bool = False
    turns_sign: bool = False
    factor: float = 1.0

    @property
    def text(self) -> str:
        """The entry as a config has it: a bare header where there is no arithmetic."""
        is_scaled = self.turns_sign or self.factor != 1
        if self.second is None and not is_scaled:
            return self.column

        text = quoted(self.column)
        if self.second is not None:
            operator = "+" if self.adds_second else "-"
            text = f"{text} {operator} {quoted(self.second)}"
            if is_scaled:
                text = f"({text})"
        if self.turns_sign:
            text = f"-{text}"
        return text + _scaling_text(self.factor)


def simple_form_of(text: str, headers: Headers) -> SimpleForm | None:
    """None for any other arithmetic, and for a name that is not one of the headers."""
    try:
        if column := headers.find(text):
            return SimpleForm(column)
        return _form_of(parse(text).tree, headers)
    except InputError:
        return None


def _form_of(node: ast.expr, headers: Headers) -> SimpleForm | None:
    match node:
        case ast.Name(id=name):
            column = headers.find(name)
            return SimpleForm(column) if column else None
        case ast.BinOp(left=ast.Name(id=first), op=ast.Add() | ast.Sub(), right=ast.Name(id=other)):
            column = headers.find(first)
            second = headers.find(other)
            if column and second:
                return SimpleForm(column, second, adds_second=isinstance(node.op, ast.Add))
        case ast.UnaryOp(op=ast.USub()):
            if inner := _form_of(node.operand, headers):
                return replace(inner, turns_sign=not inner.turns_sign)
        case ast.BinOp(op=ast.Mult(), right=ast.Constant(value=int() | float() as factor)):
            return _scaled(_form_of(node.left, headers), factor)
        case ast.BinOp(op=ast.Mult(), left=ast.Constant(value=int() | float() as factor)):
            return _scaled(_form_of(node.right, headers), factor)
        case ast.BinOp(op=ast.Div(), right=ast.Constant(value=int() | float() as divisor)):
            if divisor:
                return _scaled(_form_of(node.left, headers), 1 / divisor)
    return None


def _scaled(form: SimpleForm | None, factor: float) -> SimpleForm | None:
    if form is None or not 0 < form.factor * factor < float("inf"):
        return None
    return replace(form, factor=form.factor * factor)


def _scaling_text(factor: float) -> str:
    if factor == 1:
        return ""
    divisor = round(1 / factor, 0)
    if divisor > 1 and 1 / divisor == factor:
        return f" / {divisor:.0f}"
    return f" * {factor:.15g}"
