"""Finding the row of periods that heads a statement's lines, below the titles of its form."""

from itertools import filterfalse, zip_longest

from benchmark.data.files.text_rows import Row, cells_at, filled_cells
from benchmark.data.values.known_titles import items_in
from benchmark.data.values.numbers import looks_numeric
from benchmark.data.values.periods import (
    is_date_heading,
    is_period_heading,
    reporting_year_in,
    years_back,
)
from benchmark.data.values.years import years_in

# A statement's headings stand below its titles, and never further down than this.
_STATEMENT_TITLE_ROWS = 30
_FEWEST_STATEMENT_ITEMS = 3


def statement_headings(rows: list[Row]) -> int | None:
    """The row of periods above lines that name items. A form's titles can be fuller than it."""
    position = _first_row_of_periods(rows)
    if position is None:
        return None
    # Looking for items takes time, so a table without a row of periods is spared it.
    if any(map(_is_line_with_item, rows[: position + 1])):
        return None
    for column in zip_longest(*rows[position + 1 :], fillvalue=""):
        titles = filterfalse(looks_numeric, filter(None, column))
        if len(items_in(titles)) >= _FEWEST_STATEMENT_ITEMS:
            return position
    return None


def _first_row_of_periods(rows: list[Row]) -> int | None:
    for position, row in enumerate(rows[:_STATEMENT_TITLE_ROWS]):
        if not _has_figures(row) and _has_several_periods(row) and _heads_figures(rows, position):
            return position
    return None


def _has_figures(row: Row) -> bool:
    """Whether a row has a number that is not a year or a date."""
    numbers = filter(looks_numeric, filled_cells(row))
    return not all(map(is_period_heading, numbers))


def _has_several_periods(row: Row) -> bool:
    periods = set(filter(is_period_heading, row))
    return len(periods) > 1


def _is_line_with_item(row: Row) -> bool:
    """From the first such line on, the rows are a table's body."""
    if not _has_figures(row) and not _has_several_periods(row):
        return False
    other_cells = filterfalse(is_period_heading, filled_cells(row))
    return bool(items_in(other_cells))


def _heads_figures(rows: list[Row], position: int) -> bool:
    """Unlike the two dates of a title, `from 1.1.2023 to 31.12.2023`, with headings below it."""
    columns = _period_columns(rows[position])
    years = set(years_in(" ".join(rows[position])))
    for row in rows[position + 1 :]:
        columns_below = _period_columns(row)
        if len(columns_below) > 1 and not items_in(row):
            # Dates right below several years are a line, such as the day of filing.
            return columns_below == columns and len(years) > 1
        if any(map(looks_numeric, cells_at(row, columns))):
            return True
    return False


def _period_columns(row: Row) -> list[int]:
    return [column for column, cell in enumerate(row) if is_period_heading(cell)]


def with_reporting_year(names: Row, above: list[Row]) -> Row:
    """`Previous year` becomes `Previous year [2022]` below the title `Balance sheet 2023`."""
    titles = [" ".join(row) for row in above]
    year = reporting_year_in(titles)
    if year is None or any(map(is_date_heading, names)):
        return names
    dated = []
    for name in names:
        back = years_back(name)
        if back is not None and not years_in(name):
            name = f"{name} [{year - back}]"
        dated.append(name)
    return dated
