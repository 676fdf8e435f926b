"""Tables of any layout, turned into a row for each firm and year."""

from benchmark.data.layouts.further_statuses import without_conflicting_statuses
from benchmark.data.layouts.items import ITEM_ROWS
from benchmark.data.layouts.layout import YEAR, Arranged
from benchmark.data.layouts.rows import ROWS
from benchmark.data.layouts.side_by_side import SIDE_BY_SIDE
from benchmark.data.layouts.statement import STATEMENT, already_arranged
from benchmark.data.layouts.wide import WIDE, looks_numbered
from benchmark.data.table import Table

__all__ = ["YEAR", "Arranged", "arrange", "describe_layout", "detect_layout", "looks_numbered"]

# In the order in which they are tried.
LAYOUTS = {layout.name: layout for layout in (ITEM_ROWS, STATEMENT, SIDE_BY_SIDE, WIDE, ROWS)}


def arrange(table: Table, layout: str | None) -> Arranged:
    """Give the table a row for each firm and year. A layout of None is detected."""
    if table.statement_keys:
        return already_arranged(table)
    # Files have had this step already, but a DataFrame has not.
    table = without_conflicting_statuses(table)
    return LAYOUTS[layout or detect_layout(table)].arrange(table)


def detect_layout(table: Table) -> str:
    if table.statement_keys:
        return STATEMENT.name
    for name, layout in LAYOUTS.items():
        if layout.fits(table):
            return name
    return ROWS.name


def describe_layout(layout: str) -> str:
    """One line that says what a table in this layout looks like."""
    return LAYOUTS[layout].description
