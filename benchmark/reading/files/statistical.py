"""SPSS and Stata files."""

import codecs
import re
from pathlib import Path
from typing import Any

import pandas as pd

from benchmark.errors import InputError, listed
from benchmark.notes import Note
from benchmark.reading.files.cells import Cells, cell_text
from benchmark.reading.files.encodings import as_utf8, guessed_encoding_note, is_mostly_utf8
from benchmark.reading.files.limits import MAX_ROWS, check_shape
from benchmark.reading.table import number_texts
from benchmark.reading.values.file_options import Reading
from benchmark.reading.values.value_labels import ValueLabels

# The format of Stata 14.
_FIRST_UNICODE_STATA = 118


def read_statistical(path: Path, reading: Reading) -> Cells:
    import pyreadstat

    read: Any = pyreadstat.read_dta if path.suffix.lower() == ".dta" else pyreadstat.read_sav
    encoding = guessed = None
    if _is_stata_without_unicode(path):
        guessed = None if reading.encoding else _code_page(path)
        encoding = codecs.lookup(reading.encoding or guessed or "utf-8").name.removesuffix("-sig")
    try:
        # Only with user_missing does it tell which codes SPSS counts as missing.
        _, dictionary = read(str(path), metadataonly=True, user_missing=True, encoding=encoding)
        check_shape(path.name, dictionary.number_rows or 0, dictionary.number_columns)
        frame, _ = read(str(path), encoding=encoding)
    except (pyreadstat.ReadstatError, UnicodeError) as error:
        if not (encoding and reading.encoding):
            raise
        raise InputError(
            f"data.encoding: {path.name} cannot be read as {reading.encoding} ({error}). "
            "Remove this key, or name another encoding, such as cp1250."
        ) from None

    value_labels = {}
    replaced = []
    for column in dictionary.variable_value_labels:
        labels = _value_labels(dictionary, column)
        if not labels.by_code:
            continue
        if labels.name_categories:
            frame[column] = labels.as_labels(_codes(frame[column], dictionary, column))
            replaced.append(repr(column))
        # Labels that are numbers are the values themselves, and their codes mean nothing.
        if not labels.are_numbers:
            value_labels[cell_text(column)] = labels

    cells = Cells.of_frame(frame, path.name)
    cells.value_labels = value_labels
    for column, description in dictionary.column_names_to_labels.items():
        if description:
            cells.descriptions[cell_text(column)] = cell_text(description)
    if guessed:
        cells.notes.append(guessed_encoding_note(guessed, path.name))
    if replaced:
        cells.notes.append(
            Note(
                "value_labels_read",
                f"the codes in {listed(replaced)} were read as their value labels.",
                place=path.name,
            )
        )
    return cells


def _is_stata_without_unicode(path: Path) -> bool:
    """Such a file does not say which code page its text is in."""
    if path.suffix.lower() != ".dta":
        return False
    with path.open("rb") as file:
        start = file.read(64)
    release = re.search(rb"<release>(\d+)", start)
    return (int(release[1]) if release else start[0]) < _FIRST_UNICODE_STATA


def _code_page(path: Path) -> str | None:
    """Guessed as for a text file. None if the text is UTF-8."""
    import pyreadstat

    # Latin-1 gives each byte a character of its own, so the bytes can be had back.
    read: Any = pyreadstat.read_dta
    frame, dictionary = read(str(path), encoding="iso-8859-1", row_limit=MAX_ROWS)
    texts = [*frame.columns, *filter(None, dictionary.column_labels)]
    for labels in dictionary.variable_value_labels.values():
        texts += labels.values()
    for column in frame:
        if _holds_text(dictionary, column):
            texts += frame[column].dropna().unique().tolist()
    content = "\n".join(texts).encode("iso-8859-1")
    # Stata may have cut a long text in the middle of a letter.
    if is_mostly_utf8(content):
        return None
    _, code_page = as_utf8(content, path.name, declared=None)
    return code_page


def _holds_text(dictionary: Any, column: str) -> bool:
    return bool(dictionary.readstat_variable_types[column] == "string")


def _value_labels(dictionary: Any, column: str) -> ValueLabels:
    """Without the codes that the file declares as missing, since those are read as empty."""
    missing = dictionary.missing_ranges.get(column, [])
    by_code = {}
    for code, label in dictionary.variable_value_labels[column].items():
        # Stata's missing values .a to .z come as letters.
        if isinstance(code, str) != _holds_text(dictionary, column):
            continue
        if any(each["lo"] <= code <= each["hi"] for each in missing):
            continue
        if text := cell_text(label):
            by_code[cell_text(code)] = text
    return ValueLabels(by_code)


def _codes(values: pd.Series, dictionary: Any, column: str) -> pd.Series:
    if _holds_text(dictionary, column):
        return values.astype("str").str.strip()
    if not pd.api.types.is_datetime64_any_dtype(values):
        numbers = pd.to_numeric(values, errors="coerce")
        if numbers.count() == values.count():
            return number_texts(numbers.to_numpy(float))
    # The reader has made dates of them.
    return values.map(cell_text, na_action="ignore").astype("str")
