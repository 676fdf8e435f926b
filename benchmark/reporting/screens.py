"""What `run`, `check` and `init` show in the terminal."""

import pandas as pd

from benchmark.analysis.conclusion import beside_leaderboard
from benchmark.errors import counted, listed
from benchmark.firms.panel import Panel
from benchmark.firms.summaries.examples import example_row
from benchmark.firms.summaries.label_direction import doubt_about_label, medians_by_value
from benchmark.firms.summaries.overview import items_from_identities, row_title
from benchmark.guessing.confirmation import guess_lines, unused_columns
from benchmark.guessing.guesses import Guesses
from benchmark.guessing.label_guess import years_before_in_words
from benchmark.notes import Line, Note
from benchmark.reporting.tables import as_in_a_file
from benchmark.reporting.terminal import Terminal
from benchmark.results.file_names import MODEL_FILE, REPORT_FILE
from benchmark.results.folder import is_left_from_earlier_run
from benchmark.results.record import RunRecord, SweepRecord
from benchmark.results.result import Result

_MOST_COLUMNS = 100
_MOST_UNUSED = 30
_MOST_LABEL_VALUES = 8


# A finished run or sweep, in the terminal.


def show_findings(result: Result, record: RunRecord, terminal: Terminal) -> None:
    if isinstance(record, SweepRecord):
        _show_searches(result, record, terminal)
        terminal.heading("On the held-out rows")
    board = result.leaderboard
    if "compared.csv" in record.written:
        terminal.leaderboard(beside_leaderboard(board, result.table("compared")))
    else:
        terminal.leaderboard(board)
    if "groups.csv" in record.written:
        _show_groups(result, terminal)
    stand_ins = board.set_index("model")["stand_ins"].dropna()
    terminal.grouped("Stand-ins (~)", stand_ins.to_dict())
    _show_skipped(result, record, terminal)
    terminal.grouped("Crashed", result.failed)
    terminal.audit(result.audit, warnings_only=True)
    if "calibration_tests.csv" in record.written:
        _warn_about_probabilities(result, terminal)
    if details := result.details:
        terminal.heading("Details")
        terminal.points(details)
    terminal.heading("Verdict")
    assert result.conclusion is not None
    cautions = [Note.caution("doubt", text) for text in result.conclusion.cautions]
    terminal.say(*result.verdict[: len(result.verdict) - len(cautions)], *cautions, "")


def show_places(result: Result, terminal: Terminal) -> None:
    terminal.place("Results:", result.folder)
    terminal.place("Report: ", result.folder / REPORT_FILE)
    if result.saved_model:
        command = f'insolbench score FILE --model "{result.saved_model}" --out scored.xlsx'
        terminal.place("Score new firms:", command)
    elif is_left_from_earlier_run(result.folder / MODEL_FILE):
        text = f"{MODEL_FILE} in this folder is from an earlier run, and was kept."
        terminal.say(Note.warning("earlier_run", text))


def _show_groups(result: Result, terminal: Terminal) -> None:
    assert result.conclusion is not None
    best = [result.conclusion.best_learner, result.conclusion.best_score]
    groups = result.table("groups")
    is_shown = groups["model"].isin([*best, result.leaderboard["model"][0]])
    terminal.heading("Each group as the test part (groups.csv has every model)")
    terminal.say("Each AUC above is the mean over these groups, weighted by their failures.")
    terminal.table(groups[is_shown], ["group", "model", "n_scored", "insolvent", "roc_auc"])


def _show_skipped(result: Result, record: RunRecord, terminal: Terminal) -> None:
    """`check` explains only scores, so any other model keeps its own reason."""
    scores = record.skipped_scores
    if scores is None:
        # An older folder does not tell the two apart.
        scores = list(result.skipped)
    terminal.skipped_scores({name: why for name, why in result.skipped.items() if name in scores})
    others = {name: why for name, why in result.skipped.items() if name not in scores}
    terminal.grouped("Skipped", others)


def _warn_about_probabilities(result: Result, terminal: Terminal) -> None:
    cautions = result.table("calibration_tests")["caution"].dropna().unique()
    for caution in cautions:
        terminal.say("", Note.caution("high_failure_rate", caution))


def _show_searches(result: Result, record: SweepRecord, terminal: Terminal) -> None:
    terminal.heading("Searches")
    terminal.table(result.table("sweep"))
    for name, search in record.studies.items():
        for warning in search.warnings:
            terminal.say(Note.warning("search", f"{name}: {warning}"))


# What `check` shows of a file and its scores.


def show_reading(
    terminal: Terminal, panel: Panel, columns: pd.DataFrame, no_score: str | None
) -> None:
    table = panel.table
    rows = counted(len(table), "synthetic row" if panel.about.synthetic else "row")
    notes = panel.notes
    if no_score and not panel.about.no_scores:
        notes.insert(0, Note("no_score", no_score))
    size = f"{rows} and {counted(len(columns), 'column')}"
    terminal.introduce(listed(table.files, 2), size, notes)

    terminal.say("")
    terminal.table(columns.head(_MOST_COLUMNS), rounding=as_in_a_file)
    if len(columns) > _MOST_COLUMNS:
        terminal.say(f"and {len(columns) - _MOST_COLUMNS:,} more columns")
    terminal.say(*table.problem_notes)
    if equations := items_from_identities(panel):
        terminal.heading("Items from identities")
        terminal.points(equations)


def show_scores(terminal: Terminal, scores: pd.DataFrame, unlocks: dict[str, list[str]]) -> None:
    terminal.heading("Scores")
    computable = scores[scores["needs"] == ""]
    if len(computable):
        terminal.table(computable, ["score", "coverage", "commonest_gap"])
    terminal.grouped("Stand-ins", _by_score(scores, "stand_ins"))
    terminal.grouped("Not computable", _by_score(scores, "needs"))
    if unlocks:
        terminal.heading("One more column would unlock")
        terminal.points(f"{item}: {', '.join(names)}" for item, names in unlocks.items())


def _by_score(scores: pd.DataFrame, column: str) -> dict[str, str]:
    filled = scores[scores[column] != ""]
    return dict(zip(filled["score"], filled[column], strict=True))


# What `init` tells the user about its guesses.


def show_guesses(
    terminal: Terminal, guesses: Guesses, no_score: str | None, warnings: list[Note]
) -> None:
    table = guesses.panel.table
    found = len(guesses.proposal.found)
    what = "item or ratio" if found == 1 else "items or ratios"
    summary = f"{counted(len(table), 'row')}, {found} {what} found"
    notes = [*guesses.panel.notes, *guesses.proposal.notes]
    terminal.introduce(listed(table.files, 2), summary, notes)
    _show_guess_table(terminal, guesses)

    terminal.say("")
    terminal.points(_label_notes(guesses))
    label = guesses.label.label
    if label and label.column and (header := guesses.roles["label"]):
        medians = medians_by_value(guesses.panel, header)
        has_figures = len(medians.columns) > 2
        if has_figures and len(medians) <= _MOST_LABEL_VALUES:
            terminal.table(medians)
    terminal.say("")
    if no_score:
        terminal.say(
            "No published score can be computed yet. `insolbench check` says what it needs."
        )
    if guesses.unconfirmed:
        terminal.say(
            f"Unsure, and listed under data.unconfirmed: {listed(guesses.unconfirmed, 20)}. "
            "Check these, or use `insolbench init --ask`."
        )
    warnings = [*table.problem_notes, *guesses.rows.warnings, *warnings]
    if guesses.label_fault:
        warnings.append(Note.warning("label_fault", guesses.label_fault))
    if guesses.firms and (doubt := doubt_about_label(guesses.firms)):
        warnings.append(Note.warning("reversed_label", doubt))
    terminal.say(*dict.fromkeys(warnings))


def _show_guess_table(terminal: Terminal, guesses: Guesses) -> None:
    rows = []
    for line in guess_lines(guesses):
        sure = "yes" if line.is_sure else "no"
        rows.append((line.target, line.column or "?", line.example, sure, line.runner_up))
    if rows:
        panel = guesses.panel
        terminal.say("", f"The examples are from {row_title(panel, example_row(panel))}.")
        terminal.table(
            pd.DataFrame(rows, columns=["item", "column", "example", "sure", "Runner-up"])
        )
    if unused := unused_columns(guesses):
        terminal.points([f"Not used as an item: {listed(unused, _MOST_UNUSED)}."])


def _label_notes(guesses: Guesses) -> list[Line]:
    notes: list[Line]
    guess = guesses.label
    if guess.label is None:
        notes = [f"Label: not found; {guess.reason}."]
    else:
        column = guess.label.column or guess.label.failed_on or guess.label.rule
        notes = [f"Label: {column} ({guess.reason})."]
    if guess.runners_up:
        notes.append(f"The outcome could also be in: {listed(guess.runners_up)}.")
    if guess.years_before:
        notes.append(f"Years before failure: {years_before_in_words(guess.years_before)}.")
    if guesses.firms:
        notes.append(f"That gives {guesses.firms.summary}.")
        if guess.years_before:
            notes += [note for note in guesses.firms.label_notes if note.code != "label"]
    for header, reason in guess.exclude.items():
        notes.append(f"Excluded from the learners: {header} ({reason}).")
    return notes
