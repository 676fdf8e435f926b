"""Wide tables and single statements, turned into a row for each firm-year."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from benchmark.arrays import Ints
from benchmark.data.table import Table, number_texts, year_in
from benchmark.errors import InputError, listed
from benchmark.statements.headers import header_key
from benchmark.statements.synonyms import likely_meaning, meaning
from benchmark.statements.vocabulary import VOCABULARY

YEAR = "year"
_DATED = re.compile(
    r"(.+?)[\s_.,(-]*(?:\d\d?\.\d\d?\.)?(?<!\d)((?:19|20)\d\d)\.?\)?|((?:19|20)\d\d)\.?[\s_-]+(.+)"
)
_NUMBERED = re.compile(r"(.+?)[\s_](?:t?-)?(\d)")


def _stems(table: Table, numbered: bool) -> dict[str, dict[int, str]]:
    """Items that have a column for each of several years. `ROA_2` is two years before the outcome: year -2."""
    stems: dict[str, dict[int, str]] = {}
    spelling: dict[str, str] = {}
    for header in table.frame.columns:
        if not numbered and (match := _DATED.fullmatch(header)):
            stem, year = match[1] or match[4], int(match[2] or match[3])
        elif numbered and (match := _NUMBERED.fullmatch(header)) and match[1] != "column":
            stem, year = match[1], -int(match[2])
        else:
            continue
        stems.setdefault(spelling.setdefault(header_key(stem), stem), {})[year] = header
    return stems


def _spans_years(stems: dict[str, dict[int, str]]) -> int:
    return sum(len(years) > 1 for years in stems.values())


def looks_numbered(table: Table) -> bool:
    """Whether headers such as ROA_1, ROA_2 suggest a wide table. Only the user can confirm what the numbers mean."""
    return _spans_years(_stems(table, numbered=True)) > 1


def _item_column(table: Table) -> str | None:
    def items_in(header: str) -> int:
        return len(
            {likely_meaning(text) for text in table.frame[header].dropna()} & set(VOCABULARY)
        )

    texts = [header for header in table.frame.columns if not table.is_numeric(header)]
    return max(texts, key=items_in, default=None)


def _year_columns(table: Table) -> list[str]:
    return [header for header in table.frame.columns if 1900 <= year_in(header) < 2100]


def detect_layout(table: Table) -> str:
    if any(meaning(header) == "year" for header in table.frame.columns):
        return "rows"
    if _spans_years(_stems(table, numbered=False)):
        return "wide"
    few_figures = sum(map(table.is_numeric, table.frame.columns)) <= 3
    if (
        len(table) < 1000
        and (few_figures or _year_columns(table))
        and (items := _item_column(table))
    ):
        named = {likely_meaning(text) for text in table.frame[items].dropna()} & set(VOCABULARY)
        if len(named) >= 3:
            return "statement"
    return "rows"


def from_wide(table: Table) -> tuple[Table, np.ndarray, list[str]]:
    """The long table, each row's position in the wide one, and the columns that had no year."""
    stems = _stems(table, numbered=False)
    if not _spans_years(stems):
        stems = _stems(table, numbered=True)
    if not _spans_years(stems):
        raise InputError(
            "data.layout: no headers end in a year or a number, as `Total assets 2021` or `ROA_1` do."
        )
    years = sorted({year for columns in stems.values() if len(columns) > 1 for year in columns})
    # A lone `Status 2022` beside statements up to 2021 is the firm's outcome, not a further year.
    stems = {
        stem: columns
        for stem, columns in stems.items()
        if len(columns) > 1 or (likely_meaning(stem) in VOCABULARY and set(columns) <= set(years))
    }
    dated = {header for columns in stems.values() for header in columns.values()}
    fixed = [header for header in table.frame.columns if header not in dated]
    if clash := [name for name in (*stems, YEAR) if name in fixed]:
        raise InputError(
            f"data.layout: column {listed(clash)} exists both with and without a year. Rename one."
        )
    origin = np.repeat(np.arange(len(table)), len(years))
    long = replace(table, frame=table.frame[fixed], problems=dict(table.problems)).take(origin)
    long.frame[YEAR] = np.tile(np.array(years, float), len(table))
    for header in fixed:
        # An item without a year is the latest statement's. Repeated, it would pass for last year's too.
        if likely_meaning(header) in VOCABULARY:
            long.frame[header] = long.frame[header].where(long.frame[YEAR] == years[-1])
    by_firm = np.arange(len(origin)).reshape(len(years), -1).T.ravel()
    for stem, columns in stems.items():
        blank = pd.Series(np.full(len(table), np.nan))
        pieces = [table.frame[columns[year]] if year in columns else blank for year in years]
        if not all(map(table.is_numeric, columns.values())):
            pieces = [
                number_texts(p.to_numpy()) if pd.api.types.is_float_dtype(p) else p for p in pieces
            ]
        long.frame[stem] = pd.concat(pieces, ignore_index=True).iloc[by_firm].reset_index(drop=True)
        for header in columns.values():
            if header in table.problems:
                long.problems[stem] = table.problems[header]
    # Years in which a firm has no figure at all are not statements.
    figures = [stem for stem in stems if long.is_numeric(stem) or stem in long.problems] or list(
        stems
    )
    present = long.frame[list(stems)].notna().any(axis=1).to_numpy().reshape(-1, len(years)).copy()
    present[
        ~long.frame[figures].notna().any(axis=1).to_numpy().reshape(-1, len(years)).any(axis=1), -1
    ] = True
    rows = np.flatnonzero(present)
    span = (
        f"{-years[-1]} to {-years[0]} years before the outcome"
        if years[0] < 0
        else f"{years[0]} to {years[-1]}"
    )
    long.notes.append(f"Read as a wide table: {listed(stems, 4)}, for {span}.")
    return long.take(rows), origin[rows], fixed


def from_statement(table: Table) -> Table:
    items = _item_column(table)
    columns = _year_columns(table)
    years = [year_in(header) for header in columns]
    if not columns:
        columns = [h for h in table.frame.columns if table.is_numeric(h) or h in table.problems]
        columns = [
            header
            for header in columns
            if header_key(header) not in {"aop", "rb", "biljeska", "note"}
        ]
    if items is None or not columns or (not years and len(columns) > 1):
        raise InputError(
            f"{table.files[0]}: a statement needs items down the side and a year above each column."
        )
    values = np.column_stack([table.numbers(header) for header in columns])
    frame: dict[str, np.ndarray] = {YEAR: np.array(years)} if years else {}
    problems = {}
    for row, item in enumerate(table.frame[items]):
        if pd.isna(item) or np.isnan(values[row]).all():
            continue
        item = " ".join(item.split())
        if item in frame and not np.array_equal(frame[item], values[row], equal_nan=True):
            problems[item] = (
                f"{table.place(row)}: {item!r} occurs twice with different figures. Rename one."
            )
        frame[item] = values[row]
    notes = [*table.notes, f"Read as one firm's statement, with its items in column {items!r}."]
    lines = np.full(len(columns), table.lines[0])
    return Table(
        pd.DataFrame(frame),
        table.files,
        np.zeros(len(columns), int),
        lines,
        notes,
        problems,
        table.decimal,
    )


@dataclass
class Arranged:
    """A table with a row for each firm and year, and what its layout tells about it."""

    table: Table
    layout: str
    # Firms are numbered, if the layout shows which rows belong to one firm.
    firm: Ints | None = None
    year_column: str | None = None
    firm_column: str | None = None
    # The columns that had no year, and so describe the firm.
    per_firm: list[str] = field(default_factory=list)


def arrange(table: Table, layout: str | None) -> Arranged:
    """Give the table a row for each firm and year. A layout of None is detected."""
    layout = layout or detect_layout(table)
    if layout == "wide":
        table, firm, per_firm = from_wide(table)
        return Arranged(table, layout, firm, table.headers.find(YEAR), per_firm=per_firm)
    if layout == "statement":
        table = from_statement(table)
        return Arranged(table, layout, np.zeros(len(table), int), table.headers.find(YEAR))
    return Arranged(table, layout)


def describe_layout(layout: str) -> str:
    """One line that says what a table in this layout looks like."""
    descriptions = {
        "rows": "a row for each firm and year",
        "wide": "a row for each firm, with a column for each item and year",
        "statement": "one firm's statement, with items down the side and years across",
        "items": "a row for each firm and item",
    }
    return descriptions[layout]
