"""One file of any supported format, read into a typed table."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmark.data.files.cells import Cells, Column
from benchmark.data.files.column_types import typed_table
from benchmark.data.files.furniture import without_furniture
from benchmark.data.files.header import HEAD_ROWS, find_header
from benchmark.data.files.limits import check_shape, check_size, check_workbook
from benchmark.data.files.padded_ids import restore_leading_zeros
from benchmark.data.files.text import read_text
from benchmark.data.settings import Reading
from benchmark.data.table import Table
from benchmark.errors import InputError, cause, listed, nearest

_WORKBOOKS = {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
_UNSUPPORTED = {".pkl", ".pickle", ".json", ".pdf", ".doc", ".docx", ".numbers", ".yaml", ".yml"}


def read_file(path: Path, reading: Reading) -> Table:
    if not path.is_file():
        beside = (
            [file.name for file in path.parent.iterdir() if file.is_file()]
            if path.parent.is_dir()
            else []
        )
        hint = (
            nearest(path.name, beside)
            if beside
            else "Check the path; in a config it is relative to the config."
        )
        raise InputError(f"There is no file {path}. {hint}")
    if path.stat().st_size == 0:
        raise InputError(
            f"{path.name} is empty. Save the table again, with a row of headers and a row for each firm."
        )
    suffix = path.suffix.lower()
    if suffix in _UNSUPPORTED:
        raise InputError(
            f"{path.name}: {suffix} files are not read as tables. Save it as xlsx, CSV or Parquet."
        )
    try:
        with path.open("rb") as file:
            packed = file.read(4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
        if suffix in {".parquet", ".pq", ".sav", ".zsav", ".dta"}:
            frame = (
                _read_parquet(path) if suffix in {".parquet", ".pq"} else _read_statistical(path)
            )
            return read_frame(frame, reading, path.name)
        # Many systems export text under the name .xls.
        cells = (
            _read_workbook(path, reading)
            if suffix in _WORKBOOKS and packed
            else read_text(path, reading)
        )
    except (InputError, MemoryError):
        raise
    except PermissionError:
        raise InputError(
            f"{path} cannot be opened. If it is open in Excel, close it and try again."
        ) from None
    except Exception as error:  # each reader library has its own errors for a damaged file
        raise InputError(
            f"{path.name} cannot be read; it may be damaged or have a password ({cause(error)}). Save it again."
        ) from None
    return typed_table(without_furniture(cells, is_sheet=True), reading)


def read_frame(frame: pd.DataFrame, reading: Reading, name: str = "the DataFrame") -> Table:
    return typed_table(without_furniture(Cells.of_frame(frame, name), is_sheet=False), reading)


def _read_workbook(path: Path, reading: Reading) -> Cells:
    from python_calamine import CalamineWorkbook

    check_workbook(path)
    with path.open("rb") as file:
        workbook = CalamineWorkbook.from_filelike(file)
    names, notes = workbook.sheet_names, []
    if reading.sheet is None:
        shown = [
            sheet.name for sheet in workbook.sheets_metadata if "Hidden" not in str(sheet.visible)
        ] or names
        sheets = [workbook.get_sheet_by_name(name) for name in shown]
        sheet = max(sheets, key=lambda sheet: sheet.height * sheet.width)
        if others := [other.name for other in sheets if other.height and other is not sheet]:
            notes.append(
                f"{path.name}: read sheet {sheet.name!r}, the largest. For {listed(map(repr, others))}, set data.sheet."
            )
    elif str(reading.sheet) in names:
        sheet = workbook.get_sheet_by_name(str(reading.sheet))
    elif isinstance(reading.sheet, int) and 1 <= reading.sheet <= len(names):
        sheet = workbook.get_sheet_by_index(reading.sheet - 1)
    else:
        raise InputError(
            f"data.sheet: {path.name} has no sheet {reading.sheet!r}. {nearest(reading.sheet, names)}"
        )
    check_shape(path.name, sheet.height, sheet.width)
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    restore_leading_zeros(path, sheet.name, rows)
    header = find_header(rows[:HEAD_ROWS], path.name, reading.header_row)
    body = rows[header.body :]
    columns = [Column.of([row[position] for row in body]) for position in range(len(header.names))]
    return Cells(
        path.name,
        header.names,
        columns,
        header.body + 1 + np.arange(len(body)),
        notes + header.notes,
    )


def _read_parquet(path: Path) -> pd.DataFrame:
    import pyarrow as pa
    import pyarrow.parquet

    with pyarrow.parquet.ParquetFile(path) as file:
        shape = file.metadata
        check_shape(path.name, shape.num_rows, shape.num_columns)
        check_size(
            path, sum(shape.row_group(i).total_byte_size for i in range(shape.num_row_groups))
        )
        if shape.num_rows * shape.num_columns > 2**31:
            check_size(path, 8 * shape.num_rows * shape.num_columns)
        table = file.read()
    for position, field in enumerate(table.schema):
        if pa.types.is_decimal(field.type):
            table = table.set_column(position, field.name, table[position].cast(pa.float64()))
    return table.to_pandas()


def _read_statistical(path: Path) -> pd.DataFrame:
    import pyreadstat

    read: Any = pyreadstat.read_dta if path.suffix.lower() == ".dta" else pyreadstat.read_sav
    _, about = read(str(path), metadataonly=True)
    check_shape(path.name, about.number_rows or 0, about.number_columns)
    frame, about = read(str(path))
    for column, labels in about.variable_value_labels.items():
        # Codes such as 1 = trade, 2 = farming are categories. 0 and 1 stay numbers, so that they work as a label.
        codes = set(frame[column].dropna().unique())
        if codes <= set(labels) and not codes <= {0, 1}:
            frame[column] = frame[column].map(labels)
    return frame
