"""What single models look like: their values, probabilities and inputs."""

from benchmark.reporting import model_figures, overview_figures
from benchmark.reporting.drawing import image
from benchmark.reporting.html_page import Picture, Section
from benchmark.reporting.sections.subject import Subject
from benchmark.results.enums import Family

_TOP_INPUTS = 15


def scores_by_outcome(subject: Subject) -> Section:
    scores = [model for model in subject.models if model.family is Family.SCORE]
    drawn = model_figures.distributions(scores, subject.stamp)
    pictures = subject.small_pictures("distribution", drawn, "Distribution of")
    text = (
        "The share of firms below each value: the wider the gap, the better the score. "
        "Then quartiles and zones."
    )
    section = Section("Scores by outcome", [text], pictures)
    section.with_table("quartiles", subject.tables["quartiles"])
    return section.with_table("zones", subject.tables["zones"])


def calibration(subject: Subject) -> Section:
    table = subject.tables["calibration"]
    text = "On the dotted line, a predicted 10% means that 10% of such firms fail."
    section = Section("Calibration", [text])
    if table.empty:
        return section
    with_probabilities = set(table["model"])
    models_by_picture = {"calibration": subject.fitted, "calibration_of_scores": subject.formulas}
    for name, models in models_by_picture.items():
        shown = [model for model in models if model in with_probabilities]
        if shown:
            chart = overview_figures.calibration(table, shown, subject.stamp)
            picture = Picture(name, image(chart), "Observed against predicted failure rates")
            section.pictures.append(picture)
    return section


def importance(subject: Subject) -> Section:
    title = "What the best learner relies on"
    learner = subject.findings.best_learner
    if learner is None:
        return Section(title)
    effects = subject.tables["importance"].set_index("input")["effect_on_log_odds"]
    chart = overview_figures.bars(
        effects.head(_TOP_INPUTS),
        f"Inputs that matter to {learner}",
        "Mean change in log-odds",
        subject.stamp,
    )
    picture = Picture("importance", image(chart), f"The inputs that matter most to {learner}")
    text = (
        "How far a test firm's risk moves when one input is replaced by its typical value. "
        "Related inputs share their effect, and none of this shows a cause."
    )
    return Section(title, [text], [picture])
