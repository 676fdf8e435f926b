"""All tables of `describe`."""

import warnings
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from benchmark.analysis.collinearity import usable_together, variance_inflation
from benchmark.analysis.describe_options import Describe
from benchmark.analysis.logit_tables import logit_tables
from benchmark.analysis.model_tables import OUTCOMES
from benchmark.arrays import Floats, Ints
from benchmark.errors import InputError, counted, listed, nearest
from benchmark.firms.features import banned_columns
from benchmark.firms.labelled import Firms
from benchmark.notes import Note
from benchmark.reading.data_options import Features
from benchmark.statements.statements import Statements, rows_in_year
from benchmark.statements.vocabulary import RATIOS

_ALL_TOGETHER = "all together"
_YEARS_BACK = (1, 2)
_FEWEST_RATIOS = 3
_MOST_VARIABLES = 200


# The variables that `describe` describes.


@dataclass
class Variable:
    """A ratio, a column or a score, with a value for each row of the panel."""

    values: Floats
    stand_ins: list[str]


def named_variables(statements: Statements, expressions: dict[str, str]) -> dict[str, Variable]:
    """The variables that the user listed."""
    for text in expressions.values():
        statements.require_known(text, "describe.variables")
        if lacking := statements.missing(text):
            raise InputError(
                f"describe.variables: {text} needs {', '.join(lacking)}. Map it under data.columns."
            )
    return {name: _variable(statements, text) for name, text in expressions.items()}


def default_variables(
    firms: Firms, features: Features, columns_in_use: list[str]
) -> dict[str, Variable]:
    """The standard ratios, or the user's own numeric columns where the data has too few."""
    panel = firms.panel
    names = _standard_ratios(firms, features)
    if len(names) < _FEWEST_RATIOS or panel.about.no_scores:
        names = [header for header in columns_in_use if panel.table.is_numeric(header)]
    if not 0 < len(names) <= _MOST_VARIABLES:
        raise InputError(
            f"describe.variables: the data offers {len(names)}. "
            f"Name from 1 to {_MOST_VARIABLES} of them."
        )
    return {name: _variable(panel.statements, name) for name in names}


def _standard_ratios(firms: Firms, features: Features) -> list[str]:
    banned = banned_columns(firms, features)
    names = []
    for name, ratio in RATIOS.items():
        if not ratio.group:
            continue
        route = firms.panel.statements.route(name)
        if route and banned.isdisjoint([route.name, *route.columns]):
            names.append(route.name)
    return names


def _variable(statements: Statements, expression: str) -> Variable:
    route = statements.route(expression)
    stand_ins = list(route.stand_ins) if route else []
    return Variable(statements.values(expression), stand_ins)


@dataclass
class Description:
    """A study's descriptive and logit tables."""

    # By the name of the CSV file. None is empty.
    tables: dict[str, pd.DataFrame]
    notes: list[Note]

    @property
    def logit_metrics(self) -> dict[str, float]:
        """The figures of the last logit, which has all the variables."""
        last = self.tables["logits"].drop(columns=["model", "message"]).iloc[-1]
        return {f"logit_{name}": float(value) for name, value in last.dropna().items()}


def describe_firms(
    firms: Firms,
    variables: dict[str, Variable],
    scores: dict[str, Variable],
    folds: list[tuple[Ints, Ints]],
    options: Describe,
) -> Description:
    """`folds` holds the training and the test positions that the logits are validated on."""
    notes = [*firms.notes, *_stand_in_notes(variables | scores)]
    variable_values = _trimmed(_table(firms, variables), options.trim_ratios, "variables", notes)
    score_values = _trimmed(_table(firms, scores), options.trim_scores, "scores", notes)
    every_row = pd.concat([variable_values, score_values], axis=1)
    sample = every_row.iloc[firms.rows]
    in_logits = sample[_logit_variables(options, list(variables))]

    together = list(in_logits)
    if options.variables is None and options.logit is None:
        together = _default_together(in_logits, firms, notes)
    firm = _recurring_firm(firms)
    tables = {
        "by_outcome": by_outcome(sample, firms.label),
        "tests": group_tests(sample, firms.label),
        "correlations": correlations(sample[list(variables)]),
        "across_years": year_correlations(sample, _earlier_years(firms, every_row)),
        "variance_inflation": variance_inflation(in_logits),
        **_logit_tables(in_logits, together, firms.label, folds, options.cutoff, firm),
    }
    if firm is not None:
        notes.append(
            Note(
                "rows_not_independent",
                "Firms recur here, so the coefficients' standard errors are clustered by firm. "
                "The other tests take rows for independent, as SPSS does, so their p-values are "
                "too small.",
            )
        )
    notes.append(
        Note(
            "classification_cutoff",
            f"The classification tables cut at a probability of {options.cutoff:g} "
            "(describe.cutoff).",
        )
    )
    filled = {name: table for name, table in tables.items() if len(table)}
    return Description(filled, notes)


def _stand_in_notes(variables: dict[str, Variable]) -> list[Note]:
    notes = []
    for name, variable in variables.items():
        if variable.stand_ins:
            notes.append(
                Note("stand_ins", f"Stand-ins in {name}: {'; '.join(variable.stand_ins)}.")
            )
    return notes


def _table(firms: Firms, variables: dict[str, Variable]) -> pd.DataFrame:
    columns = {name: variable.values for name, variable in variables.items()}
    return pd.DataFrame(columns, index=pd.RangeIndex(len(firms.panel.table)))


def _trimmed(
    values: pd.DataFrame, limit: float | None, what: str, notes: list[Note]
) -> pd.DataFrame:
    """The values within the limit. A note says how many were beyond it."""
    if limit is None:
        return values
    beyond = values.abs() > limit
    count = counted(beyond.sum().sum(), "value")
    notes.append(Note("trimmed", f"{count} of the {what} beyond ±{limit:g} left out."))
    return values.mask(beyond)


def _earlier_years(firms: Firms, every_row: pd.DataFrame) -> dict[int, pd.DataFrame]:
    """For each number of years back, the same firms' values then."""
    panel = firms.panel
    if panel.firm is None or panel.year is None:
        return {}
    earlier = {}
    for years in _YEARS_BACK:
        rows_then = rows_in_year(panel.firm, panel.year, -years)
        earlier[years] = every_row.reindex(rows_then[firms.rows])
    return earlier


def _recurring_firm(firms: Firms) -> Ints | None:
    """Each row's firm, if some firm has several rows."""
    if firms.firm is None or len(np.unique(firms.firm)) == len(firms.rows):
        return None
    return firms.firm


def _logit_variables(options: Describe, variables: list[str]) -> list[str]:
    for name in options.logit or ():
        if name not in variables:
            raise InputError(
                f"describe.logit: {name!r} is not among the variables. {nearest(name, variables)}"
            )
    return options.logit or variables


def _default_together(values: pd.DataFrame, firms: Firms, notes: list[Note]) -> list[str]:
    """Many standard ratios say nearly the same, and their coefficients would cancel wildly."""
    together = usable_together(values, firms.label, firms.groups)
    if left_out := [name for name in values if name not in together]:
        text = (
            f"The logit on all variables leaves out {listed(left_out, len(left_out))}. They "
            "repeat the others (a variance inflation above 10), or are often undefined, or the "
            "failures are too few for more ratios. To choose yourself, set describe.logit."
        )
        notes.append(Note("overlapping_variables", text))
    return together


def _logit_tables(
    values: pd.DataFrame,
    together: list[str],
    label: Ints,
    folds: list[tuple[Ints, Ints]],
    cutoff: float,
    firm: Ints | None,
) -> dict[str, pd.DataFrame]:
    """One logit on each variable alone, and one on all together."""
    models = {name: values[[name]] for name in values}
    if values.shape[1] > 1:
        models[_ALL_TOGETHER] = values[together]
    summaries = []
    coefficients = []
    classification = []
    for name, inputs in models.items():
        logit = logit_tables(name, inputs, label, folds, cutoff, firm)
        summaries.append(logit.summary)
        coefficients += logit.coefficients
        classification += logit.classification
    return {
        "logits": pd.DataFrame(summaries),
        "coefficients": pd.DataFrame(coefficients),
        "classification": pd.DataFrame(classification),
    }


# Ratios and scores by outcome: the descriptive tables of a study.


def by_outcome(variables: pd.DataFrame, label: Ints) -> pd.DataFrame:
    lines = []
    for name, column in variables.items():
        for outcome, code in OUTCOMES.items():
            values = column[label == code].dropna()
            q1, median, q3 = values.quantile([0.25, 0.5, 0.75])
            lines.append(
                {
                    "variable": name,
                    "outcome": outcome,
                    "n": len(values),
                    "mean": values.mean(),
                    "sd": values.std(),
                    "q1": q1,
                    "median": median,
                    "q3": q3,
                }
            )
    return pd.DataFrame(lines)


def group_tests(variables: pd.DataFrame, label: Ints) -> pd.DataFrame:
    """Two-sided tests of solvent against insolvent firms.

    T is positive where the solvent mean is higher.
    """
    lines = []
    for name, column in variables.items():
        solvent = column[label == 0].dropna().to_numpy()
        insolvent = column[label == 1].dropna().to_numpy()
        line = {"variable": name}
        has_two_of_each = len(solvent) >= 2 and len(insolvent) >= 2
        if has_two_of_each and column.nunique() >= 2:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about precision, when a group is nearly constant
                line |= _t_tests(solvent, insolvent)
                line |= _mann_whitney(solvent, insolvent)
        lines.append(line)
    return pd.DataFrame(lines)


def _t_tests(solvent: Floats, insolvent: Floats) -> dict[str, float]:
    student = stats.ttest_ind(solvent, insolvent, equal_var=True)
    welch = stats.ttest_ind(solvent, insolvent, equal_var=False)
    return {
        "t_student": student.statistic,
        "df_student": student.df,
        "p_student": student.pvalue,
        "t_welch": welch.statistic,
        "df_welch": welch.df,
        "p_welch": welch.pvalue,
    }


def _mann_whitney(solvent: Floats, insolvent: Floats) -> dict[str, float]:
    test = stats.mannwhitneyu(solvent, insolvent)
    pairs = len(solvent) * len(insolvent)
    # SPSS prints the smaller of the two U.
    smaller_u = min(test.statistic, pairs - test.statistic)
    return {"u_mann_whitney": smaller_u, "p_mann_whitney": test.pvalue}


def _pearson(first: Floats, second: Floats) -> dict[str, float]:
    """The correlation on the rows that have both values."""
    has_both = ~np.isnan(first) & ~np.isnan(second)
    first = first[has_both]
    second = second[has_both]
    n = len(first)
    if n < 3 or np.ptp(first) == 0 or np.ptp(second) == 0:
        return {"n": n, "r": np.nan, "p": np.nan}
    test = stats.pearsonr(first, second)
    return {"n": n, "r": test.statistic, "p": test.pvalue}


def correlations(variables: pd.DataFrame) -> pd.DataFrame:
    lines = []
    for first, second in combinations(variables.columns, 2):
        figures = _pearson(variables[first].to_numpy(), variables[second].to_numpy())
        lines.append({"variable": first, "with": second, **figures})
    return pd.DataFrame(lines)


def year_correlations(variables: pd.DataFrame, earlier: dict[int, pd.DataFrame]) -> pd.DataFrame:
    """Each variable against the same firm's value some years before."""
    lines = []
    for name in variables:
        for years, before in earlier.items():
            figures = _pearson(variables[name].to_numpy(), before[name].to_numpy())
            if figures["n"]:
                lines.append({"variable": name, "years_apart": years, **figures})
    return pd.DataFrame(lines)
