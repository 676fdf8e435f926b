"""A score's formula, zones and cut-off as a run recorded them, for readers."""

import numpy as np
import pandas as pd

from benchmark.reporting.tables import readable, titled_text
from benchmark.results.model_records import FittedRecord, FormulaRecord
from benchmark.statements.vocabulary import RATIOS, with_capital

_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}


def terms_table(formula: FormulaRecord) -> pd.DataFrame:
    """The score is the sum of each weight times its term."""
    if formula.curves:
        return _curves_table(formula.curves)
    lines = []
    if constant := formula.parameters.get("constant"):
        lines.append(("Constant", _exactly(constant), ""))
    terms = formula.terms or {name: name for name in formula.parameters if name != "constant"}
    for name, expression in terms.items():
        definition = RATIOS[expression].definition if expression in RATIOS else expression
        # A label, such as "ROE %", is a title already.
        title = with_capital(titled_text(name) if name == expression else name)
        lines.append((title, _exactly(formula.parameters[name]), titled_text(definition)))
    shown = readable(pd.DataFrame(lines, columns=["part", "weight", "definition"]))
    shown.attrs["numeric"] = [column == "weight" for column in shown.attrs["columns"]]
    return shown


def _curves_table(curves: dict[str, list[tuple[float, float]]]) -> pd.DataFrame:
    lines = []
    for ratio, curve in curves.items():
        for value, points in curve:
            lines.append((with_capital(titled_text(ratio)), _exactly(value), f"{points:.2f}"))
    shown = readable(pd.DataFrame(lines, columns=["ratio", "value", "points"]))
    shown.attrs["numeric"] = [False, True, True]
    return shown


def formula_sentences(formula: FormulaRecord) -> list[str]:
    source = "the author's own formula" if formula.is_users else f"after {formula.source}"
    sentences = [f"The score is the sum of the weighted terms below ({source})."]
    if formula.is_ours:
        sentences = [
            f"This is not a published score. It comes from {formula.source}. It is the sum of "
            "each ratio's points. Between two values of the table, the points change in a "
            "straight line, and beyond its ends they stay the same."
        ]
    for name, value in formula.parameters.items():
        if formula.terms and name not in (*formula.terms, "constant"):
            sentences.append(f"The {name.replace('_', ' ')} is taken as {_exactly(value)}.")
    if formula.link:
        sentences.append(f"A {formula.link} link turns it into a probability of failure.")
    if len(formula.zones) > 2:
        *bounded, last = formula.zones
        zones = [f"{zone.name} if {_SIGNS[zone.rule]} {zone.upper:g}" for zone in bounded]
        sentences.append(f"Its zones are: {', else '.join(zones)}, else {last.name}.")
    if formula.has_fixed_cutoff:
        sentences.append(
            f"A firm is called insolvent if {cutoff_in_words(formula)} ({formula.cutoff_rule})."
        )
    else:
        sentences.append("It has no fixed cut-off, so one was learned on the training rows.")
    if formula.stand_ins:
        sentences.append(f"Stand-ins: {titled_text('; '.join(formula.stand_ins))}.")
    return sentences


def cutoff_in_words(model: FormulaRecord | FittedRecord) -> str:
    """With its scale, as in "score > -1.289, a probability of 0.216"."""
    if not isinstance(model, FormulaRecord):
        return f"probability ≥ {model.cutoff:.3f}"
    # An older folder does not say on which side the cut-off itself lies.
    side = _SIGNS.get(model.insolvent_if or "", "above" if model.direction > 0 else "below")
    text = f"score {side} {_exactly(round(model.cutoff, 4) + 0.0)}"
    if model.cutoff_probability is not None:
        text += f", a probability of {model.cutoff_probability:.3f}"
    return text


def _exactly(value: float) -> str:
    return np.format_float_positional(float(value), trim="-")
