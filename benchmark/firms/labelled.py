"""The firm-years with a known outcome: the sample that models are compared on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from benchmark.arrays import Floats, Ints, Mask
from benchmark.errors import InputError, counted
from benchmark.firms.copies import Copies, find_copies
from benchmark.firms.groups import identical_rows, joined_by_pair, linked_groups
from benchmark.firms.not_features import why_not_a_feature
from benchmark.firms.outcomes import read_outcomes
from benchmark.firms.panel import Panel
from benchmark.firms.similar_rows import Figures
from benchmark.notes import Note, as_text


@dataclass
class Firms:
    """The rows of a panel that take part in a comparison, with their labels."""

    panel: Panel
    # Positions in the panel. Every other array here has one entry for each of them.
    rows: Ints
    label: Ints
    # The columns that the label was read from, the main one first.
    label_columns: list[str]
    # How the label was read, and which rows were left out.
    label_notes: list[Note]
    # The column whose values are left out in turn, under `leave_group_out`.
    group_column: str | None = None

    @property
    def notes(self) -> list[Note]:
        return list(dict.fromkeys([*self.panel.notes, *self.label_notes]))

    @property
    def label_column(self) -> str:
        """What a message calls the label: its main column, or its rule."""
        label = self.panel.data.label
        if label and label.rule:
            return label.rule
        return self.label_columns[0]

    @property
    def firm(self) -> Ints | None:
        return None if self.panel.firm is None else self.panel.firm[self.rows]

    @property
    def year(self) -> Floats | None:
        return None if self.panel.year is None else self.panel.year[self.rows]

    @property
    def pair_column(self) -> str | None:
        name = self.panel.data.pair
        return self.panel.table.headers.require(name, "data.pair") if name else None

    @cached_property
    def roles(self) -> dict[str, str]:
        """The columns of the group, pair, firm, year and label, each with its role."""
        roles = {}
        if self.group_column:
            # No model could have learned what the tested group's own value means.
            roles[self.group_column] = "the group that is left out"
        if self.pair_column:
            roles[self.pair_column] = "the matched pair"
        if self.panel.firm_column:
            roles[self.panel.firm_column] = "the firm"
        if self.panel.year_column:
            roles[self.panel.year_column] = "the year"
        for header in self.label_columns:
            roles[header] = "the label"
        return roles

    @cached_property
    def not_features(self) -> dict[str, str]:
        """Columns that no learner may see, each with the reason."""
        reasons = {}
        for header in self.panel.table.frame:
            if reason := self.roles.get(header) or why_not_a_feature(self.panel, header):
                reasons[header] = reason
        return reasons

    @cached_property
    def own_columns(self) -> list[str]:
        """The user's columns that describe the firm."""
        return [header for header in self.panel.table.frame if header not in self.not_features]

    @cached_property
    def twins(self) -> Ints:
        """Equal for rows that are identical in all the user's own columns."""
        return identical_rows(self.panel.table.frame[self.own_columns])[self.rows]

    @cached_property
    def copies(self) -> Copies:
        """The rows that were made from others, by oversampling or with small changes."""
        figures = Figures.read(self.panel.table, self.own_columns, self.rows)
        return find_copies(figures, self.label, self.firm, self.twins)

    @cached_property
    def copy_sets(self) -> Ints:
        """Equal for a row and its copies, whether they are identical to it or made from it."""
        return self.copies.joined_to_sources(self.twins, self.label)

    @cached_property
    def groups(self) -> Ints:
        """Rows that are not independent: one firm's years, copies and matched firms."""
        groups = linked_groups(self.firm, self.twins)
        groups = self.copies.joined_to_sources(groups, self.label)
        if self.pair_column:
            return joined_by_pair(groups, self.panel.table, self.pair_column, self.rows)
        return groups

    def place(self, position: int) -> str:
        """The file and row of one of the firms."""
        return self.panel.table.place(int(self.rows[position]))

    def row_names(self, positions: list[int], beside: int) -> str:
        """The rows of some firms. The file is left out where it is that of the firm `beside`."""
        table = self.panel.table
        names = []
        for position in positions:
            row = self.rows[position]
            if table.file_of_row[row] == table.file_of_row[self.rows[beside]]:
                names.append(table.row_name(row))
            else:
                names.append(self.place(position))
        return " and ".join(names)

    @property
    def summary(self) -> str:
        kind = "synthetic row" if self.panel.about.synthetic else "row"
        size = counted(len(self.label), kind)
        if self.firm is not None:
            size += f" of {counted(len(np.unique(self.firm)), 'firm')}"
        return f"{size}, {self.label.sum():,} insolvent ({self.label.mean():.1%})"


def select_firms(panel: Panel, seed: int = 0, needs_failures: bool = True) -> Firms:
    """The rows that have an outcome and pass `data.where`."""
    where = panel.data.where
    holds = rows_where(panel, where) if where else np.ones(len(panel.table), bool)
    outcomes = read_outcomes(panel, holds, seed)
    notes = outcomes.notes
    takes_part = outcomes.takes_part & holds
    if where:
        notes += panel.table.emptied_notes(panel.statements.columns_behind([where]))
        # With `years_before`, the rows were chosen among those for which it holds.
        outside = ~holds if panel.data.years_before else outcomes.takes_part & ~holds
        notes.append(
            Note("outside_where", f"{counted(outside.sum(), 'row')} outside `{where}` left out.")
        )

    unknown = takes_part & np.isnan(outcomes.outcome)
    if unknown.any():
        notes.append(
            Note(
                "unknown_outcome",
                f"{counted(unknown.sum(), 'row')} with an unknown outcome left out.",
            )
        )
    rows = np.flatnonzero(takes_part & ~unknown)
    label = outcomes.outcome[rows].astype(np.int8)
    firms = Firms(panel, rows, label, outcomes.columns, notes)
    if label.all() or (needs_failures and not label.any()):
        kind = "rule" if panel.data.label and panel.data.label.rule else "column"
        raise InputError(
            f"{panel.table.files[0]}, {kind} {firms.label_column!r}: {_one_class(label)}, but a "
            f"comparison needs both classes, solvent and insolvent. {' '.join(as_text(notes))} "
            "Check data.label, or add firms of the other class."
        )
    return firms


def rows_where(panel: Panel, condition: str) -> Mask:
    """Where the condition cannot be computed, it does not hold."""
    panel.statements.require_known(condition, "data.where")
    return np.nan_to_num(panel.statements.values(condition)) != 0


def _one_class(label: Ints) -> str:
    if len(label) == 0:
        return "no row is left"
    outcome = "insolvent" if label[0] else "solvent"
    return f"all {len(label):,} rows are {outcome}"
