"""What is written to a results folder comes back unchanged through `Result.table`."""

import numpy as np
import pandas as pd
import pytest

from benchmark.reporting.spreadsheets import csv_bytes, xlsx_bytes
from benchmark.results.result import Result


def read_back(folder, table):
    (folder / "zones.csv").write_bytes(csv_bytes(table))
    (folder / "tables.xlsx").write_bytes(xlsx_bytes({"zones": table}))
    return Result(folder).table("zones")


def test_text_comes_back_with_only_its_own_apostrophes(tmp_path):
    texts = ["=a", "'=a", "''=a", "'s-Hertogenbosch", "-5 to 0", " +b", "@c", "\td", "e\rf", "Łódź"]
    table = pd.DataFrame({"group": texts, "=header": 1, "'=header": 2})
    assert read_back(tmp_path, table).to_dict("list") == table.to_dict("list")


@pytest.mark.parametrize("header", ["variable", "with", "term", "input", "by", "zone", "score"])
@pytest.mark.parametrize("texts", [["007", "1.10"], ["TRUE", "false"], ["NA", "inf"]])
def test_names_that_look_like_values_stay_text(tmp_path, header, texts):
    assert read_back(tmp_path, pd.DataFrame({header: texts}))[header].tolist() == texts


def test_numbers_keep_their_last_digit(tmp_path):
    values = np.random.default_rng(0).normal(size=200).tolist()
    assert read_back(tmp_path, pd.DataFrame({"q1": values}))["q1"].tolist() == values


def test_a_table_without_columns_is_empty(tmp_path):
    assert read_back(tmp_path, pd.DataFrame()).empty


def test_without_the_workbook_an_apostrophe_before_a_formula_is_a_guard(tmp_path):
    (tmp_path / "zones.csv").write_text("zone,n\n'=a,-1\n'b,2\n")
    assert Result(tmp_path).table("zones").to_dict("list") == {"zone": ["=a", "'b"], "n": [-1, 2]}
