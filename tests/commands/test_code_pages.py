"""The Python API with its output redirected on Windows, where that is in a code page."""

import io
from contextlib import redirect_stdout

import pytest

import benchmark


def printed(encoding, command, *arguments, **options):
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    with redirect_stdout(stream):
        command(*arguments, **options)
    assert stream.errors == "strict", "the caller's stream must be left as it was"
    stream.flush()
    return stream.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(("encoding", "shown"), [("cp1252", "Ste?aj"), ("cp1250", "Stečaj")])
def test_a_header_is_shown_as_well_as_the_code_page_can(panel, encoding, shown):
    panel.rename(columns={"insolvent": "Stečaj"}).to_csv("firms.csv", index=False)
    assert shown in printed(encoding, benchmark.init, "firms.csv")


def test_a_formula_page_can_be_printed_in_ascii():
    assert "Belak" in printed("ascii", benchmark.models, "bex")
