"""The plain layout, into which all others are turned."""

from benchmark.data.layouts.layout import Arranged, Layout

ROWS = Layout(
    name="rows",
    description="a row for each firm and year",
    fits=lambda table: True,
    arrange=lambda table: Arranged(table, "rows"),
)
