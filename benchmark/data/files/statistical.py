"""SPSS and Stata files."""

from pathlib import Path
from typing import Any

from benchmark.data.files.cells import Cells
from benchmark.data.files.limits import check_shape
from benchmark.data.values.reading import Reading


def read_statistical(path: Path, reading: Reading) -> Cells:
    import pyreadstat

    read: Any = pyreadstat.read_dta if path.suffix.lower() == ".dta" else pyreadstat.read_sav
    _, about = read(str(path), metadataonly=True)
    check_shape(path.name, about.number_rows or 0, about.number_columns)

    frame, about = read(str(path))
    for column, labels in about.variable_value_labels.items():
        # Codes such as 1 = trade, 2 = farming are categories.
        # 0 and 1 stay numbers, so that they work as a label.
        codes = set(frame[column].dropna().unique())
        if codes <= set(labels) and not codes <= {0, 1}:
            frame[column] = frame[column].map(labels)
    return Cells.of_frame(frame, path.name)
