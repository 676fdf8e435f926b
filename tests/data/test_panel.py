"""A table's firm, year and mapping."""

import pandas as pd

from benchmark.data.panel import load_panel
from benchmark.data.settings import Data


def test_another_mapping_leaves_the_first_panel_as_it_was():
    frame = pd.DataFrame({"firm": "a", "year": [2020, 2021], "x": [1.5, 2.5], "y": [10.0, 30.0]})
    first = load_panel(Data(firm="firm", year="year", columns={"sales": "x"}), frame)
    second = first.with_columns({"sales": "y * 2"}, {"sales": "twice y"})
    assert second.statements.values("previous(sales)")[1] == 20
    assert second.statements.source("sales").stand_ins == ["twice y"]
    assert second.data.columns == {"sales": "y * 2"}
    assert first.statements.values("sales").tolist() == [1.5, 2.5]
    assert first.data.columns == {"sales": "x"}
