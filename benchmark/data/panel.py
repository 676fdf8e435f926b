"""A table with its firms, years and statements: all that scoring needs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints
from benchmark.data import layouts
from benchmark.data.datasets.dataset import About
from benchmark.data.datasets.registry import load_dataset
from benchmark.data.joins import join_columns
from benchmark.data.settings import Data
from benchmark.data.sources import read_sources
from benchmark.data.table import Table
from benchmark.errors import InputError, counted, listed, nearest
from benchmark.statements.statements import Statements, rows_in_year
from benchmark.statements.synonyms import meaning
from benchmark.statements.vocabulary import MONEY
from benchmark.storage import digest


@dataclass
class Panel:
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

    @cached_property
    def hash(self) -> str:
        frame = self.table.frame
        return digest(
            list(frame.columns), pd.util.hash_pandas_object(frame, index=False).to_numpy()
        )

    def with_columns(
        self, columns: Mapping[str, str | None], stand_ins: Mapping[str, str]
    ) -> "Panel":
        """The same table with these in place of `data.columns` and `data.stand_ins`."""
        changes = {"columns": dict(columns), "stand_ins": dict(stand_ins)}
        data = self.data.model_copy(update=changes)
        statements = _statements(self.table, data, self.year, self.statements.previous_row)
        statements.check_mapping()
        return replace(self, data=data, statements=statements)


def load_panel(
    data: Data,
    frame: pd.DataFrame | None = None,
    guess_roles: bool = False,
    required: Iterable[str] = (),
) -> Panel:
    """Read the data. With `guess_roles`, the firm and year are found by their headers if they are not as named."""
    about = About()
    if data.dataset and frame is None:
        table, data, about = load_dataset(data)
    else:
        table = read_sources(data, frame)
    table.rename(data.rename)
    layout = data.layout or layouts.detect_layout(table)
    firm: Ints | None = None
    per_firm: list[str] = []
    if layout == "wide":
        table, firm, per_firm = layouts.from_wide(table)
    elif layout == "statement":
        table = layouts.from_statement(table)
        firm = np.zeros(len(table), int)
    for join in data.join:
        join_columns(table, join)
    headers = table.headers
    if lacking := [name for name in required if not headers.find(name)]:
        raise missing_columns(table, lacking)
    if guess_roles:
        absent = [role for role in ("firm", "year") if not headers.find(getattr(data, role) or "")]
        data = data.model_copy(update=dict.fromkeys(absent))
    else:
        for name in data.text_columns:
            headers.require(name, "data.text_columns")

    firm_column = table.headers.require(data.firm, "data.firm") if data.firm else None
    year_column = table.headers.require(data.year, "data.year") if data.year else None
    if layout != "rows":
        year_column = year_column or table.headers.find(layouts.YEAR)
    if guess_roles:
        firm_column = (
            firm_column or column_meaning(table, "firm") or column_meaning(table, "firm_name")
        )
        year_column = year_column or _readable_year(table)
    if firm_column:
        firm = _firm_numbers(table, firm_column)
    year = table.years(year_column) if year_column else None
    previous = rows_in_year(firm, year, -1) if firm is not None and year is not None else None
    statements = _statements(table, data, year, previous)
    # A saved model brings its whole mapping, of which a new file need satisfy only the part that the model uses.
    statements.check_mapping(drop_faults=bool(required))
    return Panel(
        table, data, statements, about, layout, firm_column, year_column, firm, year, per_firm
    )


def _statements(
    table: Table, data: Data, year: Floats | None, previous_row: Ints | None
) -> Statements:
    mapping, declared = _money(data, year)
    return Statements(
        table.frame.columns,
        table.numbers,
        len(table),
        data.columns | mapping,
        data.stand_ins,
        previous_row,
        declared,
    )


def missing_columns(table: Table, lacking: list[str]) -> InputError:
    hint = nearest(lacking[0], table.frame.columns)
    hint = f"For {lacking[0]!r}: {hint} " if hint.startswith("Did") else ""
    return InputError(
        f"{table.files[0]} lacks columns that the model was trained on: {listed(lacking, 30)}. "
        f"{hint}Add them, or rename the headers."
    )


def column_meaning(table: Table, role: str) -> str | None:
    return next((header for header in table.frame.columns if meaning(header) == role), None)


def _readable_year(table: Table) -> str | None:
    header = column_meaning(table, "year")
    try:
        return header if header and len(table.years(header)) else None
    except InputError as error:
        table.notes.append(f"Column {header!r} was not used as the year. {error}")
        return None


def _firm_numbers(table: Table, header: str) -> Ints:
    codes, ids = pd.factorize(table.text(header))
    # 00123 and 123 are one firm whose id lost its zeros in some export.
    same = pd.Series(ids).str.casefold().str.replace(r"^0+(\d+)$", r"\1", regex=True)
    firm = np.append(pd.factorize(same)[0], -1)[codes]
    if nameless := int((firm < 0).sum()):
        firm[firm < 0] = len(ids) + np.arange(nameless)
        table.notes.append(
            f"{counted(nameless, 'row')} without a firm id in {header!r}: each counts as its own firm."
        )
    return firm


def _money(data: Data, year: Floats | None) -> tuple[dict[str, str], dict[str, Any]]:
    mapping, declared = {}, {}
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
    return mapping, declared
