"""The cells of one sheet below its headers, not yet typed."""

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
from benchmark.data.files.numbers import MISSING, read_formatted, read_plain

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
        text = [
            c if isinstance(c, str) else "" if n else cell_text(c)
            for c, n in zip(values, is_number, strict=True)
        ]
        stored = [
            cell if number else np.nan for cell, number in zip(values, is_number, strict=True)
        ]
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
        return (
            found
            if self.stored is None
            else [np.where(np.isnan(self.stored), v, self.stored) for v in found]
        )

    def empty(self) -> Mask:
        no_text: Any = self.text is None or pc.equal(
            pc.utf8_trim_whitespace(self.text), ""
        ).to_numpy(False)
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
        return cls(
            name,
            [cell_text(header) for header in frame.columns],
            columns,
            np.arange(1, len(frame) + 1),
        )
