"""`describe` on several data sets."""

import benchmark
from tests.helpers import PANEL, config_of


def test_the_tables_are_joined_and_can_be_written_again(panel):
    panel.head(600).to_csv("early.csv", index=False)
    panel.tail(700).to_csv("late.csv", index=False)
    config = config_of(["altman_z_private"], describe={"variables": ["total_assets"]})
    config["data"] = [PANEL | {"path": "early.csv"}, PANEL | {"path": "late.csv"}]
    for _ in range(2):
        result = benchmark.describe(config, out="out", quiet=True)

    table = result.table("by_outcome")
    assets = table[table["variable"] == "total_assets"]
    by_outcome = assets[assets["outcome"].str.lower().isin(["solvent", "insolvent"])]
    assert by_outcome.groupby("data")["n"].sum().to_dict() == {
        "early": panel.head(600)["total_assets"].count(),
        "late": panel.tail(700)["total_assets"].count(),
    }
