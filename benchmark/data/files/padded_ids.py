"""Ids that an xlsx workbook stores as numbers and pads with a format such as 00000000000.

calamine gives values without their formats, so the formats are read here.
"""

import re
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from benchmark.data.files.limits import column_number

_PADDING = re.compile(r"0{3,32}")
_PARTS = {"xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"}


def restore_leading_zeros(path: Path, sheet: str, rows: list[list[Any]]) -> None:
    """Put into `rows` the digits that Excel shows."""
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        widths = _padded_styles(archive) if set(archive.namelist()) >= _PARTS else {}
        if not widths:
            return
        with archive.open(_sheet_file(archive, sheet)) as content:
            for _, element in ElementTree.iterparse(content):
                width = element.tag.endswith("}c") and widths.get(element.get("s", ""))
                if width and (place := re.fullmatch(r"([A-Z]+)(\d+)", element.get("r", ""))):
                    _pad(rows, int(place[2]) - 1, column_number(place[1]) - 1, width)
                element.clear()


def _pad(rows: list[list[Any]], row: int, column: int, width: int) -> None:
    cell = rows[row][column] if row < len(rows) and column < len(rows[row]) else None
    if isinstance(cell, int | float) and cell >= 0 and cell % 1 == 0:
        rows[row][column] = str(int(cell)).zfill(width)


def _padded_styles(archive: zipfile.ZipFile) -> dict[str, int]:
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {
        each.get("numFmtId"): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {
        str(position): len(code) for position, code in enumerate(used) if _PADDING.fullmatch(code)
    }


def _sheet_file(archive: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    link = next(
        v
        for sheet in sheets
        if sheet.get("name") == name
        for k, v in sheet.items()
        if k.endswith("}id")
    )
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.get("Target", "") for each in links if each.get("Id") == link)
    return "xl/" + target.removeprefix("/").removeprefix("xl/")
