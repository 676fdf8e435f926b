"""Each model across several data sets or horizons."""

import pandas as pd

from benchmark.analysis.confusion import ERROR_TYPES
from benchmark.reporting import overview_figures
from benchmark.reporting.drawing import house_style, image
from benchmark.reporting.html_page import Picture, Section, page_files
from benchmark.reporting.spreadsheets import csv_bytes, xlsx_bytes
from benchmark.reporting.terminal import Terminal
from benchmark.results.file_names import REPORT_FILE
from benchmark.results.record import read_run_record
from benchmark.results.result import Result


def across_table(boards: pd.DataFrame) -> pd.DataFrame:
    """A row for each model, with its AUC in each data set."""
    wide = boards.pivot(index="model", columns="data", values="roc_auc")[boards["data"].unique()]
    return wide.loc[wide.mean(axis=1).sort_values(ascending=False).index].reset_index(
        allow_duplicates=True
    )


def across_files(title: str, parts: dict[str, Result]) -> dict[str, bytes]:
    """The files of the outer folder, from each data set's finished result."""
    records = {name: read_run_record(part.folder) for name, part in parts.items()}
    tables = {}
    for kind in ("leaderboard", "comparisons", "audit"):
        tables[kind] = {name: part.table(kind) for name, part in parts.items()}
    stacked = {
        kind: pd.concat(by_data, names=["data"]).reset_index(level="data")
        for kind, by_data in tables.items()
    }
    boards = stacked["leaderboard"]
    wide = across_table(stacked["leaderboard"])
    caveats = list(dict.fromkeys(record.caveat for record in records.values() if record.caveat))
    stamp = "; ".join(dict.fromkeys(record.stamp for record in records.values() if record.stamp))
    with house_style():
        chart = overview_figures.across(boards, list(wide["model"]), stamp)
        picture = Picture("across", image(chart), "Each model's AUC in each data set")
        png = image(chart, "png")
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
        text = [f"{records[name].summary}. {records[name].credit}", *parts[name].verdict]
        sections.append(Section(name, text).with_table(f"leaderboard_{number}", board, columns))
    lead = [ERROR_TYPES, *(f"Caution: {caveat}" for caveat in caveats)]
    stacked["across"] = wide
    made = {f"{kind}.csv": csv_bytes(table) for kind, table in stacked.items()}
    made |= {
        "tables.xlsx": xlsx_bytes(stacked | {"notes": pd.DataFrame({"note": lead})}),
        "figures/across.png": png,
    }
    return made | page_files(
        REPORT_FILE,
        title,
        "Each data set's own report is in its folder.",
        lead,
        sections,
        " ".join(lead),
    )


def show_across(result: Result, terminal: Terminal) -> None:
    terminal.heading("AUC across the data sets")
    terminal.table(across_table(result.leaderboard))
    caveats = [read_run_record(part.folder).caveat for part in result.parts.values()]
    for caveat in dict.fromkeys(caveats):
        if caveat:
            terminal.say(f"Caution: {caveat}")
    terminal.place("Report: ", result.folder / REPORT_FILE)
