"""What the figures rest on: the audit, coverage and methods."""

from benchmark.analysis.confusion import ERROR_TYPES
from benchmark.reporting.html_page import Section
from benchmark.reporting.sections.subject import Subject


def audit(subject: Subject) -> Section:
    warnings_first = subject.tables["audit"].sort_values("severity", ascending=False, kind="stable")
    section = Section("Audit", ["Ways in which data can flatter a model."])
    return section.with_table("audit", warnings_first)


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
