"""What single models look like: their values and their inputs."""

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
