"""The rows of a text file below its headers, cut into columns."""

import contextlib
import csv
import io
import re
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.csv

from benchmark.data.files.cells import Cells, Column
from benchmark.data.files.numbers import EITHER_WAY, MARKS, MISSING
from benchmark.data.settings import Reading
from benchmark.errors import InputError
from benchmark.statements.headers import header_key
from benchmark.statements.synonyms import is_identifier

_WORTH_IT_FROM_BYTES = 2**20


def plain_number_columns(
    headers: list[str], head: list[list[str]], reading: Reading
) -> tuple[set[int], str]:
    """Columns whose first rows prove them plain decimals, and their mark. pyarrow can parse these as it reads."""
    cells = [[row[i] for row in head if i < len(row)] for i in range(len(headers))]
    marks = [
        name
        for name, mark in MARKS.items()
        if any(re.search(rf"\d\{mark}\d", " ".join(c)) for c in cells)
    ]
    if len(marks) != 1 or reading.decimal not in (None, marks[0]):
        return set(), "point"
    as_text, plain = {header_key(name) for name in reading.text_columns}, set()
    for position, (header, column) in enumerate(zip(headers, cells, strict=True)):
        proofs = sum(
            bool(re.fullmatch(r"-?\d+[.,]\d+", c)) and not re.match(EITHER_WAY, c) for c in column
        )
        if (
            2 * proofs > len(column)
            and header_key(header) not in as_text
            and not is_identifier(header)
        ):
            plain.add(position)
    return plain, marks[0]


@dataclass
class Body:
    content: bytes
    start: int
    name: str
    headers: list[str]
    delimiter: str
    first_line: int
    quote: str = '"'

    def read(self, numbers: set[int] | None = None, mark: str = "point") -> Cells:
        quote = self.quote.encode()
        quoted = self.content.find(quote, self.start) >= 0
        # pyarrow is quick but knows neither uneven rows nor a space before a quote, and takes an open quote in silence.
        if quoted and (
            self.content.count(quote, self.start) % 2
            or f"{self.delimiter} ".encode() + quote in self.content
        ):
            return self._read_carefully()
        for parsed in (
            [numbers, set()]
            if numbers and len(self.content) > _WORTH_IT_FROM_BYTES
            else [set[int]()]
        ):
            with contextlib.suppress(ValueError):
                return self._read_quickly(quoted, parsed, mark)
        return self._read_carefully()

    def _read_quickly(self, quoted: bool, numbers: set[int], mark: str) -> Cells:
        types = {
            str(i): pa.float64() if i in numbers else pa.large_string()
            for i in range(len(self.headers))
        }
        table = pyarrow.csv.read_csv(
            pa.py_buffer(self.content).slice(self.start),
            pyarrow.csv.ReadOptions(column_names=list(types)),
            pyarrow.csv.ParseOptions(
                delimiter=self.delimiter,
                quote_char=self.quote,
                newlines_in_values=quoted,
                ignore_empty_lines=False,
            ),
            pyarrow.csv.ConvertOptions(
                column_types=types,
                null_values=[*MISSING, "NA"],
                decimal_point=MARKS[mark],
                check_utf8=False,
            ),
        )
        columns = [
            Column(stored=cells.to_numpy(), mark=mark) if position in numbers else Column(cells)
            for position, cells in enumerate(table.columns)
        ]
        return Cells(self.name, self.headers, columns, self.first_line + np.arange(len(table)))

    def _read_carefully(self) -> Cells:
        text, width = io.StringIO(self.content[self.start :].decode()), len(self.headers)
        rows: list[list[str]] = []
        short = set()
        try:
            for row in csv.reader(
                text,
                delimiter=self.delimiter,
                quotechar=self.quote,
                skipinitialspace=True,
                strict=True,
            ):
                line = self.first_line + len(rows)
                if any(cell.strip() for cell in row[width:]):
                    raise InputError(
                        f"{self.name}, row {line}: it has {len(row)} fields, but there are {width} headers. Put quotes "
                        f"around values that contain {self.delimiter!r}, or set data.delimiter or data.header_row."
                    )
                if any(self.headers[len(row) :]):
                    short.add(line)
                rows.append(row[:width] + [""] * (width - len(row)))
        except csv.Error:
            raise InputError(
                f"{self.name}, row {self.first_line + len(rows)}: a quote is not closed, or stands inside a quoted "
                "value. Remove it, or write it twice."
            ) from None
        columns = [
            Column(pa.array([row[i] for row in rows], pa.large_string())) for i in range(width)
        ]
        return Cells(
            self.name,
            self.headers,
            columns,
            self.first_line + np.arange(len(rows)),
            short_lines=short,
        )
