"""Checks that the data is not fooling the reader. docs/method.md explains each one."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from benchmark.analysis.ranking import auc_of
from benchmark.analysis.results import LEAST_COVERAGE
from benchmark.arrays import Floats, Ints
from benchmark.data.firms import Firms
from benchmark.data.groups import deal_folds, groups_per_class, rare_class_first
from benchmark.errors import counted, listed
from benchmark.statements.synonyms import is_identifier, meaning

_ARTEFACT_AUC = 0.7
_GIVEAWAY_AUC = 0.95
_FEWEST_FAILURES = 30
_SAMPLE_ROWS, _SAMPLE_CELLS = 30_000, 10_000_000


@dataclass
class Check:
    check: str
    severity: str
    value: float
    message: str

    @classmethod
    def of(cls, name: str, value: float, warns: Any, warning: str, all_clear: str) -> "Check":
        return cls(
            name, "warning" if warns else "ok", float(value), warning if warns else all_clear
        )


@dataclass
class AuditSample:
    """The user's columns on at most some 30,000 rows, failures first, which keeps the audit affordable."""

    names: list[str]
    X: Floats
    is_text: list[bool]
    label: Ints
    groups: Ints

    @classmethod
    def draw(cls, firms: Firms, columns: list[str]) -> "AuditSample":
        most = max(2000, min(_SAMPLE_ROWS, _SAMPLE_CELLS // max(len(columns), 1)))
        rows = rare_class_first(firms.label, most, 0)
        table = firms.panel.table.take(firms.rows[rows])
        X = np.empty((len(rows), len(columns)))
        for position, header in enumerate(columns):
            codes = None if table.is_numeric(header) else pd.factorize(table.text(header))[0]
            X[:, position] = (
                table.numbers(header) if codes is None else np.where(codes < 0, np.nan, codes + 1)
            )
        return cls(
            columns,
            X,
            [not table.is_numeric(header) for header in columns],
            firms.label[rows],
            firms.groups[rows],
        )


def recording_artefacts(found: dict[str, Any]) -> Check:
    model = f"A model that sees only whether cells are missing, zero or equal reaches AUC {found['auc']:.3f}"
    return Check.of(
        "recording_artefacts",
        found["auc"],
        found["auc"] >= _ARTEFACT_AUC and found["low"] > 0.55,
        f"{model}, mostly from: {'; '.join(found['flags'])}. Failed and sound firms seem to be recorded differently, "
        "which learners can exploit and formulas cannot. Rebuild these columns the same way for both, or exclude them.",
        f"{model}: no sign that failed firms were recorded differently.",
    )


def duplicate_rows(firms: Firms) -> Check:
    repeats = pd.Series(firms.twins).duplicated().to_numpy()
    first = firms.panel.table.place(int(firms.rows[repeats.argmax()]))
    tied = (
        (pd.Series(firms.groups).groupby(firms.twins).transform("nunique") == 1).all()
        if repeats.any()
        else True
    )
    handling = (
        "Copies stay on one side of every split"
        if tied
        else "Too many are alike to keep them all together"
    )
    return Check.of(
        "duplicate_rows",
        repeats.sum(),
        repeats.any(),
        f"{counted(repeats.sum(), 'row')} repeat another row (first: {first}). "
        f"{handling}; remove those that are errors.",
        "No row repeats another.",
    )


def giveaway_column(sample: AuditSample) -> Check:
    label, half = sample.label, deal_folds(sample.label, sample.groups, 2, 0)
    strength = {}
    for name, column, is_text in zip(sample.names, sample.X.T, sample.is_text, strict=True):
        known = ~np.isnan(column)
        # Rates by band, learned on the other half, also catch categories and telling gaps.
        edges = np.unique(
            column[known]
            if is_text or not known.any()
            else np.quantile(column[known], np.arange(20) / 20)
        )
        band, rate = np.searchsorted(edges, column) + ~known, np.empty(len(label))
        for side in (half == 0, half == 1):
            failures, rows = (
                np.bincount(band[~side], weight, len(edges) + 2) for weight in (label[~side], None)
            )
            rate[side] = ((failures + label.mean()) / (rows + 1))[band[side]]
        straight = (
            0.5 + abs(auc_of(column, label) - 0.5)
            if not is_text and known[label == 1].mean() > 0.5
            else 0.5
        )
        strength[name] = np.nanmax([auc_of(rate, label), straight])
    ordered = sorted(strength, key=lambda name: -strength[name])
    telling = [
        f"{name} (AUC {strength[name]:.3f})" for name in ordered if strength[name] >= _GIVEAWAY_AUC
    ]
    best = strength[ordered[0]] if ordered else 0.5
    return Check.of(
        "giveaway_column",
        best,
        telling,
        f"One column alone nearly gives away the label: {listed(telling, 4)}. If it was recorded after the outcome, "
        "or is derived from it, list it under features.exclude.",
        f"No single column gives away the label; the strongest reaches AUC {best:.3f}.",
    )


def constant_label(firms: Firms) -> Check:
    share, failed = 0.0, 0
    if firms.firm is not None:
        size, failures = np.bincount(firms.firm), np.bincount(firms.firm, firms.label)
        with_history = (size > 1) & (failures > 0)
        failed = int(with_history.sum())
        share = float((failures == size)[with_history].mean()) if failed else 0.0
    return Check.of(
        "constant_label",
        share,
        failed >= 2 and share >= 0.8,
        f"{share:.0%} of the failed firms with several years are insolvent in every one of them, so the label says "
        "'fails some day', not 'fails next'. Set data.label.last_year_only: true.",
        "No sign of a failure stamped on all of a firm's years.",
    )


def recurring_firms(firms: Firms) -> Check:
    table, share, sign = firms.panel.table, 0.0, ""
    if firms.firm is None:
        year = firms.panel.year_column or next(
            (h for h in table.frame if meaning(h) == "year"), None
        )
        for header in table.frame.columns.difference([firms.label_column, year], sort=False):
            values = table.frame[header].iloc[firms.rows].dropna()
            repeated = values.duplicated(keep=False).mean() if len(values) else 0
            named = is_identifier(header) and meaning(header) != "row_number"
            # Without a telling header, an id shows itself by occurring once a year.
            once_a_year = (
                year
                and not table.is_numeric(header)
                and not table.frame.duplicated([header, year]).any()
            )
            if repeated > max(share, 0.05) and (named or once_a_year):
                share, sign = (
                    float(repeated),
                    f"Values of {header!r} recur in {repeated:.0%} of the rows",
                )
        has_ids = any(is_identifier(header) for header in table.frame)
        if (
            not sign
            and not has_ids
            and year
            and (years := table.frame[year].iloc[firms.rows].nunique()) > 1
        ):
            share, sign = np.nan, f"The rows span {years} years, so firms may recur"
    return Check.of(
        "recurring_firms",
        share,
        sign,
        f"{sign}, but no firm column is set. A firm may then sit on both sides of a split, which flatters learners and "
        "narrows the intervals. Set data.firm.",
        "Firms are kept together." if firms.firm is not None else "No sign that firms recur.",
    )


def few_failures(label: Ints, groups: Ints) -> Check:
    solvent, insolvent = groups_per_class(label, groups)
    counts = {"insolvent": insolvent, "solvent": solvent}
    rarer = min(counts, key=counts.__getitem__)
    return Check.of(
        "few_failures",
        counts["insolvent"],
        counts[rarer] < _FEWEST_FAILURES,
        f"Only {counted(counts[rarer], f'{rarer} firm')} can be tested on, too few to conclude anything: an error rate "
        f"is uncertain by some {100 / np.sqrt(max(counts[rarer], 1)):.0f} percentage points either way. "
        "Add years or firms.",
        f"{counted(counts['insolvent'], 'insolvent firm')} can be tested on.",
    )


def score_checks(risks: Iterable[tuple[str, Floats]], label: Ints) -> list[Check]:
    """The direction and coverage of published scores, from their risks (NaN where undefined)."""
    aucs, gaps, least = {}, [], 1.0
    for name, risk in risks:
        aucs[name] = auc_of(risk, label)
        scored = ~np.isnan(risk)
        insolvent, solvent, overall = (
            scored[label == 1].mean(),
            scored[label == 0].mean(),
            scored.mean(),
        )
        chance = 2 * np.sqrt(
            overall * (1 - overall) * (1 / (label == 1).sum() + 1 / (label == 0).sum())
        )
        least = min(least, overall)
        if overall < LEAST_COVERAGE or abs(insolvent - solvent) > max(0.05, chance):
            gaps.append(
                f"{name} scores {insolvent:.0%} of insolvent and {solvent:.0%} of solvent rows"
            )
    reversed_scores = [f"{name} (AUC {auc:.3f})" for name, auc in aucs.items() if auc < 0.5]
    return [
        Check.of(
            "reversed_score",
            min((auc for auc in aucs.values() if not np.isnan(auc)), default=np.nan),
            reversed_scores,
            f"Worse than chance: {listed(reversed_scores)}. Nothing was flipped. Check which label means insolvent, "
            "and the signs and mapping of the columns.",
            "No score ranks firms the wrong way round.",
        ),
        Check.of(
            "coverage",
            least,
            gaps,
            f"{'; '.join(gaps)}. Such a score's own figures describe other firms than the rest do: "
            "go by the paired tests.",
            "Every score covers at least 90% of the rows, and both classes alike.",
        ),
    ]
