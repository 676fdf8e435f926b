"""Logistic regressions, with the figures that SPSS prints."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special, stats
from statsmodels.discrete.discrete_model import Logit

from benchmark.analysis.confusion import confusion
from benchmark.analysis.ranking import auc_of
from benchmark.arrays import Floats, Ints
from benchmark.errors import listed


@dataclass
class LogitTables:
    """One logit's lines in each of the three tables."""

    summary: dict[str, Any]
    coefficients: list[dict[str, Any]] = field(default_factory=list)
    classification: list[dict[str, Any]] = field(default_factory=list)


def fit_statistics(minus_2ll: float, insolvent: int, solvent: int, df: int) -> dict[str, float]:
    n = insolvent + solvent
    null = -2 * (insolvent * np.log(insolvent / n) + solvent * np.log(solvent / n))
    chi_square = max(null - minus_2ll, 0)
    cox_snell = 1 - np.exp(-chi_square / n)
    return {
        "omnibus_chi_square": chi_square,
        "df": df,
        "p_omnibus": stats.chi2.sf(chi_square, df),
        "minus_2ll": minus_2ll,
        "cox_snell": cox_snell,
        "nagelkerke": cox_snell / (1 - np.exp(-null / n)),
    }


def _maximise(design: Floats, label: Ints) -> Floats:
    """A trust region copes with the extreme ratios on which plain Newton steps overshoot."""

    def loss(weights: Floats) -> tuple[float, Floats]:
        index = design @ weights
        return float(np.sum(np.logaddexp(0, index) - label * index)), design.T @ (
            special.expit(index) - label
        )

    def curvature(weights: Floats) -> Floats:
        fitted = special.expit(design @ weights)
        return (design.T * (fitted * (1 - fitted))) @ design

    start = np.append(
        special.logit(np.clip(label.mean(), 1e-6, 1 - 1e-6)), np.zeros(design.shape[1] - 1)
    )
    options = {"gtol": 1e-8, "maxiter": 300, "max_trust_radius": 1e6}
    return optimize.minimize(
        loss, start, jac=True, hess=curvature, method="trust-exact", options=options
    ).x


def _separates(design: Floats, label: Ints, weights: Floats) -> bool:
    """Whether some direction puts no firm on the wrong side, so that no finite estimate exists."""
    signed = design * (2.0 * label - 1)[:, None]
    if (signed @ weights).max() < 12:
        return False
    # The rows that the fit gets most wrong nearly always settle it, and spare the full linear
    # programme.
    hardest = np.argsort(signed @ weights)
    for rows in (np.union1d(hardest[:1000], hardest[:: max(1, len(label) // 1000)]), hardest):
        part = signed[rows] / np.abs(signed[rows]).max(axis=1, keepdims=True)
        found = optimize.linprog(
            -part.sum(axis=0), A_ub=-part, b_ub=np.zeros(len(part)), bounds=(-1, 1)
        )
        if not found.success or (
            -found.fun < 1e-6 and np.linalg.matrix_rank(part) == part.shape[1]
        ):
            return False
    return -found.fun >= 1e-6


def _independent(Z: Floats) -> list[int]:
    """The columns that neither are constant nor follow exactly from earlier ones."""
    products = Z.T @ Z / len(Z)
    kept = list[int]()
    for column in range(Z.shape[1]):
        explained = products[column, kept] @ np.linalg.solve(
            products[np.ix_(kept, kept)], products[kept, column]
        )
        if products[column, column] - explained > 1e-9:
            kept.append(column)
    return kept


def logit_tables(
    name: str, variables: pd.DataFrame, label: Ints, splits: list[tuple[Ints, Ints]], cutoff: float
) -> LogitTables:
    """One logit on the complete rows.

    `splits` are the (train, test) rows of its cross-validation.
    """
    complete = variables.notna().all(axis=1).to_numpy()
    X = variables.to_numpy()[complete]
    y = label[complete]
    tables = LogitTables({"model": name, "n": len(y), "message": ""})
    if len(np.unique(y)) < 2 or len(y) <= X.shape[1] + 1:
        tables.summary["message"] = "Too few complete rows of both classes. Use fewer variables."
        return tables
    mean = X.mean(axis=0)
    spread = np.where(np.ptp(X, axis=0) > 0, X.std(axis=0), np.inf)
    kept = _independent((X - mean) / spread)
    if dropped := [column for position, column in enumerate(variables) if position not in kept]:
        tables.summary["message"] = (
            f"Left out as constant or collinear with the others: {listed(dropped)}. "
        )
    if not kept:
        return tables
    mean = mean[kept]
    spread = spread[kept]
    everyone = np.column_stack(
        [np.ones(len(label)), (variables.to_numpy()[:, kept] - mean) / spread]
    )
    design = everyone[complete]
    weights = _maximise(design, y)
    if _separates(design, y, weights):
        tables.summary["message"] += (
            "Separation: the variables split the classes without error, at least in part, so no "
            "finite coefficients exist. Look for a variable that gives away the outcome, or add "
            "firms."
        )
        return tables
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # overflow in exp, for firms with extreme ratios
        information = -Logit(y, design, check_rank=False).hessian(weights)
    # Back from standardised variables to the ratios' own units.
    to_raw = np.diag(np.append(1, 1 / spread))
    to_raw[0, 1:] = -mean / spread
    b = to_raw @ weights
    errors = np.sqrt(np.abs(np.diag(to_raw @ np.linalg.pinv(information) @ to_raw.T)))
    for term, value, error in zip(["constant", *variables.columns[kept]], b, errors, strict=True):
        wald = (value / error) ** 2
        figures = {"b": value, "standard_error": error, "wald": wald, "p": stats.chi2.sf(wald, 1)}
        tables.coefficients.append(
            {"model": name, "term": term, **figures, "exp_b": np.exp(min(value, 700))}
        )
    index = design @ weights
    minus_2ll = 2 * float(np.sum(np.logaddexp(0, index) - y * index))
    tables.summary |= fit_statistics(minus_2ll, int(y.sum()), int((y == 0).sum()), len(kept))
    tested = np.full(len(label), np.nan)
    for train, test in splits:
        train = train[complete[train]]
        tested[test] = (
            everyone[test] @ _maximise(everyone[train], label[train]) if len(train) else np.nan
        )
    seen = ~np.isnan(tested)
    for sample, risk, outcome in (
        ("in sample", index, y),
        ("cross-validated", tested[seen], label[seen]),
    ):
        errors_made = confusion((special.expit(risk) >= cutoff) != outcome, outcome)
        counts = {key: int(errors_made[key]) for key in ("tp", "fn", "fp", "tn")}
        rates = {key: errors_made[key] for key in ("accuracy", "type_1_error", "type_2_error")}
        tables.classification.append(
            {"model": name, "sample": sample, **counts, **rates, "roc_auc": auc_of(risk, outcome)}
        )
    tables.summary |= {
        "accuracy_in_sample": tables.classification[0]["accuracy"],
        "accuracy_cross_validated": tables.classification[1]["accuracy"],
        "accuracy_all_solvent": 1 - y.mean(),
    }
    return tables
