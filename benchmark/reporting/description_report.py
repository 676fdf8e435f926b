"""The tables of `describe`, as a page, a workbook and in the terminal."""

import pandas as pd

from benchmark.analysis.confusion import COUNTS, ERROR_TYPES
from benchmark.analysis.description import Description
from benchmark.notes import Note
from benchmark.reporting.html_page import PageSection, page_files
from benchmark.reporting.spreadsheets import csv_files, notes_sheet, xlsx_bytes
from benchmark.reporting.tables import stacked
from benchmark.reporting.terminal import Terminal
from benchmark.results.file_names import DESCRIPTION_FILE
from benchmark.results.record import StudyRecord

# Each table's title and explanation, in the order of the page.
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
        "A positive B raises the odds of insolvency. Wald has one degree of freedom. Exp(B) is "
        "for a rise of 1, which most ratios never make, so also read it for one standard "
        "deviation.",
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
# The tables that the terminal shows, with the columns that it has room for.
_ON_SCREEN = {
    "by_outcome": ["variable", "outcome", "n", "mean", "sd", "median"],
    "tests": ["variable", "t_student", "p_student", "p_welch", "p_mann_whitney"],
    "logits": [
        "model",
        "n",
        "minus_2ll",
        "p_omnibus",
        "nagelkerke",
        "accuracy_in_sample",
        "accuracy_cross_validated",
    ],
    "coefficients": ["term", "b", "standard_error", "wald", "p", "exp_b", "exp_b_per_sd"],
    "classification": ["sample", *COUNTS, "accuracy", "type_1_error", "type_2_error"],
}
# Of these, the terminal shows only the logit with all the variables.
_LAST_LOGIT_ONLY = {"coefficients", "classification"}


def description_files(record: StudyRecord, tables: dict[str, pd.DataFrame]) -> dict[str, bytes]:
    """The content of each file, by its path in the results folder."""
    cautions = _cautions(record)
    notes = list(record.notes)
    if record.credit:
        notes.append(f"Data: {record.credit}.")

    sections = [*description_sections(tables), PageSection("Notes", points=notes)]

    sheets = tables | {"notes": notes_sheet([*cautions, ERROR_TYPES, *notes])}
    files = csv_files(tables)
    files["describe.xlsx"] = xlsx_bytes(sheets)
    files |= page_files(
        DESCRIPTION_FILE, record.name, record.summary, cautions, sections, record.caveat
    )
    return files


def description_sections(tables: dict[str, pd.DataFrame]) -> list[PageSection]:
    sections = []
    for name, (title, text) in _PARTS.items():
        if name in tables:
            section = PageSection(title, [text], keeps_long_tables=True)
            sections.append(section.with_table(name, tables[name]))
    return sections


def joined_description_files(descriptions: dict[str, Description]) -> dict[str, bytes]:
    """A CSV file for each table, with the data set's name in a first column, `data`."""
    pieces: dict[str, dict[str, pd.DataFrame]] = {}
    for data_name, description in descriptions.items():
        for table_name, table in description.tables.items():
            # A variable of the user's may be called "data" too.
            renamed = table.rename(columns={"data": "data (variable)"})
            pieces.setdefault(table_name, {})[data_name] = renamed

    joined = {name: stacked(by_data, "data") for name, by_data in pieces.items()}
    return csv_files(joined)


def show_description(
    record: StudyRecord, tables: dict[str, pd.DataFrame], terminal: Terminal
) -> None:
    terminal.introduce(record.name, record.summary, record.notes)
    logits = tables["logits"]
    last_logit = logits["model"].iloc[-1]
    for name, columns in _ON_SCREEN.items():
        if name not in tables:
            continue
        table = tables[name]
        title, _ = _PARTS[name]
        if name in _LAST_LOGIT_ONLY:
            table = table[table["model"] == last_logit]
            title = f"{title}: {last_logit}"
        if len(table):
            terminal.heading(title)
            terminal.table(table, columns)

    terminal.say("", ERROR_TYPES, style="dim")
    for logit in logits.itertuples():
        if logit.message:
            terminal.say(Note.warning("logit_unusable", f"{logit.model}: {logit.message}"))
    terminal.say(*_cautions(record))


def _cautions(record: StudyRecord) -> list[Note]:
    if not record.caveat:
        return []
    return [Note.caution("caveat", record.caveat)]
