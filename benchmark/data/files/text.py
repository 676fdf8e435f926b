"""Delimited text and ARFF."""

import csv
import io
import itertools
import re
from collections import Counter
from pathlib import Path

from benchmark.data.files.body import Body, plain_number_columns
from benchmark.data.files.cells import Cells
from benchmark.data.files.encodings import as_utf8
from benchmark.data.files.header import HEAD_ROWS, find_header
from benchmark.data.files.limits import check_shape, unpacked_bytes
from benchmark.data.settings import Reading
from benchmark.errors import InputError

_HEAD_BYTES = 2**20


def read_text(path: Path, reading: Reading) -> Cells:
    content, guess = as_utf8(unpacked_bytes(path), path.name, reading.encoding)
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if content[:4096].count(0) > 40:
        raise InputError(f"{path.name} is not a text file. Save the table as xlsx or CSV.")
    if re.match(rb"\s*<(html|table|\?xml|!doctype)", content[:200], re.IGNORECASE):
        raise InputError(
            f"{path.name} is a web page or XML. Open it in a spreadsheet and save it as xlsx."
        )
    try:
        is_arff = re.match(rb"(\s*%.*\n)*\s*@relation", content[:65536], re.IGNORECASE)
        cells = (
            _read_arff(content, path.name)
            if is_arff
            else _read_delimited(content, path.name, reading)
        )
    except csv.Error as error:
        raise InputError(
            f"{path.name} is not valid CSV ({error}). Look for a quote that is never closed."
        ) from None
    if guess:
        cells.notes.insert(
            0, f"{path.name}: read as {guess}, a guess. If letters look wrong, set data.encoding."
        )
    return cells


def _delimiter(head: str) -> str:
    """The one that cuts most rows into equally many fields. Decimal commas can too, so the comma comes last."""

    def evenness(delimiter: str) -> int:
        rows = itertools.islice(
            csv.reader(io.StringIO(head), delimiter=delimiter, skipinitialspace=True), HEAD_ROWS
        )
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return max(widths.values(), default=0)

    counts = {}
    for delimiter in "\t;|,":
        try:
            counts[delimiter] = evenness(delimiter)
        except csv.Error:
            counts[delimiter] = 0
    return next(
        delimiter for delimiter, count in counts.items() if count >= 0.9 * max(counts.values())
    )


def _read_delimited(content: bytes, name: str, reading: Reading) -> Cells:
    delimiter = reading.delimiter
    if hint := re.match(rb'"?sep=(.)"?[;,\t]*\n', content):
        delimiter, content = delimiter or hint[1].decode(), content[hint.end() - 1 :]
    head = content[:_HEAD_BYTES].decode(errors="ignore")
    delimiter = delimiter or _delimiter(head)
    reader = csv.reader(io.StringIO(head), delimiter=delimiter, skipinitialspace=True)
    rows, lines_read = [], [0]
    for row in itertools.islice(reader, HEAD_ROWS):
        check_shape(name, 0, len(row))
        rows.append(row)
        lines_read.append(reader.line_num)
    header = find_header(rows, name, reading.header_row)
    start = 0
    for _ in range(lines_read[header.body]):
        start = content.find(b"\n", start) + 1 or len(content)
    body = Body(content, start, name, header.names, delimiter, header.body + 1)
    cells = body.read(*plain_number_columns(header.names, rows[header.body :], reading))
    cells.notes += header.notes
    return cells


def _read_arff(content: bytes, name: str) -> Cells:
    # scipy's reader refuses string attributes and gives no row numbers; below @data, ARFF is CSV.
    marker = re.search(rb"(?im)^\s*@data[ \t]*$\n?", content)
    if marker is None:
        raise InputError(
            f"{name} has no @data line, so it is not a complete ARFF file. Get it again."
        )
    top = content[: marker.end()].decode()
    found = re.findall(r"""(?im)^\s*@attribute\s+(?:'([^']*)'|"([^"]*)"|(\S+))""", top)
    headers = ["".join(spellings) for spellings in found]
    check_shape(name, 0, len(headers))
    body = re.sub(rb"(?m)^%.*$", b"", content[marker.end() :])
    if body.lstrip().startswith(b"{"):
        raise InputError(
            f"{name} is sparse ARFF, which is not supported. Save it as plain ARFF or CSV."
        )
    cells = Body(
        body, 0, name, headers, ",", top.count("\n") + 1, "'" if b"'" in body else '"'
    ).read()
    cells.decimal = "point"
    return cells
