"""What every section of a run's report is made from."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd
from matplotlib.axes import Axes

from benchmark.analysis.findings import Findings
from benchmark.analysis.run_predictions import ModelPredictions
from benchmark.reporting import model_figures, overview_figures
from benchmark.reporting.html_page import Picture
from benchmark.results.enums import FORMULA_FAMILIES
from benchmark.results.record import RunRecord

_MOST_HIGHLIGHTED = 6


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
    def highlighted(self) -> list[str]:
        """The leading formulas and fitted models. Each kind takes the places the other leaves."""
        half = _MOST_HIGHLIGHTED // 2
        fitted_places = max(half, _MOST_HIGHLIGHTED - len(self.formulas))
        formula_places = max(half, _MOST_HIGHLIGHTED - len(self.fitted))
        leading = self.fitted[:fitted_places] + self.formulas[:formula_places]
        return [model.name for model in self.models if model.name in leading]

    @cached_property
    def roc_chart(self) -> Axes:
        """Drawn once, for both the page and MLflow."""
        return overview_figures.roc(self.findings.run, self.highlighted, self.stamp)

    def figures_folder(self, model: str) -> str:
        return self.record.models[model].folder

    def small_pictures(self, kind: str, drawn: model_figures.Drawn, caption: str) -> list[Picture]:
        """A picture for each model, whose name completes the caption."""
        pictures = []
        for model, svg in drawn:
            path = f"{self.figures_folder(model)}/{kind}"
            pictures.append(Picture(path, svg, f"{caption} {model}", small=True))
        return pictures
