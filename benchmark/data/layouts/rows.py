"""The plain layout, into which all others are turned."""

from benchmark.data.layouts.layout import Arranged, Layout
from benchmark.data.table import Table
from benchmark.data.values.periods import is_date_heading


def _arrange(table: Table) -> Arranged:
    dates = [header for header in table.frame.columns if is_date_heading(header)]
    if len(dates) > 1 and 2 * len(dates) >= len(table.frame.columns):
        table.notes.append(
            "Most headers are years or dates, but each row was read as a firm. If the rows are "
            "items, set data.layout to `statement` for one firm or to `items` for several."
        )
    return Arranged(table, ROWS.name)


ROWS = Layout(
    name="rows",
    description="a row for each firm and year",
    fits=lambda table: True,
    arrange=_arrange,
)
