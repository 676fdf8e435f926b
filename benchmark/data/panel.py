"""A table with its firms, years and statements: all that scoring needs."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints
from benchmark.data import layouts
from benchmark.data.columns.roles import columns_meaning, guess_firm_column, guess_year_column
from benchmark.data.columns.spelling import without_leading_zeros
from benchmark.data.datasets.dataset import About
from benchmark.data.datasets.registry import load_dataset
from benchmark.data.loading.input_files import read_sources
from benchmark.data.loading.joins import FailureList, join_columns
from benchmark.data.loading.kept_rows import rows_to_keep
from benchmark.data.mapping.applying import with_sure_matches
from benchmark.data.options import Data, Label
from benchmark.data.table import Table
from benchmark.errors import InputError, counted, listed, nearest
from benchmark.statements.lines import Role
from benchmark.statements.sources import find_source
from benchmark.statements.statements import Statements, rows_in_year
from benchmark.statements.vocabulary import MONEY, VOCABULARY
from benchmark.storage import digest


@dataclass
class Panel:
    """A row for each firm and year, with or without outcomes."""

    table: Table
    data: Data
    statements: Statements
    about: About
    layout: str = "rows"
    firm_column: str | None = None
    year_column: str | None = None
    # Firms are numbered; a row without an id counts as a firm of its own.
    firm: Ints | None = None
    year: Floats | None = None
    # In a wide table: the columns that had no year, and so describe the firm.
    per_firm: list[str] = field(default_factory=list)
    failure_list: FailureList | None = None

    @cached_property
    def hash(self) -> str:
        frame = self.table.frame
        row_hashes = pd.util.hash_pandas_object(frame, index=False).to_numpy()
        return digest(list(frame.columns), row_hashes)

    def with_columns(
        self, columns: Mapping[str, str | None], stand_ins: Mapping[str, str]
    ) -> "Panel":
        """The same table with these in place of `data.columns` and `data.stand_ins`."""
        changes = {"columns": dict(columns), "stand_ins": dict(stand_ins)}
        data = self.data.model_copy(update=changes)
        statements = _statements(self.table, data, self.year, self.statements.previous_row)
        statements.check_mapping()
        _note_emptied_words(self.table, statements)
        return replace(self, data=data, statements=statements)

    def with_label(self, label: Label) -> "Panel":
        """The same table with this in place of `data.label`."""
        return replace(self, data=self.data.model_copy(update={"label": label}))


def load_panel(
    data: Data,
    frame: pd.DataFrame | None = None,
    guess_roles: bool = False,
    required: Iterable[str] = (),
    match_headers: bool = True,
) -> Panel:
    """Read the data.

    With `guess_roles`, the firm and year are guessed if they are not as named. `required` are
    the columns that a saved model reads. Unless `match_headers` is off, `data.source` gives the
    mapping where `data.columns` is empty.
    """
    required = list(required)
    about = About()
    if data.dataset and frame is None:
        table, data, about = load_dataset(data)
    else:
        table = read_sources(data, frame)
    table.rename(data.rename)

    arranged, failure_list = _arranged_and_joined(table, data, guess_roles or bool(required))
    table = arranged.table

    lacking = [name for name in required if not table.headers.find(name)]
    if lacking:
        raise missing_columns(table, lacking)
    if guess_roles:
        data = _without_absent_roles(data, table)
    else:
        for name in data.text_columns:
            table.headers.require(name, "data.text_columns")

    firm_column = _named_column(table, data.firm, "data.firm") or arranged.firm_column
    year_column = _named_column(table, data.year, "data.year") or arranged.year_column
    taken = _columns_in_other_roles(table, data, failure_list)

    if guess_roles and not year_column:
        year_column = guess_year_column(table, _source_columns(table, data, Role.YEAR), taken)
    year = None
    if year_column:
        year = table.years(year_column)
        taken.add(year_column)

    if guess_roles and not firm_column:
        firm_column = _guessed_firm_column(arranged, data, year, taken | set(required))
    firm = arranged.firm
    if firm_column:
        firm = _firm_numbers(table, firm_column)

    if match_headers and data.source and not data.columns:
        data = with_sure_matches(data, table)
    previous_row = None
    if firm is not None and year is not None:
        previous_row = rows_in_year(firm, year, -1)
    statements = _statements(table, data, year, previous_row)
    # A saved model brings its whole mapping, of which a new file need satisfy only the part that
    # the model uses.
    statements.check_mapping(drop_faults=bool(required))
    _note_emptied_words(table, statements)
    return Panel(
        table=table,
        data=data,
        statements=statements,
        about=about,
        layout=arranged.layout,
        firm_column=firm_column,
        year_column=year_column,
        firm=firm,
        year=year,
        per_firm=arranged.per_firm,
        failure_list=failure_list,
    )


def missing_columns(table: Table, lacking: list[str]) -> InputError:
    """The error for a file that a saved model cannot score."""
    suggestion = nearest(lacking[0], table.frame.columns)
    hint = ""
    if suggestion.startswith("Did"):
        hint = f"For {lacking[0]!r}: {suggestion} "
    return InputError(
        f"{table.files[0]} lacks columns that the model was trained on: {listed(lacking, 30)}. "
        f"{hint}Add them, or rename the headers."
    )


def label_headers(table: Table, label: Label | None) -> list[str]:
    """The columns that a label names, its main one first, as the table spells them if it can."""
    if label is None:
        return []
    headers = []
    for name in (label.column, label.failed_on):
        if name:
            headers.append(table.headers.find(name) or name)
    return headers


def _arranged_and_joined(
    table: Table, data: Data, lenient: bool
) -> tuple[layouts.Arranged, FailureList | None]:
    """The rows that `data.keep` names, one for each firm and year, with the joined columns."""
    keep_now = {}
    keep_later = {}
    for name, values in data.keep.items():
        if table.headers.find(name):
            keep_now[name] = values
        else:
            keep_later[name] = values
    if keep_now:
        table = table.take(rows_to_keep(table, keep_now))

    arranged = layouts.arrange(table, data.layout)
    failure_list = None
    for join in data.join:
        failure_list = join_columns(arranged.table, join, data) or failure_list
    return _keep_by_added_columns(arranged, keep_later, lenient), failure_list


def _keep_by_added_columns(
    arranged: layouts.Arranged, keep: dict[str, list[str]], lenient: bool
) -> layouts.Arranged:
    """Apply `data.keep` to columns that a layout or a join made. A file to score may lack them."""
    table = arranged.table
    used = {}
    for name, values in keep.items():
        if lenient and not table.headers.find(name):
            table.notes.append(f"There is no column {name!r}, so data.keep does not use it.")
        else:
            used[name] = values
    if not used:
        return arranged
    rows = rows_to_keep(table, used)
    firm = arranged.firm
    if firm is not None:
        firm = firm[rows]
    return replace(arranged, table=table.take(rows), firm=firm)


def _without_absent_roles(data: Data, table: Table) -> Data:
    """A config written for one file may be used to score another, with other headers."""
    data = data.model_copy()
    if data.firm and not table.headers.find(data.firm):
        data.firm = None
    if data.year and not table.headers.find(data.year):
        data.year = None
    return data


def _named_column(table: Table, name: str | None, key: str) -> str | None:
    return table.headers.require(name, key) if name else None


def _columns_in_other_roles(table: Table, data: Data, failure_list: FailureList | None) -> set[str]:
    """The columns that are known to be neither the firm nor the year."""
    names = list(data.columns.values())
    if failure_list:
        names += [failure_list.date_column, *failure_list.telling_columns]
    headers = table.headers
    taken = set(label_headers(table, data.label))
    for name in names:
        if name:
            taken.add(headers.find(name) or name)
    return taken


def _guessed_firm_column(
    arranged: layouts.Arranged, data: Data, year: Floats | None, taken: set[str]
) -> str | None:
    table = arranged.table
    if arranged.firm is not None:
        # The layout shows the firms, so a column must not be taken for them by its values.
        taken = taken | _without_id_header(table)
    return guess_firm_column(table, year, _source_columns(table, data, Role.FIRM), taken)


def _without_id_header(table: Table) -> set[str]:
    ids = [*columns_meaning(table, Role.FIRM), *columns_meaning(table, Role.FIRM_NAME)]
    return set(table.frame.columns) - set(ids)


def _source_columns(table: Table, data: Data, role: Role) -> list[str]:
    headers = table.headers.all
    source = find_source(headers, data.source)
    if source is None:
        return []
    return source.columns_for(role, headers)


def _firm_numbers(table: Table, header: str) -> Ints:
    codes, ids = pd.factorize(table.text(header))
    same_ids = without_leading_zeros(pd.Series(ids).str.casefold())
    # An empty cell has the code -1, and so takes the last entry.
    firm = np.append(pd.factorize(same_ids)[0], -1)[codes]
    nameless = int((firm < 0).sum())
    if nameless:
        firm[firm < 0] = len(ids) + np.arange(nameless)
        table.notes.append(
            f"{counted(nameless, 'row')} without a firm id in {header!r}: "
            "each counts as its own firm."
        )
    return firm


def _note_emptied_words(table: Table, statements: Statements) -> None:
    """Read the text columns behind items now, so that what `bad_cells` empties is said in time."""
    if not table.reading.empties_bad_cells:
        return
    columns = statements.columns_behind(VOCABULARY)
    for header in table.frame:
        if header in columns and not table.holds_figures(header):
            # A fault is reported once the column is used.
            with suppress(InputError):
                table.numbers(header)


def _statements(
    table: Table, data: Data, year: Floats | None, previous_row: Ints | None
) -> Statements:
    mapping = dict(data.columns)
    declared: dict[str, float | Floats] = {}
    for name in MONEY:
        given = getattr(data.money, name)
        if isinstance(given, str):
            mapping[name] = given
        elif isinstance(given, dict):
            if year is None:
                raise InputError(f"data.money.{name}: a value for each year needs data.year.")
            declared[name] = pd.Series(year).map(given).to_numpy(float)
        elif given is not None:
            declared[name] = given
    return Statements(
        table.frame.columns,
        table.numbers,
        len(table),
        mapping,
        data.stand_ins,
        previous_row,
        declared,
    )
