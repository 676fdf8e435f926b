"""What every section of a run's report is made from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from benchmark.analysis.findings import Findings
from benchmark.analysis.run_predictions import ModelPredictions
from benchmark.arrays import Floats
from benchmark.reporting import model_figures
from benchmark.reporting.html_page import Picture
from benchmark.results.enums import AS_STATED_FAMILIES, FORMULA_FAMILIES, Family
from benchmark.results.model_titles import Titles
from benchmark.results.record import RunRecord

_MOST_HIGHLIGHTED = 6
# Adding a constant to a score can make or break a tie in its last digits.
_ROUNDING = 1e-11


@dataclass
class Subject:
    """A run's findings, with the choices that several sections share."""

    findings: Findings

    @property
    def record(self) -> RunRecord:
        return self.findings.run.record

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return self.findings.tables

    @property
    def board(self) -> pd.DataFrame:
        return self.tables["leaderboard"]

    @property
    def stamp(self) -> str:
        return self.record.stamp

    @cached_property
    def titles(self) -> Titles:
        return Titles.of(self.record)

    @cached_property
    def figures_of(self) -> dict[str, pd.Series]:
        """Each model's line of the leaderboard."""
        return {line["model"]: line for _, line in self.board.iterrows()}

    @cached_property
    def models(self) -> list[ModelPredictions]:
        """In the leaderboard's order."""
        return [self.findings.run.models[name] for name in self.board["model"]]

    @cached_property
    def formulas(self) -> list[str]:
        return [model.name for model in self.models if model.family in FORMULA_FAMILIES]

    @cached_property
    def fitted(self) -> list[str]:
        return [model.name for model in self.models if model.family not in FORMULA_FAMILIES]

    @cached_property
    def alike(self) -> list[list[ModelPredictions]]:
        """The models, in groups that rank the firms identically."""
        return alike_groups(self.models)

    @cached_property
    def lines(self) -> dict[str, str]:
        """A figure of rankings has a line for each such group: its label, by its first model."""
        return {group[0].name: self._label_of(group) for group in self.alike}

    def _label_of(self, group: list[ModelPredictions]) -> str:
        # A score's learned cut-off has no part in its ranking, so it needs no mention.
        scores = {model.record.ladder for model in group if model.family in AS_STATED_FAMILIES}
        titles = []
        for model in group:
            if model.family is not Family.RECUT or model.record.ladder not in scores:
                titles.append(self.titles.model(model.name))
        return " = ".join(titles)

    def marked_label(self, name: str) -> str:
        """A line's label, with the leaderboard's * if the model is listed apart."""
        if self.figures_of[name]["ranked"]:
            return self.lines[name]
        return f"{self.lines[name]} *"

    @property
    def note_on_lines(self) -> list[str]:
        """A sentence if any models share a line."""
        if len(self.lines) == len(self.models):
            return []
        return ["Scores that put the firms in the same order share a line, and are joined by =."]

    @cached_property
    def highlighted(self) -> list[str]:
        """The leading lines of formulas and of fitted models. Each takes what the other leaves."""
        formulas = [name for name in self.formulas if name in self.lines]
        half = _MOST_HIGHLIGHTED // 2
        fitted_places = max(half, _MOST_HIGHLIGHTED - len(formulas))
        formula_places = max(half, _MOST_HIGHLIGHTED - len(self.fitted))
        leading = self.fitted[:fitted_places] + formulas[:formula_places]
        return [name for name in self.lines if name in leading]

    def figures_folder(self, model: str) -> str:
        return self.record.models[model].folder

    def small_pictures(self, kind: str, drawn: model_figures.Drawn, caption: str) -> list[Picture]:
        """A picture for each model, whose title completes the caption."""
        pictures = []
        for model, svg in drawn:
            path = f"{self.figures_folder(model)}/{kind}"
            description = f"{caption} {self.titles.model(model)}"
            pictures.append(Picture(path, svg, description, small=True))
        return pictures


# Formulas that put the firms in the same order, as Altman's Z″ and EM do.


def alike_groups(models: list[ModelPredictions]) -> list[list[ModelPredictions]]:
    """Every model in one group, in the order given. A fitted model is always alone."""
    groups: list[list[ModelPredictions]] = []
    for model in models:
        for group in groups:
            if _rank_alike(group[0], model):
                group.append(model)
                break
        else:
            groups.append([model])
    return groups


def _rank_alike(first: ModelPredictions, second: ModelPredictions) -> bool:
    are_formulas = first.family in FORMULA_FAMILIES and second.family in FORMULA_FAMILIES
    if not are_formulas or not np.array_equal(first.scored, second.scored):
        return False
    # Most pairs differ within their first rows, which saves sorting them all.
    for rows in (np.flatnonzero(first.scored)[:100], first.scored):
        a = first.risk[0, rows]
        b = second.risk[0, rows]
        if not (_never_falls(a, along=b) and _never_falls(b, along=a)):
            return False
    return True


def _never_falls(values: Floats, along: Floats) -> bool:
    """Where `along` is tied the highest value comes first, so a tie in only one of them shows."""
    in_order = values[np.lexsort((-values, along))]
    rounding = _ROUNDING * (1 + np.abs(in_order[1:]))
    return bool((np.diff(in_order) >= -rounding).all())
