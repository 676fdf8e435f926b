"""The errors that each model makes, at its own cut-off and at others."""

from benchmark.analysis.confusion import COUNTS
from benchmark.reporting import model_figures, overview_figures
from benchmark.reporting.drawing import image
from benchmark.reporting.html_page import ConfusionMatrix, Picture, Section
from benchmark.reporting.sections.subject import Subject
from benchmark.reporting.tables import figure_text


def curves(subject: Subject) -> Section:
    precision_chart = overview_figures.precision_recall(
        subject.findings.run, subject.highlighted, subject.stamp
    )
    pictures = [
        Picture("roc", image(subject.roc_chart), "ROC curves"),
        Picture("precision_recall", image(precision_chart), "Precision against recall"),
    ]
    text = "The dotted line is chance."
    if subject.record.repeats > 1:
        text += " Curves show the first repeat."
    return Section("ROC and precision-recall", [text], pictures)


def cutoffs(subject: Subject) -> Section:
    drawn = model_figures.errors_against_cutoff(subject.models, subject.stamp)
    pictures = subject.small_pictures("errors", drawn, "Both errors of")
    text = (
        "What another cut-off would have done. "
        "A learned cut-off is shown as its median over the folds."
    )
    section = Section("Errors and the cut-off", [text], pictures)
    return section.with_table("cutoffs", subject.board, ["model", "cutoff", "cutoff_rule"])


def confusion_matrices(subject: Subject) -> Section:
    matrices = []
    for line in subject.board.to_dict("records"):
        counts = {count: figure_text(line[count], count) for count in COUNTS}
        matrices.append(ConfusionMatrix(line["model"], **counts))
    text = "Shaded cells are errors."
    if subject.record.repeats > 1:
        text += " Counts are means over the repeats."
    return Section("Confusion matrices", [text], matrices=matrices)
