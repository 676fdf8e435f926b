"""Each model's out-of-fold predictions, put together from its fits."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints
from benchmark.evaluation.decision import Decision, choose_threshold, combine, learn_decision
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.fit import Fit
from benchmark.evaluation.plan import Plan
from benchmark.evaluation.rules import Cutoff
from benchmark.evaluation.splits import Split
from benchmark.execution.tasks import Failure, Task
from benchmark.results.enums import Family
from benchmark.results.model_records import FittedRecord, FormulaRecord, TunedSplit, ZoneRecord
from benchmark.results.prediction_files import Predicted


def predict_all(
    plan: Plan,
    splits: list[Split],
    tasks: dict[str, list[list[Task]]],
    results: dict[Task, Any],
    failed: dict[str, str],
) -> Iterator[Predicted]:
    """One model at a time, to spare memory. Each crash's cause goes into `failed`."""
    for entry in plan.entries:
        fits = []
        for parts in tasks.get(entry.name, []):
            fits.append([results[task] for task in parts])
        crashes = [fit for fit in chain.from_iterable(fits) if isinstance(fit, Failure)]
        if crashes:
            failed[entry.name] = crashes[0].cause
            continue
        predicted = _predict(plan, entry, splits, fits)
        if predicted.table["label"].nunique() < 2:
            plan.skipped[entry.name] = "it could score too few of the test rows"
            continue
        yield predicted


def _predict(plan: Plan, entry: Entry, splits: list[Split], fits: list[list[Fit]]) -> Predicted:
    if fits:
        return _from_fits(plan, entry, splits, fits)
    return _from_formula(plan, entry, splits)


def _rows(plan: Plan, split: Split, risk: Floats, probability: Any, verdict: Any) -> pd.DataFrame:
    test = split.test
    columns = {
        "row": plan.firms.rows[test].astype(np.int32),
        "repeat": np.int16(split.repeat),
        "fold": np.int16(split.fold),
        "label": plan.firms.label[test],
        "risk": risk,
        "probability": np.nan if probability is None else probability,
        "verdict": np.asarray(verdict == 1, np.int8),
    }
    return pd.DataFrame(columns)[~np.isnan(risk)]


def _from_formula(plan: Plan, entry: Entry, splits: list[Split]) -> Predicted:
    score = entry.score
    label = plan.firms.label
    assert score is not None
    value = plan.applied(entry).value[plan.firms.rows]
    risk = score.direction * value
    learns = entry.family == Family.RECUT or score.cutoff is None
    rule = entry.options.cutoff if entry.options.cutoff != Cutoff() else None
    # A fixed probability is meant for learners; a raw score has no such scale.
    rule = rule or (Cutoff() if plan.rules.cutoff.value else plan.rules.cutoff)
    tables = []
    cutoffs = []
    for split in splits:
        test = split.test
        verdict = score.verdict(value[test])
        if learns:
            train = split.train[~np.isnan(risk[split.train])]
            if len(np.unique(label[train])) < 2:
                tables.append(_rows(plan, split, np.full(len(test), np.nan), None, verdict))
                continue
            rate = plan.rules.population_rate or float(label[train].mean())
            threshold = choose_threshold(risk[train], label[train], rule, rate)
            verdict = (risk[test] >= threshold).astype(float)
            cutoffs.append(score.direction * threshold)
        tables.append(_rows(plan, split, risk[test], score.probability(value[test]), verdict))

    if learns:
        cutoff_rule = f"learned for {rule.describe()}"
    elif "cutoff" in entry.given or score.is_users:
        cutoff_rule = "as set"
    else:
        cutoff_rule = "as published"
    cutoff = float(np.median(cutoffs)) if cutoffs else score.cutoff_value
    record = _formula_record(plan, entry, cutoff, cutoff_rule)
    return Predicted(entry.name, record, pd.concat(tables, ignore_index=True))


def _formula_record(
    plan: Plan, entry: Entry, cutoff: float | None, cutoff_rule: str
) -> FormulaRecord:
    score = entry.score
    assert score is not None
    zones = []
    for zone in score.bands:
        upper = zone.upper if np.isfinite(zone.upper) else None
        zones.append(ZoneRecord(zone.name, zone.rule, upper))
    weights = {term.name: term.weight for term in score.terms}
    return FormulaRecord(
        family=entry.family,
        title=entry.title,
        ladder=entry.ladder,
        stand_ins=plan.stand_ins(entry),
        # With no cut-off it has no predictions either, and is skipped.
        cutoff=np.nan if cutoff is None else cutoff,
        cutoff_rule=cutoff_rule,
        parameters={"constant": score.constant, **weights, **score.parameters},
        source=score.source,
        direction=score.direction,
        zones=zones,
    )


def decide(plan: Plan, entry: Entry, fits: list[Fit]) -> tuple[list[float], float, Decision]:
    """How an entry's fits are joined, calibrated and cut off: all from training rows."""
    label: Ints = plan.firms.label[fits[0].held_rows]
    weights, constant = (
        combine([fit.held for fit in fits], label) if entry.members else ([1.0], 0.0)
    )
    held = np.array(weights) @ [fit.held for fit in fits] + constant
    return (
        weights,
        constant,
        learn_decision(held, label, fits[0].failure_rate, plan.rules_for(entry)),
    )


def _from_fits(plan: Plan, entry: Entry, splits: list[Split], fits: list[list[Fit]]) -> Predicted:
    tables = []
    cutoffs = []
    importance: dict[str, float] = {}
    for split, parts in zip(splits, fits, strict=True):
        weights, constant, decision = decide(plan, entry, parts)
        risk = np.array(weights) @ [fit.test for fit in parts] + constant
        tables.append(_rows(plan, split, risk, decision.probability(risk), decision.verdict(risk)))
        cutoffs.append(decision.cutoff)
        for member, fit, weight in zip(entry.members or [entry], parts, weights, strict=True):
            for feature, size in zip(plan.inputs(member).features, fit.importance, strict=True):
                share = weight * float(size) / len(splits)
                importance[feature.name] = importance.get(feature.name, 0) + share
    record = _fitted_record(plan, entry, fits, float(np.median(cutoffs)), importance)
    return Predicted(entry.name, record, pd.concat(tables, ignore_index=True))


def _fitted_record(
    plan: Plan, entry: Entry, fits: list[list[Fit]], cutoff: float, importance: dict[str, float]
) -> FittedRecord:
    rules = plan.rules_for(entry)
    parameters = entry.parameters.model_dump() if entry.parameters else entry.given
    options = entry.options.model_dump(exclude_defaults=True, exclude={"cutoff", "calibration"})
    record = FittedRecord(
        family=entry.family,
        title=entry.title,
        ladder=entry.ladder,
        stand_ins=plan.stand_ins(entry),
        cutoff=cutoff,
        cutoff_rule="as set" if rules.cutoff.value else f"learned for {rules.cutoff.describe()}",
        parameters=parameters | options,
        calibration=rules.calibration,
        importance=importance,
        seconds=sum(fit.seconds for fit in chain.from_iterable(fits)),
    )
    # What follows is never true of an ensemble, so each split has only one fit.
    single_fits = [parts[0] for parts in fits]
    if entry.options.tune:
        record.tuned = [
            TunedSplit.model_validate({"trials": fit.trials} | fit.parameters)
            for fit in single_fits
        ]
    if single_fits[0].refitted:
        record.coefficients = [_coefficients(plan, entry, fit) for fit in single_fits]
    return record


def _coefficients(plan: Plan, entry: Entry, fit: Fit) -> dict[str, float]:
    assert fit.refitted is not None
    features = plan.inputs(entry).features
    encoder = fit.refitted.encoder
    names = [features[column].name for column in encoder.numeric]
    for column, codes in zip(encoder.categorical, encoder.levels, strict=True):
        levels = [*(features[column].levels or []), "missing"]
        names += [f"{features[column].name} = {levels[int(code)]}" for code in codes]
    return {"constant": fit.refitted.constant} | dict(
        zip(names, fit.refitted.weights.tolist(), strict=True)
    )
