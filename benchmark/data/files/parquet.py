"""Parquet files."""

from pathlib import Path

import pyarrow as pa

from benchmark.data.files.cells import Cells
from benchmark.data.files.limits import check_shape, check_size
from benchmark.data.values.reading import Reading


def read_parquet(path: Path, reading: Reading) -> Cells:
    import pyarrow.parquet

    with pyarrow.parquet.ParquetFile(path) as file:
        shape = file.metadata
        check_shape(path.name, shape.num_rows, shape.num_columns)
        unpacked = 0
        for position in range(shape.num_row_groups):
            unpacked += shape.row_group(position).total_byte_size
        check_size(path, unpacked)
        cell_count = shape.num_rows * shape.num_columns
        if cell_count > 2**31:
            check_size(path, 8 * cell_count)
        table = file.read()

    for position, field in enumerate(table.schema):
        if pa.types.is_decimal(field.type):
            floats = table[position].cast(pa.float64())
            table = table.set_column(position, field.name, floats)
    return Cells.of_frame(table.to_pandas(), path.name)
