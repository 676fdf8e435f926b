"""A sheet's rows as tidy texts, in which its headers and totals are sought."""

from typing import Any

from benchmark.data.values.numbers import MISSING
from benchmark.statements.headers import tidy

Row = list[str]


def cell_text(cell: Any) -> str:
    """A cell of any type as tidy text. A whole number has no decimal point."""
    is_nan = cell != cell
    if cell is None or is_nan:
        return ""
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return tidy(cell)


def row_texts(row: list[Any]) -> Row:
    return [cell_text(cell) for cell in row]


def filled_cells(row: Row) -> Row:
    """The cells that are neither empty nor a word for a missing value."""
    return [cell for cell in row if cell.lower() not in MISSING]


def count_filled(row: Row) -> int:
    return len(filled_cells(row))


def cells_at(row: Row, columns: list[int]) -> Row:
    """The cells in these columns, as far as the row reaches."""
    return [row[column] for column in columns if column < len(row)]
