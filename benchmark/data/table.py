"""A typed table that remembers where each row came from."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pyarrow as pa

from benchmark.arrays import Floats, Ints
from benchmark.data.files.numbers import missing_texts, read_formatted
from benchmark.errors import InputError, listed
from benchmark.statements.headers import Headers, header_key

# Excel counts days from here.
_DAY_ZERO = np.datetime64("1899-12-30")


def number_texts(values: Floats) -> pd.Series:
    """Numbers as text, whole ones without a decimal point."""
    codes, distinct = pd.factorize(values)
    texts = [str(int(v)) if v.is_integer() else str(v) for v in map(float, distinct)]
    return pd.Series(pd.array(texts, dtype="str").take(codes, allow_fill=True))


@dataclass
class Table:
    """Columns are float64 or text. A column with a problem is an error only once something uses it."""

    frame: pd.DataFrame
    files: list[str]
    file_of_row: Ints
    lines: Ints
    notes: list[str] = field(default_factory=list)
    problems: dict[str, str] = field(default_factory=dict)
    decimal: str | None = None
    missing: list[str] = field(default_factory=missing_texts)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def headers(self) -> Headers:
        return Headers(self.frame.columns)

    def place(self, row: int, header: str | None = None) -> str:
        return f"{self.files[self.file_of_row[row]]}, row {self.lines[row]}" + (
            f", column {header!r}" if header else ""
        )

    def is_numeric(self, header: str) -> bool:
        return pd.api.types.is_float_dtype(self.frame[header])

    def numbers(self, header: str) -> Floats:
        if header in self.problems:
            raise InputError(self.problems[header])
        if self.is_numeric(header):
            return self.frame[header].to_numpy()
        numbers = read_formatted(pa.array(self.frame[header]), self.missing)
        values = numbers.under[self.decimal or "point"]
        bad = numbers.filled & (np.isnan(values) | (numbers.ambiguous & (self.decimal is None)))
        if bad.any():
            row = int(bad.argmax())
            raise InputError(
                f"{self.place(row, header)}: {self.frame[header].iloc[row]!r} is not a number, or not clearly one. "
                "Correct the cell, set data.decimal, or list its text under data.missing to read it as empty."
            )
        return values

    def text(self, header: str) -> pd.Series:
        """The column as text, in which marks for a missing value are empty."""
        if self.is_numeric(header):
            return number_texts(self.numbers(header))
        text = self.frame[header]
        return text.mask(text.str.lower().isin(self.missing))

    def years(self, header: str) -> Floats:
        """Years, whether written as numbers, as dates or as Excel's day counts."""
        codes, distinct = pd.factorize(self.text(header))
        years = np.array([*(year_in(text) for text in distinct), np.nan])[codes]
        if (bad := np.isnan(years) & (codes >= 0)).any():
            row = int(bad.argmax())
            raise InputError(
                f"{self.place(row, header)}: {distinct[codes[row]]!r} is not a year or a date. "
                "Write the year with four digits."
            )
        return years

    def rename(self, names: dict[str, str]) -> None:
        headers = self.headers
        found = {header: new for old, new in names.items() if (header := headers.find(old))}
        self.frame = self.frame.rename(columns=found)
        self.problems = {
            found.get(header, header): problem for header, problem in self.problems.items()
        }
        if self.frame.columns.has_duplicates:
            twice = listed(self.frame.columns[self.frame.columns.duplicated()])
            raise InputError(
                f"data.rename: {self.files[0]} already has a column {twice}. Choose another name."
            )

    def take(self, rows: Ints) -> "Table":
        frame = self.frame.iloc[rows].reset_index(drop=True)
        return replace(
            self, frame=frame, file_of_row=self.file_of_row[rows], lines=self.lines[rows]
        )


def year_in(text: str) -> float:
    if re.fullmatch(r"-?\d{1,2}|(19|20)\d\d", text):
        return float(text)
    if re.fullmatch(r"[2-6]\d{4}", text):
        return float((_DAY_ZERO + int(text)).astype("datetime64[Y]").astype(int) + 1970)
    if compact := re.fullmatch(
        r"((?:19|20)\d\d)[01]\d([0-3]\d)?|([12])[.,' \u00a0]([09]\d\d)([.,]0+)?", text
    ):
        return float(compact[1] or compact[3] + compact[4])
    found = set(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text))
    return float(found.pop()) if len(found) == 1 else np.nan


def stacked(tables: list[Table]) -> Table:
    """Several files as one table. Columns are matched by header, in any order and letter case."""
    if len(tables) == 1:
        return tables[0]
    spelling: dict[str, str] = {}
    parts: dict[str, dict[int, tuple[Table, str]]] = {}
    for position, table in enumerate(tables):
        for header in table.frame.columns:
            name = spelling.setdefault(header_key(header), header)
            # Two headers of one file that differ only in case stay two columns.
            parts.setdefault(header if position in parts.get(name, {}) else name, {})[position] = (
                table,
                header,
            )
    files = [table.files[0] for table in tables]
    whole = Table(
        pd.DataFrame(),
        files,
        np.repeat(np.arange(len(tables)), [len(table) for table in tables]),
        np.concatenate([table.lines for table in tables]),
        _merged_notes(tables),
        missing=tables[0].missing,
    )
    columns = {}
    for name, present in parts.items():
        if absent := [files[i] for i in range(len(tables)) if i not in present]:
            whole.notes.append(
                f"Column {name!r} is absent from {listed(absent, 3)}, and so empty in those rows."
            )
        columns[name] = _stacked_column(name, present, [len(table) for table in tables], whole)
    whole.frame = pd.DataFrame(columns)
    return whole


def _stacked_column(
    name: str, present: dict[int, tuple[Table, str]], lengths: list[int], whole: Table
) -> pd.Series:
    numeric = {i: table.is_numeric(header) for i, (table, header) in present.items()}
    has_numbers = any(numeric[i] and t.frame[h].notna().any() for i, (t, h) in present.items())
    for i, (table, header) in present.items():
        if header in table.problems or (has_numbers and not numeric[i]):
            try:
                table.numbers(header)
            except InputError as error:
                whole.problems.setdefault(name, str(error))
    pieces = []
    for i, length in enumerate(lengths):
        piece = (
            present[i][0].frame[present[i][1]]
            if i in present
            else pd.Series(np.full(length, np.nan))
        )
        pieces.append(
            piece
            if all(numeric.values()) or not numeric.get(i, True)
            else number_texts(piece.to_numpy())
        )
    return pd.concat(pieces, ignore_index=True)


def _merged_notes(tables: list[Table]) -> list[str]:
    """A note that holds for many files is said once."""
    files_by_note: dict[str, list[str]] = {}
    for table in tables:
        for note in table.notes:
            files_by_note.setdefault(note.removeprefix(table.files[0]), []).append(table.files[0])
    return [listed(files, 2) + note for note, files in files_by_note.items()]
