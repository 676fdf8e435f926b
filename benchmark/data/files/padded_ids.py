"""Ids that an xlsx workbook stores as numbers and pads with a format such as 00000000000.

calamine gives values without their formats, so the formats are read here.
"""

import re
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from benchmark.data.files.limits import column_number

_STYLES = "xl/styles.xml"
_WORKBOOK = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_PADDING_FORMAT = re.compile(r"0{3,32}")
_ADDRESS = re.compile(r"(?P<column>[A-Z]+)(?P<row>\d+)")


def restore_leading_zeros(path: Path, sheet: str, rows: list[list[Any]]) -> None:
    """Put into `rows`, which start at cell A1, the digits that Excel shows."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        is_xlsx = {_STYLES, _WORKBOOK, _LINKS} <= set(archive.namelist())
        if not is_xlsx:
            return
        width_of_style = _padding_styles(archive)
        if not width_of_style:
            return
        with archive.open(_sheet_file(archive, sheet)) as content:
            for _, element in ElementTree.iterparse(content):
                is_cell = element.tag.endswith("}c")
                style = element.get("s", "")
                if is_cell and style in width_of_style:
                    _pad(rows, element.get("r", ""), width_of_style[style])
                element.clear()


def _pad(rows: list[list[Any]], address: str, width: int) -> None:
    parts = _ADDRESS.fullmatch(address)
    if parts is None:
        return
    row = int(parts["row"]) - 1
    column = column_number(parts["column"]) - 1
    # An empty cell can have a format too, and may lie outside the values.
    if row >= len(rows) or column >= len(rows[row]):
        return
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


def _sheet_file(archive: zipfile.ZipFile, name: str) -> str:
    """Where in the archive a sheet is. The workbook names a link, and the link names the file."""
    workbook = ElementTree.fromstring(archive.read(_WORKBOOK))
    link_of_sheet = {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        for key, value in sheet.items():
            # The attribute's namespace differs between Excel's two kinds of xlsx.
            if key.endswith("}id"):
                link_of_sheet[sheet.get("name")] = value

    file_of_link = {}
    for link in ElementTree.fromstring(archive.read(_LINKS)):
        file_of_link[link.get("Id")] = link.get("Target", "")

    target = file_of_link[link_of_sheet[name]]
    return "xl/" + target.removeprefix("/").removeprefix("xl/")
