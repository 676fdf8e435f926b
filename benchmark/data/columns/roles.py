"""Guessing which column holds the firm, and which the year."""

from benchmark.arrays import Floats
from benchmark.data.columns.dates import holds_dates
from benchmark.data.columns.ids import as_firm_id, find_firm_id, recurring_share
from benchmark.data.table import Table
from benchmark.errors import InputError
from benchmark.statements.synonyms import meaning

_NEARLY_ALL = 0.9


def columns_meaning(table: Table, role: str) -> list[str]:
    """The columns whose headers name this role."""
    return [header for header in table.frame if meaning(header) == role]


def guess_year_column(table: Table, of_source: list[str], taken: set[str]) -> str | None:
    """The first column that holds years. `of_source` are the source's own names, best first."""
    # A fiscal year that ends in January is dated in the next calendar year, so years come first.
    general = sorted(columns_meaning(table, "year"), key=lambda name: holds_dates(table, name))
    for header in dict.fromkeys([*of_source, *general]):
        if header in taken or table.frame[header].isna().all():
            continue
        try:
            table.years(header)
        except InputError as error:
            table.notes.append(f"Column {header!r} was not used as the year. {error}")
        else:
            return header
    return None


def guess_firm_column(
    table: Table, year: Floats | None, of_source: list[str], taken: set[str]
) -> str | None:
    """The firm's id, by its header or else by its values. A guess from values is noted."""
    # A ticker or an ISIN is often empty for the very firms that failed.
    general = sorted(columns_meaning(table, "firm"), key=lambda name: _has_gaps(table, name))
    by_header = [*of_source, *general]
    ids = [header for header in by_header if header not in taken and _could_be_ids(table, header)]
    if ids and (of_source or recurring_share(table, ids[0]) > 0):
        return ids[0]

    by_values = find_firm_id(table, year, taken)
    if by_values and not _has_gaps(table, by_values.column):
        ids.append(by_values.column)
    ids += [header for header in columns_meaning(table, "firm_name") if header not in taken]
    if not ids:
        return None
    # An `id` that differs in every row only counts the rows, if another column shows firms recur.
    recurring = [header for header in ids if recurring_share(table, header) > 0.5]
    chosen = (recurring or ids)[0]
    if evidence := as_firm_id(table, chosen, year):
        table.notes.append(f"Column {chosen!r} looks like the firm's id: {evidence.reason}.")
    return chosen


def _has_gaps(table: Table, header: str) -> bool:
    return bool(table.frame[header].notna().mean() < _NEARLY_ALL)


def _could_be_ids(table: Table, header: str) -> bool:
    """MB is a registration number, but also market-to-book."""
    values = table.frame[header].dropna()
    if table.is_numeric(header) and (values % 1 != 0).any():
        return False
    return len(values) > 0
