"""Each model across several data sets or horizons."""

from typing import Any

import pandas as pd

from benchmark.analysis.metrics import ERROR_TYPES
from benchmark.reporting import overview_figures
from benchmark.reporting.drawing import house_style, image
from benchmark.reporting.html_page import Picture, Section, page_files
from benchmark.reporting.spreadsheets import csv_bytes, xlsx_bytes


def across_table(boards: pd.DataFrame) -> pd.DataFrame:
    """A row for each model, with its AUC in each data set."""
    wide = boards.pivot(index="model", columns="data", values="roc_auc")[boards["data"].unique()]
    return wide.loc[wide.mean(axis=1).sort_values(ascending=False).index].reset_index(
        allow_duplicates=True
    )


def across_files(
    title: str,
    abouts: dict[str, Any],
    tables: dict[str, dict[str, pd.DataFrame]],
    verdicts: dict[str, list[str]],
) -> dict[str, bytes]:
    stacked = {
        kind: pd.concat(parts, names=["data"]).reset_index(level="data")
        for kind, parts in tables.items()
    }
    boards, wide = stacked["leaderboard"], across_table(stacked["leaderboard"])
    caveats = list(dict.fromkeys(about["caveat"] for about in abouts.values() if about["caveat"]))
    stamp = "; ".join(dict.fromkeys(about["stamp"] for about in abouts.values() if about["stamp"]))
    with house_style():
        chart = overview_figures.across(boards, list(wide["model"]), stamp)
        picture, png = (
            Picture("across", image(chart), "Each model's AUC in each data set"),
            image(chart, "png"),
        )
    sections = [Section("AUC across the data sets", pictures=[picture]).with_table("across", wide)]
    columns = [
        "model",
        "n_scored",
        "roc_auc",
        "type_1_error",
        "type_2_error",
        "accuracy",
        "stand_ins",
    ]
    for number, (name, board) in enumerate(tables["leaderboard"].items(), start=1):
        text = [f"{abouts[name]['summary']}. {abouts[name]['credit']}", *verdicts[name]]
        sections.append(Section(name, text).with_table(f"leaderboard_{number}", board, columns))
    lead = [ERROR_TYPES, *(f"Caution: {caveat}" for caveat in caveats)]
    stacked["across"] = wide
    made = {f"{kind}.csv": csv_bytes(table) for kind, table in stacked.items()}
    made |= {
        "tables.xlsx": xlsx_bytes(stacked | {"notes": pd.DataFrame({"note": lead})}),
        "figures/across.png": png,
    }
    return made | page_files(
        "report.html",
        title,
        "Each data set's own report is in its folder.",
        lead,
        sections,
        " ".join(lead),
    )
