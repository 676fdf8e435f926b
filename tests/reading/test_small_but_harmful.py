"""Small files that would decode to many GB or crash a reader, and files that were misread."""

import sys
from decimal import Decimal
from pathlib import Path

import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow

from benchmark import InputError
from benchmark.reading.files.formats import read_file, read_frame
from benchmark.reading.files.workbook import Workbook
from benchmark.reading.values.file_options import Reading
from tests.helpers import cli

MEMORY_CAP = 2**30
SECONDS_CAP = 60
FIRMS = [["firm", "total_assets", "sales"], ["A", 10, 5], ["B", 20, 7]]


def refusal(file, memory=MEMORY_CAP):
    """What `check` says under a cap on memory and time. A traceback or a crash fails the test."""
    if sys.platform != "linux":
        pytest.skip("only Linux keeps to a cap on memory")
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))

    done = cli("check", file, preexec_fn=cap, timeout=SECONDS_CAP)
    assert done.returncode == 2, done.stderr
    (line,) = done.stderr.splitlines()
    return line


def workbook():
    book = openpyxl.Workbook()
    for row in FIRMS:
        book.active.append(row)
    return book


@pytest.mark.parametrize("address", ["AZ1048576", "ZZ1048576", "A1048576", "XFD2"])
def test_a_stray_cell_is_named(address):
    book = workbook()
    book.active[address] = "x"
    book.save("firms.xlsx")
    assert f"cell {address}" in refusal("firms.xlsx")


def test_a_stray_cell_is_named_in_the_other_formats():
    old = xlwt.Workbook()
    sheet = old.add_sheet("firms")
    sheet.write(0, 0, "firm")
    sheet.write(65535, 255, 1)
    old.save("firms.xls")
    # The old format is loaded before it can be checked, but has at most 17 million cells.
    assert "cell IV65536" in refusal("firms.xls", memory=2 * MEMORY_CAP)

    table = Table(name="firms")
    for rows_before, columns_before in [(1, 1), (1_000_000, 700)]:
        table.addElement(empty := TableRow(numberrowsrepeated=rows_before))
        empty.addElement(TableCell())
        table.addElement(row := TableRow())
        row.addElement(TableCell(numbercolumnsrepeated=columns_before))
        row.addElement(TableCell(valuetype="float", value=1))
    document = OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(table)
    document.save("firms.ods")
    assert "cell ZY1000003" in refusal("firms.ods")


def test_a_far_format_or_a_stray_cell_on_another_sheet_does_no_harm():
    book = workbook()
    book.active["ZZ1048576"].number_format = "0.00"
    book.create_sheet("notes")["ZZ1048576"] = "x"
    book.save("firms.xlsx")
    assert read_file(Path("firms.xlsx"), Reading(sheet=1)).frame["sales"].tolist() == [5, 7]


@pytest.mark.parametrize(("value", "shown_as"), [(-5e11, "dd.mm.yyyy"), (2e9, "[h]:mm:ss")])
def test_an_impossible_date_is_named_by_its_row(value, shown_as):
    book = workbook()
    book.active["B3"] = value
    book.active["B3"].number_format = shown_as
    book.save("firms.xlsx")
    assert "row 3: a cell has the format of a date" in refusal("firms.xlsx")


def test_parquet_that_repeats_a_long_text_is_refused():
    text = pa.DictionaryArray.from_arrays(pa.array([0] * 100_000, pa.int32()), ["x" * 100_000])
    pq.write_table(pa.table({"name": text}), "firms.parquet", store_schema=False)
    assert "unpacks to at least 9,5" in refusal("firms.parquet")


@pytest.mark.parametrize("encoding", ["PLAIN", "DELTA_BYTE_ARRAY", "DELTA_LENGTH_BYTE_ARRAY"])
def test_a_list_column_is_left_out_with_a_note(encoding):
    table = pa.table({"firm": ["A", "B"], "tags": [[1], [2, 3]], "sales": [5, 7]})
    pq.write_table(table, "f.parquet", use_dictionary=False, column_encoding={"firm": encoding})
    read = read_file(Path("f.parquet"), Reading())
    assert read.frame.to_dict("list") == {"firm": ["A", "B"], "sales": [5, 7]}
    assert [note.code for note in read.notes] == ["nested_columns"]


@pytest.mark.parametrize("kind", [Decimal, lambda digits: Decimal(f"{digits}.00"), int])
def test_long_ids_keep_every_digit(kind):
    ids = [str(10**17 + number) for number in range(60)]
    frame = pd.DataFrame({"firm_id": pd.Series(map(kind, ids), dtype=object), "sales": 1.5})
    frame.to_parquet("firms.parquet")
    for table in (read_file(Path("firms.parquet"), Reading()), read_frame(frame, Reading())):
        assert table.text("firm_id").tolist() == ids


@pytest.mark.parametrize("version", [114, 117])
@pytest.mark.parametrize(("name", "code_page"), [("Čačak", "cp1250"), ("банкрот", "cp1251")])
def test_an_old_stata_file_is_read_in_its_code_page(version, name, code_page):
    as_stored = name.encode(code_page).decode("latin-1")
    frame = pd.DataFrame({"town": [as_stored] * 2, "sales": [5, 7]})
    frame.to_stata("firms.dta", version=version, write_index=False)
    for declared, notes in [(code_page, []), (None, ["encoding_guessed"])]:
        table = read_file(Path("firms.dta"), Reading(encoding=declared))
        assert table.frame["town"].tolist() == [name] * 2
        assert [note.code for note in table.notes] == notes


def test_a_wide_and_sparse_sheet_is_no_stray_cell():
    book = openpyxl.Workbook()
    book.active.append([f"tag {number}" for number in range(1600)])
    for row in range(2, 1302):
        for column in range(1 + row % 100, 1601, 100):
            book.active.cell(row, column, row)
    book.save("tags.xlsx")
    assert len(Workbook(Path("tags.xlsx")).rows("Sheet")) == 1301


def test_a_wrong_encoding_for_an_old_stata_file_is_named():
    pd.DataFrame({"town": ["Èaèak"]}).to_stata("firms.dta", version=114)
    with pytest.raises(InputError, match=r"data\.encoding: firms\.dta cannot be read as utf-8"):
        read_file(Path("firms.dta"), Reading(encoding="utf-8"))
