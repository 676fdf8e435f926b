"""Outcomes from dates of failure: `label: {failed_on, within, observed_until}`."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Mask
from benchmark.data.columns.dates import failure_years
from benchmark.data.options import Label
from benchmark.data.panel import Panel
from benchmark.data.values.years import FIRST_CALENDAR_YEAR
from benchmark.errors import InputError, counted, listed

_MOST_WINDOWS_OFFERED = 3
# With fewer failed firms that leave the file early, all failures may lie after its end by design.
_LEAST_SHARE_OF_LEAVERS = 0.2


@dataclass
class Window:
    """Each row's outcome by its firm's date of failure, and the rows that take part."""

    outcome: Floats
    takes_part: Mask
    notes: list[str]


def read_window(panel: Panel, label: Label, header: str, status: Floats | None) -> Window:
    """Label each statement by whether its firm fails in the years after it.

    `status` is the outcome by `label.column`, if there is one. It tells the dates of failures
    from those of other exits, such as mergers.
    """
    year = _statement_years(panel)
    dated = _dates_of_failure(panel, header, status)
    failed_in = _earliest_of_firm(panel, dated)
    observed_until = label.observed_until
    if observed_until is None:
        observed_until = int(np.nanmax(failed_in))

    years_ahead = failed_in - year
    failed_already = years_ahead <= 0
    insolvent = (years_ahead >= 1) & (years_ahead <= label.within)
    window_is_open = year + label.within > observed_until
    too_recent = window_is_open & ~insolvent & ~failed_already

    outcome = insolvent.astype(float)
    outcome[np.isnan(year)] = np.nan
    notes = [
        f"Insolvent means that the firm fails within {counted(label.within, 'year')} after the "
        f"year of the statement, by the dates in {header!r}."
    ]
    if status is not None:
        undated = (status == 1) & np.isnan(failed_in)
        outcome[undated] = np.nan
        outcome[np.isnan(status) & np.isnan(failed_in)] = np.nan
        if undated.any():
            notes.append(f"{counted(undated.sum(), 'row')} of failed firms without a date.")
    if (dated > failed_in).any():
        notes.append("Where a firm has several dates of failure, the earliest counts.")
    if failed_already.any():
        count = counted(failed_already.sum(), "statement")
        notes.append(f"{count} from the year of failure or later left out.")
    if too_recent.any():
        notes.append(_too_recent_note(int(too_recent.sum()), observed_until, label))
    if (insolvent & window_is_open).any():
        notes.append(
            f"Warning: after {observed_until - label.within} only the statements of failing firms "
            f"remain ({(insolvent & window_is_open).sum():,}), so failures look more common "
            "than they are."
        )
    notes += _lost_failure_notes(panel, years_ahead, label.within)
    return Window(outcome, ~failed_already & ~too_recent, notes)


def share_caught(panel: Panel, header: str, status: Floats | None, within: int) -> float:
    """The share of the failed firms that have a statement in a window of this length."""
    failed_in = _earliest_of_firm(panel, _dates_of_failure(panel, header, status))
    years_ahead = failed_in - _statement_years(panel)
    failed = ~np.isnan(failed_in)
    if status is not None:
        failed |= status == 1
    caught = (_shortest_gaps(panel, years_ahead) <= within).sum()
    return float(caught / len(np.unique(_firm_of_row(panel)[failed])))


def share_of_leavers_caught(panel: Panel, header: str, status: Floats, within: int) -> float:
    """As `share_caught`, for the failed firms that leave the file before its last year.

    A database gives today's status, even with old statements. A firm that is there to the end
    of the file may fail much later, and that is no sign of a wrong date or too short a window.
    """
    firm = _firm_of_row(panel)
    failed = status == 1
    leaves = failed & ~_stays_to_the_end(panel)
    if len(np.unique(firm[leaves])) < _LEAST_SHARE_OF_LEAVERS * len(np.unique(firm[failed])):
        return share_caught(panel, header, status, within)
    return share_caught(panel, header, leaves.astype(float), within)


def _stays_to_the_end(panel: Panel) -> Mask:
    """The rows of the firms that have a statement for the file's last year."""
    year = _statement_years(panel)
    firm = _firm_of_row(panel)
    return np.isin(firm, firm[year == np.nanmax(year)])


def _statement_years(panel: Panel) -> Floats:
    if panel.year is None:
        raise InputError(
            "data.label.failed_on compares the date of failure with the year of each statement, "
            "so it needs data.year."
        )
    return panel.year


def _dates_of_failure(panel: Panel, header: str, status: Floats | None) -> Floats:
    table = panel.table
    years = failure_years(table, header)
    if status is not None:
        years = np.where(status == 1, years, np.nan)
    if np.isnan(years).all():
        raise InputError(
            f"data.label.failed_on: no firm of {table.files[0]} has a date of failure in "
            f"{header!r}. If the dates come from data.join, check that both files use the same ids."
        )
    statements_are_dated = (_statement_years(panel) >= FIRST_CALENDAR_YEAR).any()
    not_years = years < FIRST_CALENDAR_YEAR
    if statements_are_dated and not_years.any():
        row = int(not_years.argmax())
        raise InputError(
            f"{table.place(row, header)}: {years[row]:.0f} is not a year or a date of failure. "
            "Write the year with four digits. For a column of 0 and 1, use data.label.column."
        )
    if not statements_are_dated and not not_years.any():
        raise InputError(
            "data.label.failed_on needs the calendar year of each statement, such as 2021, "
            f"but {panel.year_column!r} does not hold such years. Check data.year."
        )
    return years


def _firm_of_row(panel: Panel) -> np.ndarray:
    if panel.firm is None:
        return np.arange(len(panel.table))
    return panel.firm


def _earliest_of_firm(panel: Panel, years: Floats) -> Floats:
    """A date that stands on one of a firm's rows holds for all of them."""
    by_firm = pd.Series(years).groupby(_firm_of_row(panel))
    return by_firm.transform("min").to_numpy()


def _shortest_gaps(panel: Panel, years_ahead: Floats) -> Floats:
    """For each failed firm, the years from its last earlier statement to the failure."""
    before_failure = years_ahead >= 1
    firm = _firm_of_row(panel)[before_failure]
    return pd.Series(years_ahead[before_failure]).groupby(firm).min().to_numpy()


def _too_recent_note(count: int, observed_until: int, label: Label) -> str:
    note = (
        f"{counted(count, 'statement')} left out as too recent: failures are known only until "
        f"{observed_until}"
    )
    if label.observed_until is not None:
        return f"{note}."
    return f"{note}, the year of the latest one. If you know more, set data.label.observed_until."


def _lost_failure_notes(panel: Panel, years_ahead: Floats, within: int) -> list[str]:
    """Firms often stop filing before they fail, and then no statement of theirs is insolvent."""
    gaps = _shortest_gaps(panel, years_ahead)
    failures = len(np.unique(_firm_of_row(panel)[~np.isnan(years_ahead)]))
    lost = gaps[gaps > within]
    notes = []
    if len(lost) and panel.firm is None:
        notes.append(
            f"{counted(len(lost), 'statement')} of firms that fail after the window count as "
            f"solvent. {_wider_windows(lost)} Set data.firm to count firms instead."
        )
    elif len(lost):
        notes.append(
            f"Warning: {len(lost):,} of {counted(failures, 'failed firm')} stopped filing more "
            f"than {counted(within, 'year')} before the failure. These failures are lost, and "
            f"the firms' statements count as solvent. {_wider_windows(lost)}"
        )
        notes += _end_of_file_notes(panel, years_ahead, within)
    if failures > len(gaps) and panel.firm is not None:
        count = counted(failures - len(gaps), "failed firm")
        notes.append(f"{count} had no statement from before the year of failure.")
    return notes


def _end_of_file_notes(panel: Panel, years_ahead: Floats, within: int) -> list[str]:
    gaps = _shortest_gaps(panel, np.where(_stays_to_the_end(panel), years_ahead, np.nan))
    count = int((gaps > within).sum())
    if not count:
        return []
    last_year = np.nanmax(_statement_years(panel))
    return [
        f"For {count:,} of these firms, the last statement is for {last_year:.0f}, where the file "
        "ends. If they filed later statements, it is right to count these as solvent."
    ]


def _wider_windows(gaps: Floats) -> str:
    offers = []
    for window in np.unique(gaps)[:_MOST_WINDOWS_OFFERED]:
        offers.append(f"`within: {window:.0f}` would catch {(gaps <= window).sum():,} of them")
    return f"{listed(offers)}."
