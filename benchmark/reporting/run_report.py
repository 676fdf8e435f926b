"""The report of one run, with its figures and its workbook."""

from collections.abc import Callable, Iterable

from benchmark.analysis.confusion import ERROR_TYPES
from benchmark.analysis.findings import Findings
from benchmark.reporting import model_figures, overview_figures
from benchmark.reporting.answer_files import workbook
from benchmark.reporting.drawing import house_style, image
from benchmark.reporting.html_page import PageSection, page_files
from benchmark.reporting.sections import (
    answer,
    background,
    curves,
    leaderboards,
    lending,
    single_models,
)
from benchmark.reporting.sections.points import points_sections
from benchmark.reporting.sections.subject import Subject
from benchmark.results.file_names import REPORT_FILE, WORKBOOK_FILE

# In the order of the page. A section that has nothing but text is left out.
_IN_VIEW = (
    leaderboards.leaderboard,
    leaderboards.left_out_groups,
    leaderboards.sweep,
    background.audit,
    leaderboards.from_formula_to_learner,
    curves.roc,
    curves.cutoffs,
    single_models.zones,
)
_FOLDED = (
    leaderboards.equal_terms,
    leaderboards.paired_tests,
    leaderboards.added_information,
    single_models.classification,
    single_models.scores_by_outcome,
    single_models.importance,
    lending.calibration,
    lending.grades,
    lending.use,
    leaderboards.by_group,
    leaderboards.tuning,
    background.coverage,
)


def report_files(findings: Findings) -> dict[str, bytes]:
    """The content of each file, by its path in the results folder."""
    subject = Subject(findings)
    record = subject.record
    files = {WORKBOOK_FILE: workbook(findings)}
    with house_style():
        opening = answer.opening(subject)
        sections = _sections(subject)
        files |= _tracked_images(subject)
    remark = f"{ERROR_TYPES} {record.caveat}"
    files |= page_files(
        REPORT_FILE, record.name, record.summary, opening, sections, remark, subject.titles
    )
    return files


def _sections(subject: Subject) -> list[PageSection]:
    folded = [*_made(_FOLDED, subject), *points_sections(subject), background.methods(subject)]
    for section in folded:
        section.folded = True
    return _made(_IN_VIEW, subject) + folded


def _made(
    makers: Iterable[Callable[[Subject], PageSection]], subject: Subject
) -> list[PageSection]:
    sections = [make_section(subject) for make_section in makers]
    return [section for section in sections if section.has_content]


def _tracked_images(subject: Subject) -> dict[str, bytes]:
    """The PNG files that MLflow shows. The ROC curves are also written as SVG, for a thesis."""
    board = subject.board.set_index("model")
    titles = subject.titles
    files = {}
    for model, png in model_figures.roc_images(subject.models, board, titles, subject.stamp):
        files[f"figures/{subject.figures_folder(model)}/roc.png"] = png
    for model, png in model_figures.confusion_images(board, titles, subject.stamp):
        files[f"figures/{subject.figures_folder(model)}/confusion.png"] = png
    roc = overview_figures.roc(
        subject.findings.run, subject.lines, subject.highlighted, subject.stamp
    )
    files["figures/roc.svg"] = image(roc)
    files["figures/roc.png"] = image(roc, "png")
    return files
