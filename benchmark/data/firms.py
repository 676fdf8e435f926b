"""The firm-years with a known outcome: the sample that models are compared on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints
from benchmark.data.groups import identical_rows, linked_groups
from benchmark.data.labels import read_outcomes
from benchmark.data.panel import Panel
from benchmark.errors import InputError, counted
from benchmark.statements.synonyms import is_identifier, meaning


@dataclass
class Firms:
    panel: Panel
    # Positions in the panel. Every other array here has one entry for each of them.
    rows: Ints
    label: Ints
    label_column: str
    notes: list[str]

    @property
    def firm(self) -> Ints | None:
        return None if self.panel.firm is None else self.panel.firm[self.rows]

    @property
    def year(self) -> Floats | None:
        return None if self.panel.year is None else self.panel.year[self.rows]

    @cached_property
    def not_features(self) -> dict[str, str]:
        """Columns that no learner may see, each with the reason."""
        panel = self.panel
        reasons = {
            header: why
            for header in panel.table.frame
            if (why := _names_rather_than_describes(panel, header))
        }
        roles = {
            panel.firm_column: "the firm",
            panel.year_column: "the year",
            self.label_column: "the label",
        }
        return reasons | {header: role for header, role in roles.items() if header}

    @cached_property
    def own_columns(self) -> list[str]:
        """The user's columns that describe the firm."""
        return [header for header in self.panel.table.frame if header not in self.not_features]

    @cached_property
    def twins(self) -> Ints:
        """Equal for rows that are identical in all the user's own columns."""
        return identical_rows(self.panel.table.frame[self.own_columns])[self.rows]

    @cached_property
    def groups(self) -> Ints:
        """Rows that are not independent of each other: one firm's years, and identical rows."""
        return linked_groups(self.firm, self.twins)

    @property
    def summary(self) -> str:
        firms = f" of {counted(len(np.unique(self.firm)), 'firm')}" if self.firm is not None else ""
        kind = "synthetic row" if self.panel.about.synthetic else "row"
        return f"{counted(len(self.label), kind)}{firms}, {self.label.sum():,} insolvent ({self.label.mean():.1%})"


def select_firms(panel: Panel) -> Firms:
    outcome, takes_part, header, notes = read_outcomes(panel)
    if where := panel.data.where:
        panel.statements.require_known(where, "data.where")
        holds = np.nan_to_num(panel.statements.values(where)) != 0
        notes.append(f"{counted((takes_part & ~holds).sum(), 'row')} outside `{where}` left out.")
        takes_part = takes_part & holds
    if unknown := int((takes_part & np.isnan(outcome)).sum()):
        notes.append(f"{counted(unknown, 'row')} with an unknown outcome left out.")
    rows = np.flatnonzero(takes_part & ~np.isnan(outcome))
    label = outcome[rows].astype(np.int8)
    if len(np.unique(label)) < 2:
        found = (
            f"all {len(label):,} rows are {'insolvent' if label[0] else 'solvent'}"
            if len(label)
            else "no row is left"
        )
        raise InputError(
            f"{panel.table.files[0]}, column {header!r}: {found}, but a comparison needs both classes, solvent and "
            f"insolvent. {' '.join(notes)} Check data.label, or add firms of the other class."
        )
    return Firms(panel, rows, label, header, [*panel.table.notes, *notes])


def _names_rather_than_describes(panel: Panel, header: str) -> str | None:
    table = panel.table
    if is_identifier(header) and not table.is_numeric(header):
        return "an id or a name"
    if meaning(header) == "year":
        return "a year or date"
    column = table.frame[header]
    if table.is_numeric(header):
        # A row counter gives away the label in files that are sorted by outcome or split by it.
        values = column.to_numpy()[:100_000]
        steps = np.diff(values)
        # A firm's age also rises by one from row to row, but not so far.
        counts = (
            len(steps) >= 10
            and np.mean(steps == 1) > 0.9
            and np.nanmax(values) >= min(len(steps) / 2, 500)
        )
        with_gaps = (
            header == "column_1"
            and len(steps) >= 10
            and (steps >= 1).all()
            and (steps % 1 == 0).all()
        )
        return "a row number" if counts or with_gaps else None
    if header in table.problems:
        return None
    filled = column.dropna()
    if (
        len(filled)
        and filled.head(200).str.match(r"\d{4}-\d\d-\d\d|\d\d?[./] ?\d\d?[./] ?\d{4}").mean() > 0.9
    ):
        return "a date"
    levels = filled.nunique()
    firms = (
        len(filled) if panel.firm is None else len(pd.unique(panel.firm[column.notna().to_numpy()]))
    )
    return "text that differs for most firms" if levels > max(20, firms / 2) else None
