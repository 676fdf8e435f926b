"""Tables as people read them: headings in words, and figures rounded."""

from typing import Any

import numpy as np
import pandas as pd

from benchmark.analysis.metrics.registry import METRICS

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
    "min_as_read": "Min",
    "median_as_read": "Median",
    "max_as_read": "Max",
    "cutoff_rule": "Cut-off is",
    "stand_ins": "Stand-ins",
    "model_a": "Model A",
    "model_b": "Model B",
    "accuracy_cross_validated": "Accuracy, cross-validated",
    "accuracy_in_sample": "Accuracy, in sample",
}
_HEADINGS |= {metric.name: metric.heading for metric in METRICS}
_INTERVALS = {"auc_difference": "difference"}
_COUNTS = {"tp", "fn", "fp", "tn", "n", "df", "df_student", "u_mann_whitney"}


def heading(column: str) -> str:
    is_ours = column.isidentifier() and column.islower()
    return _HEADINGS.get(column, column.replace("_", " ").capitalize() if is_ours else column)


def figure_text(value: Any, column: str = "") -> str:
    if value is None or value is pd.NA or value != value:
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, int | np.integer):
        return f"{value:,}"
    if not isinstance(value, float | np.floating):
        return str(value)
    return _rounded(float(value), column)


def _rounded(value: float, column: str) -> str:
    if column == "p" or column.startswith("p_"):
        return "<0.001" if value < 0.001 else f"{value:.3f}"
    if column.endswith("_as_read"):
        # Users check these against their file, and those who write decimal commas would misread
        # 37,887 or 277.150.
        return f"{value:.4g}" if abs(value) < 1 else f"{value:.2f}".rstrip("0").rstrip(".")
    if column in _COUNTS or (column == "value" and value.is_integer()):
        return f"{value:,.1f}".removesuffix(".0")
    if abs(value) >= 1e9 or (
        0 < abs(value) < 0.001
        and column in {"b", "standard_error", "coefficient", "ratio", "weight"}
    ):
        return f"{value:.2e}"
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{round(value, 3) + 0.0:.3f}"


def readable(table: pd.DataFrame, columns: list[str] | None = None) -> pd.DataFrame:
    """The table as text, with each interval in brackets beside its figure.

    attrs['numeric'] marks number columns.
    """
    bounds = {c: [f"{_INTERVALS.get(c, c)}_{end}" for end in ("low", "high")] for c in table}
    bounds = {column: ends for column, ends in bounds.items() if all(end in table for end in ends)}
    hidden = {end for ends in bounds.values() for end in ends}
    columns = [
        column for column in columns or table.columns if column in table and column not in hidden
    ]
    columns = [
        column for column in columns if not (table[column].isna() | table[column].isin([""])).all()
    ] or columns
    texts = []
    for column in columns:
        cells = [figure_text(value, column) for value in table[column].astype(object)]
        if column in bounds:
            low, high = ([figure_text(value) for value in table[end]] for end in bounds[column])
            cells = [
                f"{cell} [{a}, {b}]" if a else cell
                for cell, a, b in zip(cells, low, high, strict=True)
            ]
        texts.append(cells)
    shown = pd.DataFrame(
        list(zip(*texts, strict=True)),
        columns=[heading(column) for column in columns],
        dtype=object,
    )
    shown.attrs["numeric"] = [pd.api.types.is_numeric_dtype(table[column]) for column in columns]
    return shown


_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "χ": r"$\chi$",
    "²": r"\textsuperscript{2}",
    "\n": " ",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
}


def latex(shown: pd.DataFrame, remark: str = "") -> str:
    """A booktabs tabular of a readable table."""

    def line(cells: Any) -> str:
        return " & ".join(str(cell).translate(str.maketrans(_LATEX)) for cell in cells) + r" \\"

    long = [shown.iloc[:, position].str.len().max() > 60 for position in range(shown.shape[1])]
    kinds = zip(shown.attrs["numeric"], long, strict=True)
    alignment = "".join("r" if numeric else "p{8cm}" if wraps else "l" for numeric, wraps in kinds)
    rows = [line(shown.columns), r"\midrule", *map(line, shown.itertuples(index=False))]
    comment = f"% Needs \\usepackage{{booktabs}}. {' '.join(remark.split())}".rstrip()
    return "\n".join(
        [
            comment,
            rf"\begin{{tabular}}{{{alignment}}}",
            r"\toprule",
            *rows,
            r"\bottomrule",
            r"\end{tabular}",
            "",
        ]
    )
