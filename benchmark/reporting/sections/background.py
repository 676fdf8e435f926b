"""What the figures rest on: the audit, coverage and methods."""

from benchmark.analysis.confusion import ERROR_TYPES
from benchmark.errors import counted, listed
from benchmark.reporting.html_page import Section
from benchmark.reporting.sections.subject import Subject
from benchmark.results.audit_finding import audit_as_shown


def audit(subject: Subject) -> Section:
    text = [
        "Ways in which data can flatter a model. A check that was not tested says nothing about "
        "the data."
    ]
    if again := subject.record.without_suspects:
        left_out = []
        if again.columns:
            left_out.append(f"these columns: {listed(again.columns, len(again.columns))}")
        if again.rows:
            left_out.insert(0, counted(again.rows, "row"))
        text.append(
            f"The verdict's second answer was measured without {' and '.join(left_out)}. "
            "Every other figure in this report includes them."
        )
    # Warnings come first, and what was not tested last.
    shown = audit_as_shown(subject.tables["audit"])
    shown = shown.sort_values("status", ascending=False, kind="stable")
    return Section("Audit", text).with_table("audit", shown)


def coverage(subject: Subject) -> Section:
    text = (
        "The share of rows that each model could score, "
        "and what stood in for items that the data lacks."
    )
    points = [f"{name} was skipped: {why}." for name, why in subject.record.skipped.items()]
    section = Section("Coverage and stand-ins", [text], points=points)
    return section.with_table("coverage", subject.tables["coverage"])


def methods(subject: Subject) -> Section:
    return Section("Methods", [subject.findings.methods, ERROR_TYPES], points=subject.record.notes)
