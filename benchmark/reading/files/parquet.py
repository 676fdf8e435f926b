"""Parquet files."""

from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc

from benchmark.errors import listed
from benchmark.notes import Note
from benchmark.reading.files.cells import LARGEST_EXACT_FLOAT, Cells
from benchmark.reading.files.limits import check_shape, check_size
from benchmark.reading.values.file_options import Reading

# Parquet packs empty and constant columns far better than a zip does, so more is harmless.
_HARMLESS_BYTES = 2**30
_BYTES_OF_A_NUMBER = 8
_ROWS_AT_A_TIME = 32


def read_parquet(path: Path, reading: Reading) -> Cells:
    import pyarrow.parquet

    with pyarrow.parquet.ParquetFile(path) as file:
        shape = file.metadata
        check_shape(path.name, shape.num_rows, shape.num_columns)
        stored = sum(shape.row_group(each).total_byte_size for each in range(shape.num_row_groups))
        check_size(path, stored)
        nested = [field.name for field in file.schema_arrow if pa.types.is_nested(field.type)]
        plain = [name for name in file.schema_arrow.names if name not in nested]
        leaves = [leaf for leaf in file.schema if leaf.path in plain]

        decoded = shape.num_rows * sum(max(leaf.length, _BYTES_OF_A_NUMBER) for leaf in leaves)
        check_size(path, decoded, _HARMLESS_BYTES)
        for leaf in leaves:
            if leaf.physical_type == "BYTE_ARRAY":
                decoded += _bytes_of_text(path, leaf.path)
                check_size(path, decoded, _HARMLESS_BYTES)
        table = file.read(plain if nested else None)

    cells = Cells.of_frame(_decimals_as_floats(table).to_pandas(), path.name)
    if nested:
        text = f"left out {listed(map(repr, nested))}, whose cells are lists or records."
        cells.notes.append(Note("nested_columns", text, place=path.name))
    return cells


def _bytes_of_text(path: Path, column: str) -> int:
    """A long text is stored once, however many rows have it. Here it is also decoded only once."""
    import pyarrow.parquet

    try:
        with pyarrow.parquet.ParquetFile(path, read_dictionary=[column]) as file:
            chunks = file.read([column]).column(0).chunks
    except OSError:  # the rare delta encodings cannot be read as a dictionary
        return _bytes_by_decoding(path, column)
    total = 0
    for chunk in chunks:
        if pa.types.is_dictionary(chunk.type):
            lengths = pc.binary_length(chunk.dictionary).take(chunk.indices)
            total += pc.sum(lengths).as_py() or 0
    return total


def _bytes_by_decoding(path: Path, column: str) -> int:
    import pyarrow.parquet

    total = 0
    with pyarrow.parquet.ParquetFile(path) as file:
        for batch in file.iter_batches(_ROWS_AT_A_TIME, columns=[column]):
            total += batch.nbytes
            check_size(path, total, _HARMLESS_BYTES)
    return total


def _decimals_as_floats(table: pa.Table) -> pa.Table:
    """Those that are too long for a float may be ids, and stay as they are."""
    for position, field in enumerate(table.schema):
        if pa.types.is_decimal(field.type):
            floats = table[position].cast(pa.float64())
            if (pc.max(pc.abs(floats)).as_py() or 0) < LARGEST_EXACT_FLOAT:
                table = table.set_column(position, field.name, floats)
    return table
