"""The first screen: the verdict with titles for its models, and the figure that shows it."""

from dataclasses import dataclass

import pandas as pd
from matplotlib.axes import Axes

from benchmark.analysis.gap import Gap
from benchmark.analysis.sides import Choice
from benchmark.analysis.verdict import stated_difference, verdict
from benchmark.reporting.drawing import BLUE, GREY, ORANGE, figure_of, image, rows_canvas, short
from benchmark.reporting.html_page import Opening, Picture
from benchmark.reporting.overview_figures import draw_auc_intervals
from benchmark.reporting.sections.subject import Subject
from benchmark.results.enums import Family

# Of each side, so many leading models are drawn.
_MOST_OF_A_SIDE = 3
_MOST_WITHOUT_A_GAP = 8
_LONGEST_TITLE = 28
# Lengths in inches.
_WIDTH = 4.7
_SIDE_MARGIN = 0.2
_UNDER_MODELS = 0.62
_ROOM_FOR_GAP = 1.55
_UNDER_GAP = 0.62
_GAP_HEIGHT = 0.72


# The figure that shows a run's answer: the leading models, and the verdict's interval.


@dataclass(frozen=True)
class GapFigure:
    """The verdict's interval, with the words around it."""

    gap: Gap
    compared: str
    # What a difference above zero means, and what one below zero does.
    if_ahead: str
    if_behind: str


def answer_chart(board: pd.DataFrame, labels: list[str], gap: GapFigure | None, stamp: str) -> Axes:
    """`board` has the leaderboard's lines that are to be drawn."""
    bottom = _UNDER_MODELS + (_ROOM_FOR_GAP if gap else 0)
    axes = rows_canvas(labels, stamp, bottom, _WIDTH)
    draw_auc_intervals(axes, board)

    figure = figure_of(axes)
    top = 1 - 0.2 / figure.get_figheight()
    figure.text(_SIDE_MARGIN / _WIDTH, top, "The leading models", size=10, weight="bold")
    figure.legend(loc="upper right", ncols=4, columnspacing=0.4, handletextpad=0, borderaxespad=0.2)
    if gap:
        _draw_gap(_axes_for_gap(axes), gap)
    return axes


def _axes_for_gap(above: Axes) -> Axes:
    figure = figure_of(above)
    height = figure.get_figheight()
    margin = _SIDE_MARGIN / _WIDTH
    return figure.add_axes((margin, _UNDER_GAP / height, 1 - 2 * margin, _GAP_HEIGHT / height))


def _draw_gap(axes: Axes, drawn: GapFigure) -> None:
    gap = drawn.gap
    reach = 1.25 * max(abs(gap.low), abs(gap.high), 0.01)
    axes.set(xlim=(-reach, reach), ylim=(0, 1), yticks=[])
    axes.spines["left"].set_visible(False)
    axes.locator_params(axis="x", nbins=6)
    axes.axvspan(-reach, 0, color=ORANGE, alpha=0.1, lw=0)
    axes.axvspan(0, reach, color=BLUE, alpha=0.1, lw=0)
    axes.axvline(0, color=GREY, lw=1)
    axes.text(-0.97 * reach, 0.76, f"← {drawn.if_behind}", color=ORANGE, ha="left")
    axes.text(0.97 * reach, 0.76, f"{drawn.if_ahead} →", color=BLUE, ha="right")

    axes.hlines(0.25, gap.low, gap.high, "black", lw=2.2)
    axes.plot(gap.difference, 0.25, "o", color="black", ms=7)
    # The box keeps the line at zero from running through the figure.
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    stated = f"{stated_difference(gap):+.3f}"
    axes.text(gap.difference, 0.45, stated, ha="center", weight="bold", bbox=box)

    axes.set_title("The difference in AUC, with its 95% interval", weight="bold")
    axes.set_xlabel(drawn.compared, size=8.5)


def opening(subject: Subject) -> Opening:
    titled = verdict(subject.findings.conclusion, subject.record, subject.titles)
    first_screen = Opening.of(titled.lines, _picture(subject))
    first_screen.details = titled.details
    return first_screen


def _picture(subject: Subject) -> Picture:
    conclusion = subject.findings.conclusion
    names = list(subject.lines)[:_MOST_WITHOUT_A_GAP]
    if conclusion.contest:
        names = _leading(subject, conclusion.sides.averaged)
        names += _leading(subject, conclusion.sides.rivals)
        if conclusion.learner:
            names += _leading(subject, [conclusion.learner.model.name])
    shown = subject.board[subject.board["model"].isin(names)]
    shown = shown.assign(label=shown["model"].map(subject.marked_label))

    if conclusion.contest and len(conclusion.sides.averaged) > 1:
        average = subject.tables["compared"].head(1)
        average = average.assign(label=average["model"], family=Family.LEARNER)
        shown = pd.concat([average, shown]).sort_values("roc_auc", ascending=False, kind="stable")
    chart = answer_chart(shown, list(shown["label"]), _gap_figure(subject), subject.stamp)
    return Picture("answer", image(chart), "The leading models' AUC, and the difference in AUC")


def _gap_figure(subject: Subject) -> GapFigure | None:
    contest = subject.findings.conclusion.contest
    if contest is None:
        return None
    sides = contest.sides
    first = "Learners' average"
    if len(sides.averaged) == 1:
        first = short(subject.titles.model(sides.averaged[0]), _LONGEST_TITLE)
    second = short(subject.titles.model(contest.rival.name), _LONGEST_TITLE)
    compared = f"{first} less {second}"
    if sides.choice is Choice.NAMED_PAIR:
        return GapFigure(contest.gap, compared, "the first is better", "the second is better")
    return GapFigure(contest.gap, compared, "the learners are better", "a score is better")


def _leading(subject: Subject, side: list[str]) -> list[str]:
    """The first lines that show a model of this side."""
    lines = []
    for group in subject.alike:
        if any(model.name in side for model in group):
            lines.append(group[0].name)
    return lines[:_MOST_OF_A_SIDE]
