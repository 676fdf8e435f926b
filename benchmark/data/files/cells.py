"""The cells of one sheet below its headers, not yet typed."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from benchmark.arrays import Floats, Ints, Mask
from benchmark.data.files.header import cell_text
from benchmark.data.files.limits import check_shape
from benchmark.data.files.numbers import MISSING, looks_numeric, read_formatted, read_plain
from benchmark.errors import InputError
from benchmark.statements.headers import plain

_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|suma|ukupno|sveukupno|svega|zbroj|zbir|average|mean|pros[j]?ek)[:.]?")
_FOOTNOTE = re.compile(r"[*#`]|(source|notes?|izvor|napomena|exported|generated)\b")
_TAIL = 10
_NUMBER = (int, float, np.number, Decimal)


@dataclass
class Column:
    """Each cell is in `stored` if the file holds it as a number, and else in `text`."""

    text: Any = None
    stored: Floats | None = None
    # The decimal mark of a text file's numbers, if they were parsed as it was read.
    mark: str | None = None

    @classmethod
    def of(cls, cells: Any) -> "Column":
        series = cells if isinstance(cells, pd.Series) else pd.Series(cells, dtype=object)
        if pd.api.types.is_numeric_dtype(series):
            return cls(stored=series.to_numpy(dtype=float, na_value=np.nan))
        if isinstance(series.dtype, pd.StringDtype):
            return cls(text=pc.fill_null(pa.array(series), ""))
        values = series.astype(object).where(series.notna(), None).tolist()
        is_number = [isinstance(cell, _NUMBER) and not isinstance(cell, bool) for cell in values]
        text = [c if isinstance(c, str) else "" if n else cell_text(c) for c, n in zip(values, is_number, strict=True)]
        stored = [cell if number else np.nan for cell, number in zip(values, is_number, strict=True)]
        return cls(pa.array(text, pa.string()), np.array(stored, float) if any(is_number) else None)

    @property
    def length(self) -> int:
        return len(self.text if self.stored is None else self.stored)

    def take(self, rows: Ints) -> "Column":
        text = None if self.text is None else self.text.take(rows)
        return Column(text, None if self.stored is None else self.stored[rows], self.mark)

    def cell(self, row: int) -> str:
        if self.stored is not None and not np.isnan(self.stored[row]):
            return cell_text(float(self.stored[row]))
        return "" if self.text is None else cell_text(self.text[row].as_py())

    def readings(self) -> list[Floats]:
        """Its numbers under each decimal mark that could apply."""
        plain = None if self.text is None else read_plain(self.text, list(MISSING))
        if self.text is None or plain:
            found: list[Any] = [plain[0] if plain else np.nan]
        else:
            found = list(read_formatted(self.text, list(MISSING)).under.values())
        return found if self.stored is None else [np.where(np.isnan(self.stored), v, self.stored) for v in found]

    def empty(self) -> Mask:
        no_text: Any = self.text is None or pc.equal(pc.utf8_trim_whitespace(self.text), "").to_numpy(False)
        return no_text & (self.stored is None or np.isnan(self.stored))


@dataclass
class Cells:
    name: str
    headers: list[str]
    columns: list[Column]
    # Each row's number as the user sees it in the file.
    lines: Ints
    notes: list[str] = field(default_factory=list)
    # Rows of a text file with too few fields: harmless in a footer, a misread anywhere else.
    short_lines: set[int] = field(default_factory=set)
    # Set where the format itself fixes the decimal mark.
    decimal: str | None = None

    @classmethod
    def of_frame(cls, frame: pd.DataFrame, name: str) -> "Cells":
        check_shape(name, *frame.shape)
        if any(frame.index.names):
            frame = frame.reset_index(drop=bool(set(frame.index.names) & set(frame.columns)))
        columns = []
        for _, series in frame.items():
            # Past 2**53 a float would merge neighbouring ids.
            long_ids = pd.api.types.is_integer_dtype(series) and (series.abs() > 2**53).any()
            columns.append(Column.of(series.astype("str") if long_ids else series))
        return cls(name, [cell_text(header) for header in frame.columns], columns, np.arange(1, len(frame) + 1))

    def without_furniture(self, has_footer: bool) -> "Cells":
        """Without empty rows, nameless empty columns, totals and footnotes."""
        check_shape(self.name, len(self.lines), len(self.headers))
        blank = np.ones(len(self.lines), bool)
        for column in self.columns:
            blank &= column.empty()
            if not blank.any():
                break
        keep = ~blank if has_footer else np.ones(len(blank), bool)
        for row in np.flatnonzero(keep)[: -_TAIL - 1 : -1] if has_footer else ():
            kind = self._footer_kind(int(row), keep)
            if kind is None:
                break
            keep[row] = False
            self.notes.append(f"{self.name}: row {self.lines[row]} was taken for {kind} and left out.")
        if not keep.any():
            raise InputError(f"{self.name} has headers but no rows of data. Save it again with a row for each firm.")
        if short := self.short_lines and self.short_lines.intersection(self.lines[keep].tolist()):
            raise InputError(
                f"{self.name}, row {min(short)}: it has fewer fields than the others, so its values may be in the "
                "wrong columns. Add the missing delimiters, or open the file in a spreadsheet and save it as xlsx."
            )
        rows = np.flatnonzero(keep)
        columns = self.columns if keep.all() else [column.take(rows) for column in self.columns]
        named = [
            (i, h, c) for i, (h, c) in enumerate(zip(self.headers, columns, strict=True)) if h or not c.empty().all()
        ]
        headers = [header or f"column_{position + 1}" for position, header, _ in named]
        return Cells(self.name, headers, [c for *_, c in named], self.lines[rows], self.notes, decimal=self.decimal)

    def _footer_kind(self, row: int, keep: Mask) -> str | None:
        cells = [column.cell(row) for column in self.columns]
        filled = [cell for cell in cells if cell.lower() not in MISSING]
        words = [plain(cell) for cell in filled if not looks_numeric(cell)]
        above = np.flatnonzero(keep[:row])
        if len(words) == 1 and _TOTAL.fullmatch(words[0]) and len(above):
            # Total is also a firm's name, so that word alone does not settle it.
            is_full = len(filled) >= sum(bool(column.cell(above[-1])) for column in self.columns)
            if words[0] != "total" or not is_full or self._columns_summed(row, above):
                return "a totals row"
            self.notes.append(f"{self.name}: row {self.lines[row]} is named Total but adds nothing up, so it was kept.")
        if not words and not cells[0] and len(above) > 2 and self._columns_summed(row, above) > 1:
            return "a totals row"
        if len(filled) == len(words) == 1 and len(cells) > 2 and _FOOTNOTE.match(words[0]):
            return "a footnote"
        return None

    def _columns_summed(self, row: int, above: Ints) -> int:
        """Of the row's first few numbers, how many equal the sum of their column."""
        columns = [column for column in self.columns if looks_numeric(column.cell(row))][:_TAIL]
        return sum(
            any(v[row] != 0 and np.isclose(np.nansum(v[above]), v[row], rtol=1e-3) for v in column.readings())
            for column in columns
        )
