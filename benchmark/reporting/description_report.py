"""The tables of `describe`, as a page, a workbook and in the terminal."""

import pandas as pd

from benchmark.analysis.confusion import ERROR_TYPES
from benchmark.reporting.html_page import Section, page_files
from benchmark.reporting.spreadsheets import csv_bytes, xlsx_bytes
from benchmark.reporting.terminal import Terminal
from benchmark.results.file_names import DESCRIPTION_FILE
from benchmark.results.record import StudyRecord

_PARTS = {
    "by_outcome": ("By outcome", "Quartiles are interpolated linearly, as in Excel."),
    "tests": (
        "Tests of the difference",
        "Two-sided, and not corrected for their number. t is solvent less insolvent.",
    ),
    "logits": (
        "Logits",
        "One for each variable alone and one for all together, each on its complete rows.",
    ),
    "coefficients": (
        "Coefficients",
        "A positive B raises the odds of insolvency. Wald has one degree of freedom.",
    ),
    "classification": (
        "Classification",
        f"In-sample figures flatter a model; quote the cross-validated ones. {ERROR_TYPES}",
    ),
    "variance_inflation": (
        "Variance inflation",
        "Above 10, a variable's own coefficient means little.",
    ),
    "across_years": (
        "Correlations across years",
        "Pearson's r of each variable with the same firm's earlier value.",
    ),
    "correlations": ("Correlations between variables", "Pearson's r, on the rows that have both."),
}


def _cautions(record: StudyRecord) -> list[str]:
    return [f"Caution: {record.caveat}"] if record.caveat else []


def description_files(record: StudyRecord, tables: dict[str, pd.DataFrame]) -> dict[str, bytes]:
    sections = [
        Section(title, [text]).with_table(name, tables[name])
        for name, (title, text) in _PARTS.items()
        if name in tables
    ]
    notes = [*record.notes, *([f"Data: {record.credit}."] if record.credit else [])]
    sections.append(Section("Notes", points=notes))
    made = {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}
    made["describe.xlsx"] = xlsx_bytes(
        tables | {"notes": pd.DataFrame({"note": [*_cautions(record), ERROR_TYPES, *notes]})}
    )
    return made | page_files(
        DESCRIPTION_FILE,
        record.name,
        record.summary,
        _cautions(record),
        sections,
        record.caveat,
    )


def show_description(
    record: StudyRecord, tables: dict[str, pd.DataFrame], terminal: Terminal
) -> None:
    terminal.introduce(record.name, record.summary, record.notes)
    logits = tables["logits"]
    last = logits["model"].iloc[-1]
    shown = {
        "by_outcome": ["variable", "outcome", "n", "mean", "sd", "median"],
        "tests": ["variable", "t_student", "p_student", "p_welch", "p_mann_whitney"],
        "logits": [
            "model",
            "minus_2ll",
            "p_omnibus",
            "nagelkerke",
            "accuracy_in_sample",
            "accuracy_cross_validated",
        ],
        "coefficients": ["term", "b", "standard_error", "wald", "p", "exp_b"],
        "classification": [
            "sample",
            "tp",
            "fn",
            "fp",
            "tn",
            "accuracy",
            "type_1_error",
            "type_2_error",
        ],
    }
    for name, columns in shown.items():
        table = tables.get(name, pd.DataFrame())
        title = _PARTS[name][0]
        if name in {"coefficients", "classification"} and len(table):
            table = table[table["model"] == last]
            title = f"{title}: {last}"
        if len(table):
            terminal.heading(title)
            terminal.table(table, columns)
    terminal.say("", ERROR_TYPES, style="dim")
    messages = logits[logits["message"] != ""]
    terminal.say(
        *(
            f"Warning: {m}: {text}"
            for m, text in zip(messages["model"], messages["message"], strict=True)
        ),
        *_cautions(record),
    )
