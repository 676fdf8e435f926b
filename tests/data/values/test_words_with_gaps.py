"""A column of words that has empty cells, where numbers were expected."""

from pathlib import Path

import pytest

from benchmark.data.files.formats import read_file
from benchmark.data.values.reading import Reading
from benchmark.errors import InputError


def test_it_gets_the_usual_message():
    Path("firms.csv").write_text("sales,fate\n1,active\n2,\n3,merged\n4,active\n")
    table = read_file(Path("firms.csv"), Reading())
    with pytest.raises(InputError, match="row 2, column 'fate': 'active' is not a number"):
        table.numbers("fate")
