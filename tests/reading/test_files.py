import gzip
import zipfile
from datetime import date
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlwt

from benchmark.errors import InputError
from benchmark.reading.data_options import Reading
from benchmark.reading.files import limits
from benchmark.reading.files.formats import read_file
from tests.helpers import codes, said

CLEAN = pd.DataFrame(
    {
        "name": ["Čačak d.o.o.", "Žito", "Đuro"],
        "code": ["007", "012", "100"],
        "assets": [1234.5, 20.0, 7.25],
        "profit": [-12.5, np.nan, 3.0],
    }
)
TEXT = CLEAN.to_csv(index=False, lineterminator="\n")
HEADER, BODY = TEXT.split("\n", 1)


def read(name, content=None, **reading):
    if content is not None:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_file(Path(name), Reading(**reading))


def workbook(rows, name="t.xlsx"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(name)
    return name


def write_xls(name):
    book = xlwt.Workbook()
    sheet = book.add_sheet("firms")
    for i, row in enumerate([CLEAN.columns, *CLEAN.fillna({"profit": -1}).itertuples(index=False)]):
        for j, cell in enumerate(row):
            sheet.write(i, j, None if cell == -1 else cell)
    book.save(name)


WRITERS = {
    **{
        name: lambda name: CLEAN.to_csv(name, index=False)
        for name in ("t.csv", "t.CSV", "t.csv.gz", "t.csv.bz2", "t.csv.xz", "t.zip")
    },
    "t.tsv": lambda name: CLEAN.to_csv(name, index=False, sep="\t"),
    "text.xls": lambda name: CLEAN.to_csv(name, index=False, sep="\t"),
    "t.xlsx": lambda name: CLEAN.to_excel(name, index=False),
    "t.ods": lambda name: CLEAN.to_excel(name, index=False),
    "t.xls": write_xls,
    "t.parquet": CLEAN.to_parquet,
    "t.sav": lambda name: pyreadstat.write_sav(CLEAN, name),
    "t.dta": lambda name: CLEAN.to_stata(name, write_index=False, version=118),
    "t.arff": lambda name: Path(name).write_text(
        "% firms\n@relation t\n@attribute name string\n@attribute 'code' string\n"
        "@attribute assets numeric\n@ATTRIBUTE profit real\n@data\n"
        "'Čačak d.o.o.',007,1234.5,-12.5\n% a remark\nŽito,012,20,?\nĐuro,100,7.25,3\n",
        encoding="utf-8",
    ),
}


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_table(name):
    WRITERS[name](name)
    pd.testing.assert_frame_equal(read(name).frame, CLEAN)


SAVED = {
    **{
        encoding: TEXT.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "cp1250")
    },
    "decimal commas": CLEAN.to_csv(index=False, sep=";", decimal=","),
    "separator line": "sep=;\n" + CLEAN.to_csv(index=False, sep=";"),
    "Windows line ends": TEXT.replace("\n", "\r\n"),
    "title rows": "Report for 2021,,,\nExported,2022-03-01\n\n" + TEXT,
    "group names": "Firm,,Figures,\n" + TEXT,
    "units row": f"{HEADER}\n,,EUR,EUR\n{BODY}",
    "units row with dashes": f"{HEADER}\n-,-,[EUR],-\n{BODY}",
    "empty rows and columns": "".join(f",{line},\n,,,,,\n" for line in TEXT.splitlines()),
    "totals and source": TEXT + "UKUPNO,,1261.75,-9.5\n\nIzvor: registar\n",
    "totals without a name": TEXT + ",,1261.75,-9.5\n",
    "totals on top": f"{HEADER}\nUkupno,,1261.75,-9.5\n{BODY}",
    "a subtotal": TEXT.replace("Đuro", "Укупно:,,1254.5,-12.5\nĐuro"),
    "an average between the rows": TEXT.replace("Đuro", "Prosjek,,627.25,-12.5\nĐuro"),
    "stray spaces": TEXT.replace(",", " , "),
    "line break in a header": TEXT.replace("assets", '"assets\n"'),
    "all quoted": CLEAN.to_csv(index=False, quoting=1).replace(",", ", "),
}


@pytest.mark.parametrize("how", SAVED)
def test_as_people_save_it(how):
    pd.testing.assert_frame_equal(read("t.csv", SAVED[how]).frame, CLEAN)


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("Стечај", "cp1251"), ("Société Générale à Sète", "cp1252"), ("Łódź", "cp1250")],
)
def test_code_pages_are_guessed_aloud(word, encoding):
    table = read("t.csv", f"name,assets\n{word},1\n".encode(encoding))
    assert table.frame["name"][0] == word
    assert encoding in said(table.notes, "encoding_guessed")


@pytest.mark.parametrize(
    ("word", "encoding"), [("上海浦东发展银行", "gbk"), ("삼성전자 주식회사", "cp949")]
)
def test_other_code_pages_are_asked_about(word, encoding):
    with pytest.raises(InputError, match=r"data\.encoding"):
        read("t.csv", f"name,assets\n{word},1\n".encode(encoding))
    assert read("t.csv", encoding=encoding).frame["name"][0] == word


@pytest.mark.parametrize("decimal", [".", ","])
def test_a_large_file_is_read_as_a_small_one_is(decimal):
    large = pd.concat([CLEAN] * 20_000, ignore_index=True)
    text = large.to_csv(index=False, sep=";", decimal=decimal, lineterminator="\n")
    pd.testing.assert_frame_equal(read("t.csv", text).frame, large)
    assert read("t.csv", text + f"X;1;(5{decimal}5);N.A.\n").numbers("assets")[-1] == -5.5
    with pytest.raises(InputError, match="row 60002, column 'assets'"):
        read("t.csv", text + "X;1;18,3 18;1\n").numbers("assets")


def test_mb_is_an_id_unless_it_has_decimals():
    assert not read("t.csv", "MB,assets\n1234567,1\n").is_numeric("MB")
    assert read("t.csv", "MB,assets\n1.25,1\n").is_numeric("MB")


def test_a_file_without_headers_loses_no_row():
    table = read("t.csv", BODY)
    assert table.frame["column_3"].tolist() == [1234.5, 20, 7.25]
    assert "no_headers" in codes(table.notes)


def test_a_first_firm_without_figures_is_not_a_header():
    assert read("t.csv", "name,assets,profit\nA,n.a.,n.a.\nB,1,2\nC,3,4\n").frame[
        "name"
    ].tolist() == ["A", "B", "C"]


def test_a_firm_named_total_is_a_firm():
    assert len(read("t.csv", "name,assets,profit\nA,1,2\nB,5,5\nTotal,900,40\n")) == 3
    assert len(read("t.csv", "name,assets,profit\nA,1,2\nB,5,5\nTotal,900,7\nC,1,1\n")) == 4


def test_excels_own_subtotals_are_left_out_and_said():
    rows = [
        ["sector", "name", "assets", "failed"],
        ["Trade", "A", 10, 1],
        ["Trade", "B", 5, 0],
        ["Trade Total", None, 15, 1],
        ["Farms", "C", 7, 0],
        ["Farms", "D", 1, 0],
        ["Farms Total", None, 8, 0],
        ["Grand Total", None, 23, 1],
    ]
    table = read(workbook(rows))
    assert table.frame["name"].tolist() == list("ABCD") and "rows 4, 7, 8 were" in said(
        table.notes, "subtotals"
    )


def test_a_statements_totals_are_items():
    text = "item,2020,2021\nFixed assets,5,6\nCurrent assets,3,4\nTotal assets,8,10\nEquity,2,3\n"
    assert read("t.csv", text).frame["item"].tolist() == [
        "Fixed assets",
        "Current assets",
        "Total assets",
        "Equity",
    ]


def test_zeros_from_a_number_format_stay_in_an_id():
    book = openpyxl.Workbook()
    sheet = book.create_sheet("firms")
    for row in (["Title"], [None, "OIB", "assets"], [None, 123, 5], [None, 98765432109, 70]):
        sheet.append(row)
    for cell in sheet["B"]:
        cell.number_format = "00000000000"
    book.save("t.xlsx")
    assert read("t.xlsx").frame.to_dict("list") == {
        "OIB": ["00000000123", "98765432109"],
        "assets": [5, 70],
    }


def test_numbers_stored_as_text_beside_real_numbers():
    rows = [["Title"], [], ["name", "assets"], ["a", 1.234], ["b", "1.234,5"], ["c", "n.a."]]
    table = read(workbook(rows))
    np.testing.assert_equal(table.numbers("assets"), [1.234, 1234.5, np.nan])
    assert table.place(1) == "t.xlsx, row 5"


def test_years_in_every_spelling():
    years = [
        2021,
        "2021.",
        date(2021, 12, 31),
        "31.12.2021.",
        "12/31/2021",
        44561,
        "FY2021",
        20211231,
        "2.021",
    ]
    assert (
        read(workbook([["year", "assets"], *([year, 1] for year in years)])).years("year").tolist()
        == [2021] * 9
    )
    with pytest.raises(InputError, match=r"row 3.*'31.12.21' is not a year"):
        read("t.csv", "year,assets\n2020,1\n31.12.21,2\n").years("year")


def test_the_choice_of_sheet():
    with pd.ExcelWriter("t.xlsx") as book:
        CLEAN.head(1).to_excel(book, sheet_name="Upute", index=False)
        CLEAN.to_excel(book, sheet_name="Podaci", index=False)
    assert len(read("t.xlsx")) == 3 and "'Upute'" in said(read("t.xlsx").notes, "largest_sheet")
    assert len(read("t.xlsx", sheet="Upute")) == len(read("t.xlsx", sheet=1)) == 1
    with pytest.raises(InputError, match="Did you mean 'Podaci'"):
        read("t.xlsx", sheet="Podatci")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("t.csv", "", "is empty"),
        ("t.csv", "\n\n", "is empty"),
        ("t.csv", HEADER, "no rows"),
        ("t.csv", TEXT + "X,5,1,5,2\n", "row 5: it has 5 fields"),
        ("t.csv", TEXT + "X,5,1\nY,6,1,2\n", "row 5: it has fewer fields"),
        ("t.csv", TEXT + '"X,5,1,2\nY,6,1,2\n', "row 5: a quote"),
        ("t.csv", TEXT.encode() + b"Caf\xe9,5,1,2\n", "line 5"),
        ("t.xlsx", b"PK\x03\x04 broken", "damaged"),
        ("t.parquet", "text", "damaged"),
        ("t.pkl", "x", "not read as tables"),
    ],
)
def test_bad_files_get_a_clear_message(name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


def test_a_repeated_header_is_not_silently_picked():
    with pytest.raises(InputError, match="columns 2, 3 are all headed 'ebit'"):
        read("t.csv", "name,ebit,ebit\na,1,2\n").numbers("ebit")


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="2,001 columns"):
        read("t.csv", ",".join(f"c{i}" for i in range(2001)) + "\n" + ",".join("1" * 2001))
    monkeypatch.setattr(limits, "HARMLESS_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to"):
        read("t.csv.gz", gzip.compress(b"0" * 2**23))
    with zipfile.ZipFile("t.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b"0" * 2**23)
    with pytest.raises(InputError, match="unpacks to"):
        read("t.xlsx")
    monkeypatch.setattr(limits, "MAX_ROWS", 2)
    with pytest.raises(InputError, match="more than 2 rows"):
        read("t.csv", TEXT)
