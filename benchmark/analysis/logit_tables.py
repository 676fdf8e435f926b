"""Logistic regressions, with the figures that SPSS prints."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import optimize, special, stats

from benchmark.analysis.confusion import COUNTS, confusion
from benchmark.analysis.ranking import auc_of
from benchmark.arrays import Floats, Ints, Mask
from benchmark.errors import listed
from benchmark.logistic import covariance_of_weights, fit_logit_weights, log_loss

# One line of a table, by column.
Line = dict[str, str | float]
_TOO_FEW_ROWS = "Too few complete rows of both classes. Use fewer variables."
_SEPARATION = (
    "Separation: the variables split the classes without error, at least in part, so no "
    "finite coefficients exist. Look for a variable that gives away the outcome, or add firms."
)
# The exponential of a larger number would soon overflow.
_LARGEST_EXPONENT = 700
# Separation drives some firm's log-odds past this; a fit with none so sure needs no test.
_SUSPICIOUS_LOG_ODDS = 12
_SAMPLED_ROWS = 1000
_NO_MARGIN = 1e-6
_NO_VARIANCE = 1e-9


@dataclass
class LogitTables:
    """One logit's lines in each of the three tables."""

    summary: Line
    coefficients: list[Line] = field(default_factory=list)
    classification: list[Line] = field(default_factory=list)


@dataclass
class _Design:
    """The variables as the logit is fitted on them: standardised, after a column of ones."""

    names: list[str]
    mean: Floats
    spread: Floats
    # A row for every firm, complete or not.
    matrix: Floats

    def to_own_units(self) -> Floats:
        """The matrix that turns weights into coefficients of the variables as they were given."""
        conversion = np.diag(np.append(1, 1 / self.spread))
        conversion[0, 1:] = -self.mean / self.spread
        return conversion


def logit_tables(
    name: str,
    variables: pd.DataFrame,
    label: Ints,
    splits: list[tuple[Ints, Ints]],
    cutoff: float,
    firm: Ints | None = None,
) -> LogitTables:
    """One logit on the complete rows.

    `splits` are the (train, test) rows of its cross-validation. With `firm`, the standard errors
    are clustered by it.
    """
    complete = variables.notna().all(axis=1).to_numpy()
    outcome = label[complete]
    summary: Line = {"model": name, "n": len(outcome), "message": ""}
    has_both_classes = len(np.unique(outcome)) == 2
    terms = variables.shape[1] + 1
    if not has_both_classes or len(outcome) <= terms:
        summary["message"] = _TOO_FEW_ROWS
        return LogitTables(summary)

    design = _design(variables, complete)
    left_out = _left_out_message(variables, design)
    summary["message"] = left_out
    if not design.names:
        return LogitTables(summary)

    inputs = design.matrix[complete]
    weights = fit_weights(inputs, outcome)
    if separates(inputs, outcome, weights):
        summary["message"] = left_out + _SEPARATION
        return LogitTables(summary)
    cluster = None if firm is None else firm[complete]
    covariance = covariance_of_weights(inputs, outcome, special.expit(inputs @ weights), cluster)
    coefficients = _coefficients(name, design, weights, covariance)

    log_odds = inputs @ weights
    in_sample = _classification(name, "in sample", log_odds, outcome, cutoff)
    held_out = _held_out_log_odds(design, label, complete, splits)
    tested = ~np.isnan(held_out)
    validated = _classification(name, "cross-validated", held_out[tested], label[tested], cutoff)

    minus_2ll = 2 * minus_log_likelihood(log_odds, outcome)
    insolvent = int(outcome.sum())
    solvent = len(outcome) - insolvent
    summary.update(fit_statistics(minus_2ll, insolvent, solvent, len(design.names)))
    summary["accuracy_in_sample"] = in_sample["accuracy"]
    summary["accuracy_cross_validated"] = validated["accuracy"]
    summary["accuracy_all_solvent"] = 1 - outcome.mean()
    return LogitTables(summary, coefficients, [in_sample, validated])


def fit_statistics(minus_2ll: float, insolvent: int, solvent: int, df: int) -> dict[str, float]:
    """The omnibus test and the pseudo R², against the model that has only a constant."""
    n = insolvent + solvent
    null_likelihood = insolvent * np.log(insolvent / n) + solvent * np.log(solvent / n)
    null_minus_2ll = -2 * null_likelihood
    chi_square = max(null_minus_2ll - minus_2ll, 0)
    cox_snell = 1 - np.exp(-chi_square / n)
    highest_cox_snell = 1 - np.exp(-null_minus_2ll / n)
    return {
        "omnibus_chi_square": chi_square,
        "df": df,
        "p_omnibus": stats.chi2.sf(chi_square, df),
        "minus_2ll": minus_2ll,
        "cox_snell": cox_snell,
        "nagelkerke": cox_snell / highest_cox_snell,
    }


def _design(variables: pd.DataFrame, complete: Mask) -> _Design:
    """Variables that are constant or collinear on the complete rows are left out."""
    values = variables.to_numpy()
    sample = values[complete]
    mean = sample.mean(axis=0)
    varies = np.ptp(sample, axis=0) > 0
    # An infinite spread turns a constant into zeros.
    spread = np.where(varies, sample.std(axis=0), np.inf)
    kept = independent_columns((sample - mean) / spread)

    standardised = (values[:, kept] - mean[kept]) / spread[kept]
    matrix = np.column_stack([np.ones(len(values)), standardised])
    return _Design(list(variables.columns[kept]), mean[kept], spread[kept], matrix)


def _left_out_message(variables: pd.DataFrame, design: _Design) -> str:
    left_out = [name for name in variables if name not in design.names]
    if not left_out:
        return ""
    return f"Left out as constant or collinear with the others: {listed(left_out)}. "


def _coefficients(model: str, design: _Design, weights: Floats, covariance: Floats) -> list[Line]:
    conversion = design.to_own_units()
    coefficients = conversion @ weights
    variances = np.diag(conversion @ covariance @ conversion.T)
    standard_errors = np.sqrt(np.abs(variances))

    lines: list[Line] = []
    terms = ["constant", *design.names]
    # A standardised variable's weight is the effect of one standard deviation.
    per_sd = np.append(np.nan, np.exp(weights[1:].clip(max=_LARGEST_EXPONENT)))
    for term, b, standard_error, exp_b_per_sd in zip(
        terms, coefficients, standard_errors, per_sd, strict=True
    ):
        wald = (b / standard_error) ** 2
        lines.append(
            {
                "model": model,
                "term": term,
                "b": b,
                "standard_error": standard_error,
                "wald": wald,
                "p": stats.chi2.sf(wald, 1),
                "exp_b": np.exp(min(b, _LARGEST_EXPONENT)),
                "exp_b_per_sd": exp_b_per_sd,
            }
        )
    return lines


def _held_out_log_odds(
    design: _Design, label: Ints, complete: Mask, splits: list[tuple[Ints, Ints]]
) -> Floats:
    """Each row's log-odds from a fit that did not see it. NaN if it is incomplete or untested."""
    log_odds = np.full(len(label), np.nan)
    for train, test in splits:
        usable = train[complete[train]]
        if len(usable):
            weights = fit_weights(design.matrix[usable], label[usable])
            log_odds[test] = design.matrix[test] @ weights
    return log_odds


def _classification(
    model: str, sample: str, log_odds: Floats, outcome: Ints, cutoff: float
) -> Line:
    called_insolvent = special.expit(log_odds) >= cutoff
    figures = confusion(called_insolvent != outcome, outcome)
    line: Line = {"model": model, "sample": sample}
    for count in COUNTS:
        line[count] = int(figures[count])
    for rate in ("accuracy", "type_1_error", "type_2_error"):
        line[rate] = figures[rate]
    line["roc_auc"] = auc_of(log_odds, outcome)
    return line


# Maximum likelihood for a logit without a penalty, and the cases where it has no answer.
#
# A design has a row for each firm: a 1 for the constant, and then the standardised variables.


def minus_log_likelihood(log_odds: Floats, label: Ints) -> float:
    return float(log_loss(log_odds, label).sum())


def fit_weights(design: Floats, label: Ints) -> Floats:
    failure_rate = np.clip(label.mean(), 1e-6, 1 - 1e-6)
    start = np.zeros(design.shape[1])
    start[0] = special.logit(failure_rate)
    return fit_logit_weights(design, label, start).weights


def separates(design: Floats, label: Ints, weights: Floats) -> bool:
    """Whether some direction puts no firm on the wrong side, so that no finite estimate exists."""
    # With these signs, a firm's margin is positive if it is on the right side.
    signs = 2.0 * label - 1
    signed = design * signs[:, None]
    margins = signed @ weights
    if margins.max() < _SUSPICIOUS_LOG_ODDS:
        return False

    # The rows that the fit gets most wrong nearly always settle it, and spare the full linear
    # programme.
    worst_first = np.argsort(margins)
    stride = max(1, len(label) // _SAMPLED_ROWS)
    sampled = np.union1d(worst_first[:_SAMPLED_ROWS], worst_first[::stride])
    if _rules_out_separation(_scaled(signed[sampled])):
        return False
    margin = _widest_margin(_scaled(signed[worst_first]))
    return margin is not None and margin >= _NO_MARGIN


def _scaled(signed: Floats) -> Floats:
    """Each row with 1 as its largest size, so that extreme ratios do not swamp the rest."""
    return signed / np.abs(signed).max(axis=1, keepdims=True)


def _rules_out_separation(sample: Floats) -> bool:
    margin = _widest_margin(sample)
    if margin is None:
        return True
    # A sample says nothing of a direction in which its rows do not vary.
    return margin < _NO_MARGIN and np.linalg.matrix_rank(sample) == sample.shape[1]


def _widest_margin(signed: Floats) -> float | None:
    """The largest sum of margins with no firm on the wrong side, or None if the solver fails."""
    total = signed.sum(axis=0)
    solution = optimize.linprog(-total, A_ub=-signed, b_ub=np.zeros(len(signed)), bounds=(-1, 1))
    if not solution.success:
        return None
    return -solution.fun


def independent_columns(standardised: Floats) -> list[int]:
    """The columns that neither are constant nor follow exactly from earlier ones."""
    covariance = standardised.T @ standardised / len(standardised)
    kept: list[int] = []
    for column in range(standardised.shape[1]):
        among_kept = covariance[np.ix_(kept, kept)]
        weights = np.linalg.solve(among_kept, covariance[kept, column])
        explained = covariance[column, kept] @ weights
        unexplained = covariance[column, column] - explained
        if unexplained > _NO_VARIANCE:
            kept.append(column)
    return kept
