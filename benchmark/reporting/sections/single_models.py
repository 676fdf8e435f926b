"""What single models look like: their errors, their values and their inputs."""

import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap, to_hex

from benchmark.analysis.cutoff_steps import FEWEST_ROWS
from benchmark.reporting import model_figures, overview_figures
from benchmark.reporting.drawing import image
from benchmark.reporting.html_page import PageSection, Picture
from benchmark.reporting.page_parts import ZoneBars, ZoneShare
from benchmark.reporting.sections.subject import Subject
from benchmark.reporting.tables import readable, roughly
from benchmark.results.enums import AS_STATED_FAMILIES
from benchmark.statements.vocabulary import quantity_title

_TOP_INPUTS = 15
_MOST_IN_VIEW = 4
_RISKY_TO_SAFE = LinearSegmentedColormap.from_list(
    "zones", ["#b34700", "#f0b27f", "#dcdcdc", "#8fc3e3", "#00629b"]
)
# Only this near either end of those colours is white text easier to read than black.
_DARK_ENDS = 0.07


def classification(subject: Subject) -> PageSection:
    text = "Each row was classified by a model that had not learned from it."
    if subject.record.repeats > 1:
        text += (
            f" Each row was tested {subject.record.repeats} times, with other folds. The errors "
            "are the mean of those tests, rounded to whole rows, and the percentages follow from "
            "these counts. So they can differ slightly from the leaderboard's unrounded rates."
        )
    section = PageSection("Classification tables", [text])
    return section.with_table("classification", subject.tables["classification"])


def scores_by_outcome(subject: Subject) -> PageSection:
    scores = [model for model in subject.models if model.family in AS_STATED_FAMILIES]
    drawn = model_figures.distributions(scores, subject.titles, subject.stamp)
    pictures = subject.small_pictures("distribution", drawn, "Distribution of")
    text = (
        "The share of firms below each value: the wider the gap, the better the score. "
        "A quartile can be one firm's own value, so the table rounds it to two digits, and leaves "
        f"out groups of under {FEWEST_ROWS} rows. quartiles.csv has them in full."
    )
    section = PageSection("Scores by outcome", [text], pictures)
    quartiles = subject.tables["quartiles"]
    if quartiles.empty:
        return section
    large = quartiles[quartiles["n"] >= FEWEST_ROWS]
    if len(large):
        section.tables["quartiles_rounded"] = readable(large, rounding=roughly)
    section.tables_for_latex["quartiles"] = readable(quartiles)
    return section


def importance(subject: Subject) -> PageSection:
    title = "What the best learner relies on"
    if subject.findings.best_learner is None:
        return PageSection(title)
    learner = subject.titles.model(subject.findings.best_learner)
    effects = subject.tables["importance"].set_index("input")["effect_on_log_odds"]
    chart = overview_figures.bars(
        effects.head(_TOP_INPUTS).rename(quantity_title),
        f"Inputs that matter to {learner}",
        "Mean change in log-odds",
        subject.stamp,
    )
    picture = Picture("importance", image(chart), f"The inputs that matter most to {learner}")
    text = (
        "How far a test firm's risk moves when one input is replaced by its typical value. "
        "Related inputs share their effect, and none of this shows a cause."
    )
    return PageSection(title, [text], [picture])


# Where each score's zones put the insolvent and the solvent firms.


def zones(subject: Subject) -> PageSection:
    text = (
        "Each bar divides the firms of one outcome among a score's zones, from the riskiest on "
        "the left to the safest on the right. A good score has the insolvent firms on the left."
    )
    bars = _bars(subject)
    section = PageSection("Zones by outcome", [text], zones=bars[:_MOST_IN_VIEW])
    section.with_fold(PageSection("The other scores' zones", zones=bars[_MOST_IN_VIEW:]))
    return section.with_fold(
        PageSection("Zones as a table").with_table("zones", subject.tables["zones"])
    )


def _bars(subject: Subject) -> list[ZoneBars]:
    """The best score first. Scores that rank alike share their bars if their zones agree too."""
    table = subject.tables["zones"]
    if table.empty:
        return []
    zones_of = dict(list(table.groupby("model")))
    bars: list[ZoneBars] = []
    for group in subject.alike:
        of_group: list[ZoneBars] = []
        for model in group:
            if model.name not in zones_of:
                continue
            title = subject.titles.model(model.name)
            shares = _shares(zones_of[model.name], model.formula.direction)
            if of_group and of_group[-1].zones == shares:
                of_group[-1].model += f" = {title}"
            else:
                of_group.append(ZoneBars(title, shares))
        bars += of_group
    return bars


def _shares(table: pd.DataFrame, direction: int) -> list[ZoneShare]:
    """The table lists the zones from the lowest score to the highest."""
    lines = table.to_dict("records")
    if direction > 0:
        lines.reverse()
    shares = []
    for line, safety in zip(lines, np.linspace(0, 1, len(lines)), strict=True):
        share = ZoneShare(
            name=line["zone"],
            colour=to_hex(_RISKY_TO_SAFE(safety)),
            is_dark=not _DARK_ENDS < safety < 1 - _DARK_ENDS,
            of_insolvent=line["share_of_insolvent"],
            of_solvent=line["share_of_solvent"],
        )
        shares.append(share)
    return shares
