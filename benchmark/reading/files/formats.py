"""One file of any supported format, read into a typed table."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from benchmark.errors import InputError, cause, nearest
from benchmark.reading.files.cells import Cells, row_texts
from benchmark.reading.files.column_types import typed_table
from benchmark.reading.files.header import empty_file
from benchmark.reading.files.json_and_r import read_json, read_r_data
from benchmark.reading.files.non_data_rows import without_non_data_rows
from benchmark.reading.files.parquet import read_parquet
from benchmark.reading.files.statistical import read_statistical
from benchmark.reading.files.text import read_text
from benchmark.reading.files.unsupported import refuse_unsupported
from benchmark.reading.files.workbook import WORKBOOK_SUFFIXES, read_workbook
from benchmark.reading.table import Table, unambiguous_texts
from benchmark.reading.values.file_options import Reading
from benchmark.reading.values.periods import is_date_heading


@dataclass(frozen=True)
class Format:
    """A file format: its suffixes, and the function that reads its cells."""

    suffixes: tuple[str, ...]
    read: Callable[[Path, Reading], Cells]
    # People lay a sheet out by hand, so it may have totals and footnotes.
    is_sheet: bool


# A file with an unknown suffix is tried as text.
_TEXT = Format(
    (".csv", ".tsv", ".txt", ".arff", ".gz", ".bz2", ".xz", ".zip"), read_text, is_sheet=True
)


FORMATS = (
    _TEXT,
    Format(WORKBOOK_SUFFIXES, read_workbook, is_sheet=True),
    Format((".parquet", ".pq"), read_parquet, is_sheet=False),
    Format((".rds", ".rda", ".rdata"), read_r_data, is_sheet=False),
    Format((".json", ".jsonl", ".ndjson"), read_json, is_sheet=False),
    Format((".sav", ".zsav", ".dta"), read_statistical, is_sheet=False),
)


def readable_suffixes() -> list[str]:
    """The suffixes of all files that are read as tables, in lower case and with their dot."""
    suffixes: list[str] = []
    for file_format in FORMATS:
        suffixes += file_format.suffixes
    return suffixes


def read_file(path: Path, reading: Reading) -> Table:
    file_format = _format_of(path)
    with opening(path):
        cells = file_format.read(path, reading)
    return table_of(cells, reading, file_format.is_sheet)


def read_frame(frame: pd.DataFrame, reading: Reading, name: str = "the DataFrame") -> Table:
    # yfinance keeps a statement's titles in an index without a name.
    headers = row_texts(list(frame.columns))
    has_dates_across = all(map(is_date_heading, headers))
    has_titles_in_index = frame.index.inferred_type == "string" and not frame.index.name
    if has_dates_across and has_titles_in_index:
        frame = frame.rename_axis("item")
    return table_of(Cells.of_frame(frame, name), reading, is_sheet=False)


def table_of(cells: Cells, reading: Reading, is_sheet: bool) -> Table:
    value_labels = cells.value_labels
    descriptions = cells.descriptions
    cells = without_non_data_rows(cells, is_sheet=is_sheet)
    # A category stays text even where its codes without a label outnumber the others.
    categories = [header for header, labels in value_labels.items() if labels.name_categories]
    text_columns = [*reading.text_columns, *categories]
    table = typed_table(cells, reading.model_copy(update={"text_columns": text_columns}))
    table.reading = reading
    table.value_labels = value_labels
    table.descriptions = descriptions
    _keep_stored_numbers_exact(table, cells)
    return table


@contextmanager
def opening(path: Path) -> Iterator[None]:
    """Check that a file can be a table, and explain any failure to read it."""
    _require_content(path)
    try:
        refuse_unsupported(path, is_read_as_text=_format_of(path) is _TEXT)
        yield
    except (InputError, MemoryError):
        raise
    except PermissionError:
        raise InputError(
            f"{path} cannot be opened. If it is open in Excel, close it and try again."
        ) from None
    except Exception as error:  # each reader library has its own errors for a damaged file
        raise InputError(
            f"{path.name} cannot be read; it may be damaged or have a password ({cause(error)}). "
            "Save it again."
        ) from None


def _format_of(path: Path) -> Format:
    for file_format in FORMATS:
        if path.suffix.lower() in file_format.suffixes:
            return file_format
    return _TEXT


def _require_content(path: Path) -> None:
    if not path.is_file():
        hint = "Check the path; in a config it is relative to the config."
        if path.parent.is_dir():
            beside = [file.name for file in path.parent.iterdir() if file.is_file()]
            if beside:
                hint = nearest(path.name, beside)
        raise InputError(f"There is no file {path}. {hint}")
    if path.stat().st_size == 0:
        raise empty_file(path.name)


def _keep_stored_numbers_exact(table: Table, cells: Cells) -> None:
    """One bad cell turns a column into text, from which a statement's good lines are still read.

    A number that the file stored as 1.234 must not then pass for a thousand.
    """
    for header, column in zip(table.frame.columns, cells.columns, strict=True):
        became_text = header in table.problems and not table.is_numeric(header)
        if became_text and column.stored is not None:
            exact = unambiguous_texts(column.stored, table.decimal)
            was_stored = np.isfinite(column.stored)
            table.frame[header] = exact.where(was_stored, table.frame[header])
