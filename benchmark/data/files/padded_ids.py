"""Ids that an xlsx workbook stores as numbers and pads with a format such as 00000000000.

calamine gives values without their formats, so the formats are read here.
"""

import re
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from benchmark.data.files.xlsx_parts import is_xlsx, position_in, sheet_file

_STYLES = "xl/styles.xml"
_PADDING_FORMAT = re.compile(r"0{3,32}")


def restore_leading_zeros(path: Path, sheet: str, rows: list[list[Any]]) -> None:
    """Put into `rows`, which start at cell A1, the digits that Excel shows."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        if not is_xlsx(archive) or _STYLES not in archive.namelist():
            return
        width_of_style = _padding_styles(archive)
        if not width_of_style:
            return
        with archive.open(sheet_file(archive, sheet)) as content:
            for _, element in ElementTree.iterparse(content):
                is_cell = element.tag.endswith("}c")
                style = element.get("s", "")
                if is_cell and style in width_of_style:
                    _pad(rows, element.get("r", ""), width_of_style[style])
                element.clear()


def _pad(rows: list[list[Any]], address: str, width: int) -> None:
    position = position_in(rows, address)
    # An empty cell can have a format too, and may lie outside the values.
    if position is None:
        return
    row, column = position
    cell = rows[row][column]
    if isinstance(cell, int | float) and cell >= 0 and cell % 1 == 0:
        rows[row][column] = str(int(cell)).zfill(width)


def _padding_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    """For each style that pads with zeros, by its position: the number of digits that it shows."""
    styles = ElementTree.fromstring(archive.read(_STYLES))
    formats = {}
    for number_format in styles.iterfind("{*}numFmts/{*}numFmt"):
        formats[number_format.get("numFmtId")] = number_format.get("formatCode", "")

    widths = {}
    for position, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        code = formats.get(style.get("numFmtId"), "")
        if _PADDING_FORMAT.fullmatch(code):
            widths[str(position)] = len(code)
    return widths
