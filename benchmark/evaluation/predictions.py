"""Each model's out-of-fold predictions."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from benchmark.arrays import Ints
from benchmark.evaluation.decision import choose_threshold
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.fit import Fit
from benchmark.evaluation.fitted_predictions import FitsBySplit, FittedPredictor, decide
from benchmark.evaluation.plan import Plan, TasksBySplit
from benchmark.evaluation.prediction_table import SplitPredictions, median_cutoff, prediction_table
from benchmark.evaluation.run_options import Cutoff
from benchmark.evaluation.splits import Split
from benchmark.execution.tasks import Failure, Task
from benchmark.firms.labelled import Firms
from benchmark.results.enums import Family
from benchmark.results.model_records import FormulaRecord, ZoneRecord
from benchmark.results.prediction_files import FirmRows, Predicted
from benchmark.scores.score_record import Score
from benchmark.scores.zones import Rule

__all__ = ["decide", "predict_all"]


def predict_all(
    plan: Plan,
    splits: list[Split],
    tasks: Mapping[str, TasksBySplit],
    results: Mapping[Task, Fit | Failure],
    failed: dict[str, str],
) -> Iterator[Predicted]:
    """One model at a time, to spare memory. Each crash's cause goes into `failed`."""
    for entry in plan.entries:
        if entry.is_fitted:
            fits = _fits_of(tasks[entry.name], results)
            if isinstance(fits, Failure):
                failed[entry.name] = fits.cause
                continue
            predicted = FittedPredictor(plan, entry, fits).predict(splits)
        else:
            predicted = FormulaPredictor(plan, entry).predict(splits)

        label = predicted.table["label"]
        scores_both_classes = label.nunique() == 2
        if plan.validation.group:
            scores_both_classes = (label.groupby(predicted.table["fold"]).nunique() == 2).any()
        if scores_both_classes:
            yield predicted
        else:
            plan.skipped[entry.name] = "it could score too few of the test rows"


def _fits_of(tasks: TasksBySplit, results: Mapping[Task, Fit | Failure]) -> FitsBySplit | Failure:
    """All of one entry's fits, or the first of them that crashed."""
    by_split = []
    for parts in tasks:
        fits = []
        for task in parts:
            result = results[task]
            if isinstance(result, Failure):
                return result
            fits.append(result)
        by_split.append(fits)
    return by_split


# The predictions of a score that keeps its weights. At most its cut-off is learned.


class FormulaPredictor:
    """One score on the firms of a plan."""

    def __init__(self, plan: Plan, entry: Entry) -> None:
        applied = plan.applied(entry)
        self._plan = plan
        self._entry = entry
        self._score = applied.score
        self._value = applied.value[plan.firms.rows]
        self._risk = applied.score.direction * self._value

    def predict(self, splits: list[Split]) -> Predicted:
        by_split = [self._predict_split(split) for split in splits]
        table = prediction_table(self._plan.firms, by_split)
        return Predicted(self._entry.name, self._record(by_split), table)

    @property
    def _learns_cutoff(self) -> bool:
        return self._entry.family is Family.RECUT or self._score.cutoff is None

    @property
    def _rule(self) -> Cutoff:
        """How the cut-off is learned. A bare `learn` leaves that to the config's top level."""
        own_rule = self._entry.options.cutoff
        if own_rule is not None and own_rule != Cutoff():
            return own_rule
        shared_rule = self._plan.rules.cutoff
        # A fixed probability is meant for learners; a raw score has no such scale.
        if shared_rule.value:
            return Cutoff()
        return shared_rule

    def _predict_split(self, split: Split) -> SplitPredictions:
        value = self._value[split.test]
        risk = self._risk[split.test]
        probability = self._score.probability(value)
        if not self._learns_cutoff:
            called_insolvent = self._score.verdict(value) == 1
            return SplitPredictions(split, risk, probability, called_insolvent)

        threshold = self._learned_threshold(split)
        if threshold is None:
            return _unscored(split)
        cutoff = self._score.direction * threshold
        return SplitPredictions(split, risk, probability, risk >= threshold, cutoff)

    def _learned_threshold(self, split: Split) -> float | None:
        """None if the training rows that have a value are not of both classes."""
        has_value = ~np.isnan(self._risk[split.train])
        train = split.train[has_value]
        label = self._plan.firms.label[train]
        if len(np.unique(label)) < 2:
            return None
        rate = self._plan.rules.population_rate or float(label.mean())
        return choose_threshold(self._risk[train], label, self._rule, rate)

    def _record(self, by_split: list[SplitPredictions]) -> FormulaRecord:
        entry = self._entry
        score = self._score
        cutoff = self._cutoff(by_split)
        probability = score.probability(np.array([cutoff]))
        rule = score.rule
        if self._learns_cutoff:
            rule = Rule.AT_LEAST if score.higher_is_riskier else Rule.AT_MOST
        return FormulaRecord(
            family=entry.family,
            title=entry.title,
            ladder=entry.ladder,
            stand_ins=self._plan.stand_ins(entry),
            cutoff=cutoff,
            cutoff_rule=self._origin_of_cutoff(),
            parameters=score.numbers,
            source=score.source,
            direction=score.direction,
            zones=_zone_records(score),
            written_by_user=score.is_users,
            score=None if score.is_users else score.name,
            terms={term.name: term.expression for term in score.terms},
            link=score.link,
            insolvent_if=rule,
            cutoff_probability=None if probability is None else float(probability[0]),
            is_cutoff_learned=self._learns_cutoff,
            curves={term.name: list(term.curve) for term in score.terms if term.curve} or None,
        )

    def _cutoff(self, by_split: list[SplitPredictions]) -> float:
        learned = median_cutoff(by_split)
        if learned is not None:
            return learned
        if self._score.cutoff_value is not None:
            return self._score.cutoff_value
        # With no cut-off it has no predictions either, and is skipped.
        return np.nan

    def _origin_of_cutoff(self) -> str:
        if self._learns_cutoff:
            return f"learned for {self._rule.describe()}"
        if "cutoff" in self._entry.given or self._score.is_users:
            return "as set"
        return "as stated" if self._score.is_ours else "as published"


def _unscored(split: Split) -> SplitPredictions:
    row_count = len(split.test)
    return SplitPredictions(
        split,
        risk=np.full(row_count, np.nan),
        probability=None,
        called_insolvent=np.zeros(row_count, bool),
    )


def _zone_records(score: Score) -> list[ZoneRecord]:
    records = []
    for zone in score.bands:
        # The last zone has no upper end, and JSON has no infinity.
        upper = zone.upper if np.isfinite(zone.upper) else None
        records.append(ZoneRecord(zone.name, zone.rule, upper))
    return records


# Which of the user's firm-years the predictions are for.


def firm_rows(firms: Firms, breakdowns: Mapping[str, pd.Categorical], tested: Ints) -> FirmRows:
    """`tested` holds positions among the firms."""
    table = firms.panel.table
    rows = firms.rows[tested]

    firm = None
    if firms.panel.firm_column:
        firm = table.text(firms.panel.firm_column).array.take(rows)
    year = None
    if firms.year is not None:
        year = firms.year[tested]

    files = pd.Index(table.files, dtype="str")
    return FirmRows(
        row=rows,
        file=files.take(table.file_of_row[rows]),
        line=table.lines[rows],
        label=firms.label[tested],
        cluster=firms.groups[tested],
        firm=firm,
        year=year,
        breakdowns={name: groups[tested] for name, groups in breakdowns.items()},
    )
