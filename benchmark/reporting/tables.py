"""Tables as people read them: headings in words, and figures rounded."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from benchmark.analysis.metrics import METRICS
from benchmark.results.model_titles import Titles
from benchmark.statements.vocabulary import RATIOS, quantity_title, title_of

_HEADINGS = {
    "n_scored": "Rows",
    "n": "n",
    "roc_auc": "AUC",
    "roc_auc_common": "AUC, common rows",
    "roc_auc_fold_sd": "SD over folds",
    "type_1_error": "Type I",
    "type_2_error": "Type II",
    "tp": "TP",
    "fn": "FN",
    "fp": "FP",
    "tn": "TN",
    "auc_difference": "AUC difference",
    "accuracy_all_solvent": "Accuracy if all called solvent",
    "p_holm": "p, Holm",
    "exp_b_per_sd": "Exp(B) for one SD",
    "p_delong": "p, DeLong",
    "p_delong_holm": "p, DeLong-Holm",
    "p_mcnemar_holm": "p, McNemar-Holm",
    "q1": "Q1",
    "q3": "Q3",
    "sd": "SD",
    "sd_over_folds": "SD over folds",
    "b": "B",
    "standard_error": "S.E.",
    "exp_b": "Exp(B)",
    "minus_2ll": "-2LL",
    "cox_snell": "Cox & Snell R²",
    "p": "p",
    "r": "r",
    "nagelkerke": "Nagelkerke R²",
    "omnibus_chi_square": "Omnibus χ²",
    "p_omnibus": "p",
    "df": "df",
    "vif": "VIF",
    "t_student": "t, Student",
    "df_student": "df",
    "p_student": "p, Student",
    "t_welch": "t, Welch",
    "df_welch": "df, Welch",
    "p_welch": "p, Welch",
    "u_mann_whitney": "Mann-Whitney U",
    "p_mann_whitney": "p, U",
    "held_out_auc_default": "Held-out AUC, default",
    "held_out_auc_tuned": "Held-out AUC, tuned",
    "cutoff": "Cut-off",
    "cutoff_rule": "Cut-off is",
    "stand_ins": "Stand-ins",
    "insolvent_if": "Called insolvent if",
    "auc_first": "AUC, first",
    "auc_second": "AUC, second",
    "model_a": "Model A",
    "model_b": "Model B",
    "accuracy_cross_validated": "Accuracy, cross-validated",
    "accuracy_in_sample": "Accuracy, in sample",
    "development_auc": "AUC at development",
    "auc_change": "Change in AUC",
    "p_spiegelhalter": "p, Spiegelhalter",
    "hosmer_lemeshow": "Hosmer-Lemeshow χ²",
    "p_hosmer_lemeshow": "p, Hosmer-Lemeshow",
    "p_jeffreys": "p, Jeffreys",
    "p_binomial_holm": "p, binomial-Holm",
    "failures_caught": "Share of failures so far",
}
# An interval's ends are in NAME_low and NAME_high. NAME is the figure's own column, but for these.
_INTERVAL_NAMES = {"auc_difference": "difference"}
Rounding = Callable[[float], str]
P_VALUES = {
    "p",
    "p_binomial",
    "p_binomial_holm",
    "p_delong",
    "p_delong_holm",
    "p_holm",
    "p_hosmer_lemeshow",
    "p_intercept",
    "p_jeffreys",
    "p_mann_whitney",
    "p_mcnemar",
    "p_mcnemar_holm",
    "p_mcnemar_type_1",
    "p_mcnemar_type_2",
    "p_omnibus",
    "p_slope",
    "p_spiegelhalter",
    "p_student",
    "p_welch",
}
_COUNTS = {"tp", "fn", "fp", "tn", "n", "df", "df_student", "u_mann_whitney", "failures"}
# The best grades' probabilities differ only in the fourth decimal.
_DECIMALS = {
    "mean_probability": 4,
    "failure_rate": 4,
    "expected_failures": 2,
    "percentage_correct": 1,
}
# In these columns a tiny value matters, and must not be rounded to zero.
_MAY_BE_TINY = {"b", "standard_error", "coefficient", "ratio", "weight"}
_MODEL_COLUMNS = {"model", "model_a", "model_b", "added_to"}
_QUANTITY_COLUMNS = {"input", "term", "variable"}
_WORD = re.compile(r"\w+")


_HEADINGS |= {metric.name: metric.heading for metric in METRICS}


def heading(column: str) -> str:
    """The heading in words. A column that the user named keeps its name."""
    if column in _HEADINGS:
        return _HEADINGS[column]
    if column in RATIOS:
        return title_of(column)
    is_ours = column.isidentifier() and column.islower()
    if is_ours:
        return column.replace("_", " ").capitalize()
    return column


def figure_text(value: object, column: str = "", rounding: Rounding | None = None) -> str:
    """One cell as it is printed. Without `rounding`, a number is rounded as suits its column."""
    if _is_missing(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, int | np.integer):
        return f"{value:,}"
    if isinstance(value, float | np.floating):
        return rounding(float(value)) if rounding else _rounded(float(value), column)
    return str(value)


def _is_missing(value: object) -> bool:
    return pd.api.types.is_scalar(value) and pd.isna(value)


def _rounded(value: float, column: str) -> str:
    if column in P_VALUES:
        return _p_value_text(value)
    if column in _DECIMALS:
        return f"{value:,.{_DECIMALS[column]}f}"
    is_whole_value = column == "value" and value.is_integer()
    if column in _COUNTS or is_whole_value:
        return f"{value:,.1f}".removesuffix(".0")

    size = abs(value)
    would_vanish = column in _MAY_BE_TINY and 0 < size < 0.001
    if would_vanish or size >= 1e9:
        return f"{value:.2e}"
    if size >= 10_000:
        return f"{value:,.0f}"
    # Adding zero turns -0.0 into 0.0.
    return f"{round(value, 3) + 0.0:.3f}"


def _p_value_text(p: float) -> str:
    if p < 0.001:
        return "<0.001"
    return f"{p:.3f}"


def roughly(value: float) -> str:
    """Two significant digits, so that a figure does not point to one firm."""
    return np.format_float_positional(value, precision=2, fractional=False, trim="-")


def as_in_a_file(value: float) -> str:
    """For numbers that users check against their file.

    Those who write decimal commas would misread 37,887 or 277.150.
    """
    if abs(value) < 1:
        return f"{value:.4g}"
    return f"{value:.2f}".rstrip("0").rstrip(".")


def stacked(tables: dict[str, pd.DataFrame], column: str) -> pd.DataFrame:
    """The tables one below the other, with each one's name in a new first column."""
    return pd.concat(tables, names=[column]).reset_index(level=column)


def readable(
    table: pd.DataFrame, columns: list[str] | None = None, rounding: Rounding | None = None
) -> pd.DataFrame:
    """The table as text, with each interval in brackets beside its figure.

    attrs['numeric'] marks number columns, and attrs['columns'] has each column's code name.
    """
    intervals = _interval_columns(table)
    texts = []
    headings = []
    numeric = []
    to_show = _columns_to_show(table, columns or list(table.columns), intervals)
    for column in to_show:
        cells = [figure_text(value, column, rounding) for value in table[column].astype(object)]
        if column in intervals:
            low, high = intervals[column]
            cells = list(map(_with_interval, cells, table[low], table[high]))
        texts.append(cells)
        headings.append(heading(column))
        numeric.append(pd.api.types.is_numeric_dtype(table[column]))

    rows = list(zip(*texts, strict=True))
    shown = pd.DataFrame(rows, columns=headings, dtype=object)
    shown.attrs["numeric"] = numeric
    shown.attrs["columns"] = to_show
    return shown


def _interval_columns(table: pd.DataFrame) -> dict[str, tuple[str, str]]:
    """For each figure that has an interval, the columns with its low and its high end."""
    intervals = {}
    for column in table:
        name = _INTERVAL_NAMES.get(column, column)
        low = f"{name}_low"
        high = f"{name}_high"
        if low in table and high in table:
            intervals[column] = (low, high)
    return intervals


def _columns_to_show(
    table: pd.DataFrame, wanted: list[str], intervals: dict[str, tuple[str, str]]
) -> list[str]:
    """Intervals' ends get no column. Nor do empty columns, unless all are empty."""
    available = set(table.columns)
    for ends in intervals.values():
        available -= set(ends)
    present = [column for column in wanted if column in available]
    filled = [column for column in present if not _is_empty(table[column])]
    return filled or present


def _is_empty(column: pd.Series) -> bool:
    is_blank = column.isna() | column.isin([""])
    return bool(is_blank.all())


def _with_interval(figure: str, low: float, high: float) -> str:
    if _is_missing(low):
        return figure
    return f"{figure} [{figure_text(low)}, {figure_text(high)}]"


# Titles in place of code names, in the cells of readable tables.


def with_titles(shown: pd.DataFrame, titles: Titles) -> pd.DataFrame:
    titled = shown.copy()
    for position, column in enumerate(shown.attrs["columns"]):
        cells = shown.iloc[:, position]
        titled.iloc[:, position] = [_cell_title(cell, column, titles) for cell in cells]
    return titled


def _cell_title(cell: str, column: str, titles: Titles) -> str:
    if column in _MODEL_COLUMNS:
        # In a description, a logit is named after its one variable.
        return titles.models.get(cell) or quantity_title(cell)
    if column in _QUANTITY_COLUMNS:
        return quantity_title(cell)
    if column == "check" and titles.checks:
        return titles.check(cell)
    if column == "stand_ins":
        return titled_text(cell)
    return cell


def titled_text(text: str) -> str:
    """For our own sentences and formulas: titles in place of the names of items and ratios."""
    return _WORD.sub(lambda word: _within_a_sentence(word[0]), text)


def _within_a_sentence(name: str) -> str:
    title = quantity_title(name)
    is_abbreviation = title[:2].isupper()
    if title == name or is_abbreviation:
        return title
    return title[0].lower() + title[1:]
