"""The parts of an xlsx archive, for what calamine does not tell."""

import re
import zipfile
from typing import Any
from xml.etree import ElementTree

from benchmark.data.files.limits import column_number

WORKBOOK = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_ADDRESS = re.compile(r"(?P<column>[A-Z]+)(?P<row>\d+)")


def is_xlsx(archive: zipfile.ZipFile) -> bool:
    return {WORKBOOK, _LINKS} <= set(archive.namelist())


def position_in(rows: list[list[Any]], address: str) -> tuple[int, int] | None:
    """The row and column of a cell such as B7, in rows that start at A1. None if it is outside."""
    parts = _ADDRESS.fullmatch(address)
    if parts is None:
        return None
    row = int(parts["row"]) - 1
    column = column_number(parts["column"]) - 1
    if row >= len(rows) or column >= len(rows[row]):
        return None
    return row, column


def sheet_file(archive: zipfile.ZipFile, name: str) -> str:
    """Where in the archive a sheet is. The workbook names a link, and the link names the file."""
    workbook = ElementTree.fromstring(archive.read(WORKBOOK))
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
