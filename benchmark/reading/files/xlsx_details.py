"""What only a workbook's XML shows: ids with padded zeros, and formulas without a result."""

import re
import zipfile
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

from benchmark.errors import counted, listed
from benchmark.notes import Note
from benchmark.reading.files.limits import CHUNK_BYTES

WORKBOOK = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_ADDRESS = re.compile(r"(?P<column>[A-Z]+)(?P<row>\d+)")
_STYLES = "xl/styles.xml"
_PADDING_FORMAT = re.compile(r"0{3,32}")
_XLSX_FORMULA = re.compile(rb"<(\w+:)?f[ >]")
_ODS_FORMULA = re.compile(rb":formula=")
ODS_CONTENT = "content.xml"
ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
# More than any of the patterns above, so that none is lost between two chunks.
_OVERLAP_BYTES = 32


# The parts of an xlsx archive, for what calamine does not tell.


def is_xlsx(archive: zipfile.ZipFile) -> bool:
    return {WORKBOOK, _LINKS} <= set(archive.namelist())


def column_number(letters: str) -> int:
    """A spreadsheet column's position: A is 1, and AA is 27."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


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


# Ids that an xlsx workbook stores as numbers and pads with a format such as 00000000000.
#
# calamine gives values without their formats, so the formats are read here.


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


# Formulas that were never calculated, as in a workbook that a program wrote.
#
# A reader sees only a formula's stored result. calamine gives an empty cell where there is none.


def empty_uncalculated(path: Path, sheet: str, rows: list[list[Any]]) -> list[str]:
    """Make sure that such cells are empty in `rows`, which start at A1. Return their places."""
    if not zipfile.is_zipfile(path):
        return []
    with zipfile.ZipFile(path) as archive:
        if is_xlsx(archive):
            addresses = _in_xlsx(archive, sheet)
            for address in addresses:
                if position := position_in(rows, address):
                    row, column = position
                    rows[row][column] = ""
            return addresses
        if ODS_CONTENT in archive.namelist():
            return _in_ods(archive, sheet)
    return []


def uncalculated_note(name: str, places: list[str]) -> Note:
    return Note.warning(
        "uncalculated_formulas",
        f"{name} has {counted(len(places), 'formula')} with no stored result "
        f"({listed(places, 4)}). Such cells were read as empty. Open the file in Excel or "
        "LibreOffice, let it calculate all formulas, and save it.",
    )


def _in_xlsx(archive: zipfile.ZipFile, sheet: str) -> list[str]:
    file = sheet_file(archive, sheet)
    with archive.open(file) as content:
        if not _holds(content, _XLSX_FORMULA):
            return []

    without_result = []
    zeros = []
    has_other_results = False
    with archive.open(file) as content:
        for _, element in ElementTree.iterparse(content):
            if element.tag.endswith("}row"):
                element.clear()
            if not element.tag.endswith("}c") or element.find("{*}f") is None:
                continue
            address = element.get("r", "a cell without an address")
            result = _stored_result(element)
            if result is None:
                without_result.append(address)
            elif result == "0":
                zeros.append(address)
            else:
                has_other_results = True

    # XlsxWriter, which pandas uses, stores 0 for every formula and leaves the rest to Excel.
    if not has_other_results and _asks_to_be_calculated(archive):
        return without_result + zeros
    return without_result


def _stored_result(cell: ElementTree.Element) -> str | None:
    if cell.find("{*}is") is not None:
        return "".join(cell.itertext())
    result = cell.findtext("{*}v")
    # A formula may well give an empty text.
    if cell.get("t") == "str":
        return result
    return result or None


def _asks_to_be_calculated(archive: zipfile.ZipFile) -> bool:
    settings = ElementTree.fromstring(archive.read(WORKBOOK)).find("{*}calcPr")
    return settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")


def _in_ods(archive: zipfile.ZipFile, sheet: str) -> list[str]:
    with archive.open(ODS_CONTENT) as content:
        if not _holds(content, _ODS_FORMULA):
            return []

    places = []
    is_in_sheet = False
    row_number = 1
    with archive.open(ODS_CONTENT) as content:
        for event, element in ElementTree.iterparse(content, ("start", "end")):
            if event == "start" and element.tag == f"{ODS_TABLE}table":
                is_in_sheet = element.get(f"{ODS_TABLE}name") == sheet
            if event == "end" and element.tag == f"{ODS_TABLE}table-row":
                if is_in_sheet:
                    places += [f"row {row_number}" for cell in element if _lacks_result(cell)]
                    row_number += int(element.get(f"{ODS_TABLE}number-rows-repeated", "1"))
                element.clear()
    return places


def _lacks_result(cell: ElementTree.Element) -> bool:
    is_formula = cell.get(f"{ODS_TABLE}formula") is not None
    # An empty text is stored as an empty paragraph, and without a type.
    return is_formula and cell.get(_VALUE_TYPE) is None and len(cell) == 0


def _holds(content: IO[bytes], pattern: re.Pattern[bytes]) -> bool:
    """A quick look, which spares a sheet without formulas from being parsed again."""
    tail = b""
    while chunk := content.read(CHUNK_BYTES):
        if pattern.search(tail + chunk):
            return True
        tail = chunk[-_OVERLAP_BYTES:]
    return False
