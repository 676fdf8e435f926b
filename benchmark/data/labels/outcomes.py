"""Each row's outcome: 1 insolvent, 0 solvent, NaN unknown."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Mask
from benchmark.data.columns.spelling import as_in_column, as_written, one_spelling, quoted
from benchmark.data.labels.failure_window import read_window
from benchmark.data.options import Label
from benchmark.data.panel import Panel
from benchmark.data.table import Table
from benchmark.errors import InputError, counted, listed, nearest
from benchmark.statements.outcome_words import Sense, sense_of
from benchmark.statements.statements import rows_in_year

_BINARY = {"0": 0.0, "1": 1.0}


@dataclass
class Recorded:
    """The outcome that the label's column shows in each row, and the rule in words."""

    outcome: Floats
    rule: str


@dataclass
class Outcomes:
    """The outcome that each statement is to predict, and how it was read."""

    outcome: Floats
    takes_part: Mask
    # The columns that the outcome was read from, the main one first.
    columns: list[str]
    notes: list[str]


def read_outcomes(panel: Panel) -> Outcomes:
    """Read `data.label`, and pair each statement with its outcome."""
    label = panel.data.label
    if label is None:
        raise InputError(
            "data.label: name the column that holds the outcome, as in `label: {column: Status}`."
        )
    if label.failed_on is not None:
        return _from_dates(panel, label, label.failed_on)

    assert label.column is not None
    header = panel.table.headers.require(label.column, "data.label.column")
    recorded = as_recorded(panel.table, header, label)
    every_row = np.ones(len(panel.table), bool)
    outcomes = Outcomes(
        recorded.outcome, every_row, [header], [f"Insolvent means {recorded.rule}."]
    )
    outcomes.notes += _doubts_from_value_labels(panel.table, header, recorded)
    if panel.data.horizon:
        _require_firm_and_year(panel, "horizon")
    if label.last_year_only:
        _require_firm_and_year(panel, "label.last_year_only")

    if header in panel.per_firm:
        _choose_one_statement_a_firm(panel, outcomes)
        return outcomes
    if label.last_year_only:
        _keep_failure_in_last_year(panel, outcomes)
    if panel.data.horizon:
        _pair_with_later_year(panel, outcomes, panel.data.horizon)
    return outcomes


def as_recorded(table: Table, header: str, label: Label) -> Recorded:
    """What the label's column says of each row, before any year is taken into account."""
    if label.above is not None:
        values = table.numbers(header)
        outcome = np.where(np.isnan(values), np.nan, values > label.above)
        return Recorded(outcome, f"{header} over {label.above:g}")
    if label.below is not None:
        values = table.numbers(header)
        outcome = np.where(np.isnan(values), np.nan, values < label.below)
        return Recorded(outcome, f"{header} under {label.below:g}")
    if label.insolvent is None:
        return _from_zeros_and_ones(table, header)
    return _from_named_values(table, header, label.insolvent, label.solvent)


def _doubts_from_value_labels(table: Table, header: str, recorded: Recorded) -> list[str]:
    """A warning if the file's own labels say the opposite of the config, which is still obeyed."""
    labels = table.value_labels.get(header)
    if labels is None:
        return []
    words = labels.as_labels(as_written(table, header))
    of_insolvent = words[recorded.outcome == 1].unique()
    of_solvent = words[recorded.outcome == 0].unique()
    senses_of_insolvent = set(map(sense_of, of_insolvent))
    senses_of_solvent = set(map(sense_of, of_solvent))
    if Sense.FAILED in senses_of_insolvent or Sense.SOUND in senses_of_solvent:
        return []
    if Sense.SOUND not in senses_of_insolvent and Sense.FAILED not in senses_of_solvent:
        return []
    return [
        f"Warning: the label may be reversed. By the file's value labels, the insolvent firms are "
        f"{listed(map(quoted, of_insolvent))} and the solvent ones "
        f"{listed(map(quoted, of_solvent))}. Name the right value under data.label.insolvent. "
        "Nothing was flipped."
    ]


def _without_missing(table: Table, values: pd.Index) -> list[str]:
    return [value for value in values if not table.is_missing(value)]


def _from_zeros_and_ones(table: Table, header: str) -> Recorded:
    written = as_written(table, header)
    if labels := table.value_labels.get(header):
        written = labels.as_codes(written)
    codes, distinct = pd.factorize(written)
    present = _without_missing(table, distinct)
    for value in present:
        if one_spelling(value) not in _BINARY:
            row = int((codes == distinct.get_loc(value)).argmax())
            raise InputError(
                f"{table.place(row, header)}: {value!r} is neither 0 nor 1. Name the insolvent "
                f"values (data.label.insolvent) among {listed(map(repr, present))}, or give a "
                "threshold (data.label.above). For dates of failure, use data.label.failed_on."
            )
    outcome_of_value = np.full(len(distinct), np.nan)
    for value in present:
        outcome_of_value[distinct.get_loc(value)] = _BINARY[one_spelling(value)]
    return Recorded(outcome_of_value[codes], f"{header} = 1 (0 is solvent)")


def _from_named_values(
    table: Table, header: str, insolvent: list[str], solvent: list[str] | None
) -> Recorded:
    codes, distinct = pd.factorize(as_written(table, header))
    words = [one_spelling(value) for value in distinct]
    for value in insolvent:
        spellings = set(map(one_spelling, as_in_column(table, header, [value])))
        if spellings.isdisjoint(words):
            present = _without_missing(table, distinct)
            raise InputError(
                f"data.label.insolvent: column {header!r} never holds {value!r}. "
                f"{nearest(value, present)}"
            )

    insolvent_words = set(map(one_spelling, as_in_column(table, header, insolvent)))
    solvent_words = set(map(one_spelling, as_in_column(table, header, solvent or [])))
    outcome_of_value = np.full(len(distinct), np.nan)
    for position, word in enumerate(words):
        # Named values win over marks for a missing value: '-' may well mean solvent.
        is_solvent_by_default = not solvent and not table.is_missing(distinct[position])
        if word in insolvent_words:
            outcome_of_value[position] = 1
        elif word in solvent_words or is_solvent_by_default:
            outcome_of_value[position] = 0

    insolvent_values = listed(map(quoted, distinct[outcome_of_value == 1]))
    solvent_values = listed(map(quoted, distinct[outcome_of_value == 0])) or "nothing"
    rule = f"{header} = {insolvent_values} (solvent: {solvent_values})"
    return Recorded(outcome_of_value[codes], rule)


def _from_dates(panel: Panel, label: Label, failed_on: str) -> Outcomes:
    headers = panel.table.headers
    date_column = headers.require(failed_on, "data.label.failed_on")
    if date_column == panel.year_column:
        raise InputError(
            f"data.label.failed_on: {date_column!r} is the year of the statement (data.year). "
            "Name the column with the date of failure."
        )
    if label.column is None:
        window = read_window(panel, label, date_column, None)
        return Outcomes(window.outcome, window.takes_part, [date_column], window.notes)

    status_column = headers.require(label.column, "data.label.column")
    status = as_recorded(panel.table, status_column, label)
    window = read_window(panel, label, date_column, status.outcome)
    notes = [f"A failure is {status.rule}.", *window.notes]
    return Outcomes(window.outcome, window.takes_part, [status_column, date_column], notes)


def _require_firm_and_year(panel: Panel, key: str) -> None:
    if panel.firm is None or panel.year is None:
        raise InputError(
            f"data.{key} follows a firm through its years, so it needs data.firm and data.year."
        )


def _years_from_last(panel: Panel) -> Floats:
    last_year = pd.Series(panel.year).groupby(panel.firm).transform("max")
    return last_year.to_numpy() - panel.year


def _choose_one_statement_a_firm(panel: Panel, outcomes: Outcomes) -> None:
    """A wide table may have one outcome for each firm. `horizon` then picks the statement."""
    assert panel.year is not None
    years_before = _years_from_last(panel) + 1
    if np.nanmax(panel.year) <= 0:
        # Numbered columns count back from the outcome.
        years_before = -panel.year
    horizon = panel.data.horizon
    if horizon is None:
        horizon = 1
    outcomes.takes_part = years_before == horizon
    if not outcomes.takes_part.any():
        available = np.unique(years_before[~np.isnan(years_before)]).astype(int)
        raise InputError(
            f"data.horizon: the table has statements {listed(available)} years before."
        )
    outcomes.notes.append(
        f"Each firm is judged by its statement {counted(horizon, 'year')} before the outcome."
    )


def _keep_failure_in_last_year(panel: Panel, outcomes: Outcomes) -> None:
    earlier = (outcomes.outcome == 1) & (_years_from_last(panel) > 0)
    outcomes.outcome = np.where(earlier, 0.0, outcomes.outcome)
    outcomes.notes.append(
        "Only a failed firm's last year is insolvent: "
        f"{counted(earlier.sum(), 'earlier row')} became solvent."
    )


def _pair_with_later_year(panel: Panel, outcomes: Outcomes, horizon: int) -> None:
    assert panel.firm is not None and panel.year is not None
    later_row = rows_in_year(panel.firm, panel.year, horizon)
    has_later_row = later_row >= 0
    insolvent_already = int(((outcomes.outcome == 1) & has_later_row).sum())
    outcomes.outcome = np.where(has_later_row, outcomes.outcome[later_row], np.nan)
    outcomes.notes.append(
        f"Each statement is paired with the firm's outcome {counted(horizon, 'year')} later."
    )
    if insolvent_already:
        outcomes.notes.append(
            f"{counted(insolvent_already, 'statement')} of firms that were insolvent already "
            "stay in the sample."
        )
