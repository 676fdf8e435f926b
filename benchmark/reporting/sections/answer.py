"""The first screen: the verdict with titles for its models, and the figure that shows it."""

from dataclasses import replace

from benchmark.analysis.conclusion import Conclusion, Leader
from benchmark.analysis.sweep_tables import winner_sentence
from benchmark.analysis.verdict import verdict
from benchmark.reporting.answer_figure import answer_chart
from benchmark.reporting.drawing import image, short
from benchmark.reporting.html_page import Opening, Picture
from benchmark.reporting.sections.subject import Subject
from benchmark.reporting.tables import heading
from benchmark.results.record import RunRecord, SweepRecord
from benchmark.results.titles import Titles

# Of each side, so many leading models are drawn.
_MOST_OF_A_SIDE = 3
_MOST_WITHOUT_A_GAP = 8
_LONGEST_TITLE = 28
# Their messages name scores and no columns.
CHECKS_OF_SCORES = ("coverage", "reversed_score")


def opening(subject: Subject) -> Opening:
    return Opening.of(_titled_verdict(subject), _picture(subject))


def _titled_verdict(subject: Subject) -> list[str]:
    """The sentences of verdict.txt, with titles in place of code names."""
    titles = subject.titles
    record = subject.record
    if (again := record.without_suspects) and again.learner:
        titled = again.model_copy(update={"learner": titles.model(again.learner)})
        record = record.model_copy(update={"without_suspects": titled})

    sentences = verdict(_with_titles(subject.findings.conclusion, record, titles), record)
    if isinstance(record, SweepRecord):
        on_search = winner_sentence(record, subject.tables["sweep"])
        objective = record.studies[record.winner].objective
        on_search = on_search.replace(f"best {objective}", f"best {heading(objective)}")
        sentences.insert(1, titles.in_text(on_search))
    return sentences


def _with_titles(conclusion: Conclusion, record: RunRecord, titles: Titles) -> Conclusion:
    sides = replace(
        conclusion.sides,
        learners=list(map(titles.model, conclusion.sides.learners)),
        scores=list(map(titles.model, conclusion.sides.scores)),
        left_out=list(map(titles.model, conclusion.sides.left_out)),
    )
    return replace(
        conclusion,
        sides=sides,
        learner=_titled_leader(conclusion.learner, titles),
        score=_titled_leader(conclusion.score, titles),
        cautions=[_titled_caution(caution, record, titles) for caution in conclusion.cautions],
    )


def _titled_leader(leader: Leader | None, titles: Titles) -> Leader | None:
    if leader is None:
        return None
    model = replace(leader.model, name=titles.model(leader.model.name))
    return replace(leader, model=model, ties=list(map(titles.model, leader.ties)))


def _titled_caution(caution: str, record: RunRecord, titles: Titles) -> str:
    for finding in record.audit:
        if finding.check in CHECKS_OF_SCORES and finding.caution == caution:
            return titles.in_text(caution)
        # The caution of an older folder points to its check.
        caution = caution.replace(
            f"(see {finding.check} ", f"(see “{titles.check(finding.check)}” "
        )
    for name in record.failed:
        if caution.startswith(f"{name} crashed"):
            return titles.model(name) + caution.removeprefix(name)
    return caution


def _picture(subject: Subject) -> Picture:
    conclusion = subject.findings.conclusion
    names = list(subject.lines)[:_MOST_WITHOUT_A_GAP]
    if conclusion.gap:
        names = _leading(subject, conclusion.sides.learners)
        names += _leading(subject, conclusion.sides.scores)
        if conclusion.learner:
            names += _leading(subject, [conclusion.learner.model.name])
    shown = subject.board[subject.board["model"].isin(names)]
    labels = [subject.marked_label(name) for name in shown["model"]]
    chart = answer_chart(shown, labels, conclusion.gap, _what_is_compared(subject), subject.stamp)
    return Picture("answer", image(chart), "The leading models' AUC, and the difference in AUC")


def _what_is_compared(subject: Subject) -> str:
    sides = subject.findings.conclusion.sides
    fitted = "Learners' average"
    if len(sides.learners) == 1:
        fitted = short(subject.titles.model(sides.learners[0]), _LONGEST_TITLE)
    formula = "the best formula, corrected for picking it"
    if len(sides.scores) == 1:
        formula = short(subject.titles.model(sides.scores[0]), _LONGEST_TITLE)
    return f"{fitted} less {formula}"


def _leading(subject: Subject, side: list[str]) -> list[str]:
    """The first lines that show a model of this side."""
    lines = []
    for group in subject.alike:
        if any(model.name in side for model in group):
            lines.append(group[0].name)
    return lines[:_MOST_OF_A_SIDE]
