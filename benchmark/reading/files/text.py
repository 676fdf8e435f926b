"""Text files: delimited tables such as CSV, and ARFF."""

import csv
import io
import itertools
import re
from collections import Counter
from pathlib import Path

from benchmark.errors import InputError
from benchmark.reading.files.cells import Cells
from benchmark.reading.files.delimited_rows import DelimitedRows, find_decimal_columns
from benchmark.reading.files.encodings import as_utf8, guessed_encoding_note
from benchmark.reading.files.header import HEAD_ROWS, find_header
from benchmark.reading.files.limits import check_shape, unpacked_bytes
from benchmark.reading.values.file_options import Reading
from benchmark.reading.values.numbers import DecimalMark

_HEAD_BYTES = 2**20
# Decimal commas can cut rows evenly too, so the comma comes last.
_DELIMITERS = "\t;|,"
# Excel reads a first line such as `sep=;` as naming the delimiter.
_DELIMITER_LINE = re.compile(rb'"?sep=(.)"?[;,\t]*(?=\n)')
_MARKUP = re.compile(rb"\s*<(html|table|\?xml|!doctype)", re.IGNORECASE)
_ARFF_HEAD_BYTES = 2**16
_START = re.compile(rb"(?i)(\s*%.*\n)*\s*@relation")
_DATA_LINE = re.compile(rb"(?im)^\s*@data[ \t]*$\n?")
_COMMENT_LINE = re.compile(rb"(?m)^%.*$")
# A name stands in single quotes, in double quotes or alone.
_ATTRIBUTE = re.compile(r"""(?im)^\s*@attribute\s+(?:'([^']*)'|"([^"]*)"|(\S+))""")


def read_text(path: Path, reading: Reading) -> Cells:
    """The cells of a text file, which may be compressed and in any usual encoding."""
    content, guessed_encoding = as_utf8(unpacked_bytes(path), path.name, reading.encoding)
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    _refuse_other_content(content, path.name)

    try:
        cells = _read_cells(content, path.name, reading)
    except csv.Error as error:
        raise InputError(
            f"{path.name} is not valid CSV ({error}). Look for a quote that is never closed."
        ) from None

    if guessed_encoding:
        cells.notes.insert(0, guessed_encoding_note(guessed_encoding, path.name))
    return cells


def _refuse_other_content(content: bytes, name: str) -> None:
    zero_bytes = content[:4096].count(0)
    if zero_bytes > 40:
        raise InputError(f"{name} is not a text file. Save the table as xlsx or CSV.")
    if _MARKUP.match(content[:200]):
        raise InputError(
            f"{name} is a web page or XML. Open it in a spreadsheet and save it as xlsx."
        )


def _read_cells(content: bytes, name: str, reading: Reading) -> Cells:
    if is_arff(content):
        return read_arff(content, name)
    return _read_delimited(content, name, reading)


def _read_delimited(content: bytes, name: str, reading: Reading) -> Cells:
    delimiter = reading.delimiter
    if delimiter_line := _DELIMITER_LINE.match(content):
        delimiter = delimiter or delimiter_line[1].decode()
        # The line stays as an empty one, so that the rows keep their numbers.
        content = content[delimiter_line.end() :]
    head = content[:_HEAD_BYTES].decode(errors="ignore")
    delimiter = delimiter or _guess_delimiter(head)

    reader = csv.reader(io.StringIO(head), delimiter=delimiter, skipinitialspace=True)
    first_rows = []
    # A quoted value may span lines, so rows and lines are counted apart.
    lines_before_row = [0]
    for row in itertools.islice(reader, HEAD_ROWS):
        check_shape(name, 0, len(row))
        first_rows.append(row)
        lines_before_row.append(reader.line_num)

    header = find_header(first_rows, name, reading.header_row)
    start = _start_of_line(content, lines_before_row[header.body])
    rows = DelimitedRows(content, start, name, header.names, delimiter, first_line=header.body + 1)
    decimals = find_decimal_columns(header.names, first_rows[header.body :], reading)
    cells = rows.read(decimals)
    cells.notes += header.notes
    return cells


def _start_of_line(content: bytes, lines_before: int) -> int:
    start = 0
    for _ in range(lines_before):
        line_end = content.find(b"\n", start)
        if line_end < 0:
            return len(content)
        start = line_end + 1
    return start


def _guess_delimiter(head: str) -> str:
    """The first delimiter that cuts about as many rows evenly as the best one does."""
    even_rows = {}
    for delimiter in _DELIMITERS:
        even_rows[delimiter] = _count_even_rows(head, delimiter)
    enough = 0.9 * max(even_rows.values())
    good_enough = [delimiter for delimiter in _DELIMITERS if even_rows[delimiter] >= enough]
    return good_enough[0]


def _count_even_rows(head: str, delimiter: str) -> int:
    """How many of the first rows this delimiter cuts into equally many fields."""
    reader = csv.reader(io.StringIO(head), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = list(itertools.islice(reader, HEAD_ROWS))
    except csv.Error:
        return 0
    rows_of_width: Counter[int] = Counter()
    for row in rows:
        if len(row) > 1:
            rows_of_width[len(row)] += 1
    return max(rows_of_width.values(), default=0)


# ARFF, the format of Weka and of the Polish data.
#
# scipy's reader refuses string attributes and gives no row numbers. Below `@data`, ARFF is CSV, so
# the CSV reader does the work.


def is_arff(content: bytes) -> bool:
    return bool(_START.match(content[:_ARFF_HEAD_BYTES]))


def read_arff(content: bytes, name: str) -> Cells:
    data_line = _DATA_LINE.search(content)
    if data_line is None:
        raise InputError(
            f"{name} has no @data line, so it is not a complete ARFF file. Get it again."
        )
    declarations = content[: data_line.end()].decode()
    headers = _attribute_names(declarations)
    check_shape(name, 0, len(headers))

    body = _COMMENT_LINE.sub(b"", content[data_line.end() :])
    if body.lstrip().startswith(b"{"):
        raise InputError(
            f"{name} is sparse ARFF, which is not supported. Save it as plain ARFF or CSV."
        )
    quote = '"'
    if b"'" in body:
        quote = "'"
    rows = DelimitedRows(
        body,
        start=0,
        name=name,
        headers=headers,
        delimiter=",",
        first_line=declarations.count("\n") + 1,
        quote=quote,
    )
    cells = rows.read()
    cells.decimal = DecimalMark.POINT
    return cells


def _attribute_names(declarations: str) -> list[str]:
    names = []
    for single_quoted, double_quoted, bare in _ATTRIBUTE.findall(declarations):
        names.append(single_quoted or double_quoted or bare)
    return names
