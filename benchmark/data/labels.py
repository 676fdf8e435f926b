"""Each row's outcome: 1 insolvent, 0 solvent, NaN unknown."""

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Mask
from benchmark.data.panel import Panel
from benchmark.data.settings import Label
from benchmark.data.table import Table
from benchmark.errors import InputError, counted, listed, nearest
from benchmark.statements.headers import plain
from benchmark.statements.statements import rows_in_year

_BINARY = {"0": 0.0, "1": 1.0}


def _word(text: str) -> str:
    """A label value in one spelling, so that 'Stečaj' matches 'STECAJ' and '1,0' matches '1'."""
    word = {"true": "1", "false": "0"}.get(plain(text), plain(text))
    whole, mark, zeros = word.replace(",", ".").partition(".")
    return whole if mark and whole.isdigit() and zeros in {"0", "00"} else word


def _as_recorded(table: Table, header: str, label: Label) -> tuple[Floats, str]:
    if label.above is not None or label.below is not None:
        values = table.numbers(header)
        if label.above is not None:
            return np.where(
                np.isnan(values), np.nan, values > label.above
            ), f"{header} over {label.above:g}"
        assert label.below is not None
        return np.where(
            np.isnan(values), np.nan, values < label.below
        ), f"{header} under {label.below:g}"
    # Declared values win over marks for a missing value: '-' may well mean solvent.
    named = {_word(value) for value in (*(label.insolvent or ()), *(label.solvent or ()))}
    text = table.text(header) if table.is_numeric(header) else table.frame[header].fillna("")
    codes, distinct = pd.factorize(text.fillna(""))
    words = [_word(value) for value in distinct]
    known = [
        word in named or value.lower() not in table.missing
        for word, value in zip(words, distinct, strict=True)
    ]
    present = [value for value, is_known in zip(distinct, known, strict=True) if is_known]
    if label.insolvent is None:
        if odd := [i for i, word in enumerate(words) if known[i] and word not in _BINARY]:
            raise InputError(
                f"{table.place(int((codes == odd[0]).argmax()), header)}: {distinct[odd[0]]!r} is neither 0 nor 1. "
                f"Name the insolvent values (data.label.insolvent) among {listed(map(repr, present))}, "
                "or give a threshold (data.label.above)."
            )
        return np.array([_BINARY.get(word, np.nan) for word in words])[
            codes
        ], f"{header} = 1 (0 is solvent)"
    for value in label.insolvent:
        if _word(value) not in words:
            raise InputError(
                f"data.label.insolvent: column {header!r} never holds {value!r}. {nearest(value, present)}"
            )
    insolvent = {_word(value) for value in label.insolvent}
    outcomes = np.array(
        [
            1.0
            if word in insolvent
            else 0.0
            if (word in named if label.solvent else is_known)
            else np.nan
            for word, is_known in zip(words, known, strict=True)
        ]
    )
    solvent = listed(map(repr, distinct[outcomes == 0])) or "nothing"
    return outcomes[
        codes
    ], f"{header} = {listed(map(repr, distinct[outcomes == 1]))} (solvent: {solvent})"


def _years_from_last(panel: Panel) -> Floats:
    return pd.Series(panel.year).groupby(panel.firm).transform("max").to_numpy() - panel.year


def read_outcomes(panel: Panel) -> tuple[Floats, Mask, str, list[str]]:
    """The outcomes, the rows that take part, the label's column, and notes on how it was read."""
    table, label, horizon = panel.table, panel.data.label, panel.data.horizon
    if label is None:
        raise InputError(
            "data.label: name the column that holds the outcome, as in `label: {column: Status}`."
        )
    header = table.headers.require(label.column, "data.label.column")
    outcome, rule = _as_recorded(table, header, label)
    notes = [f"Insolvent means {rule}."]
    takes_part = np.ones(len(table), bool)
    if (horizon or label.last_year_only) and (panel.firm is None or panel.year is None):
        key = "horizon" if horizon else "label.last_year_only"
        raise InputError(
            f"data.{key} follows a firm through its years, so it needs data.firm and data.year."
        )
    if header in panel.per_firm:
        assert panel.year is not None
        # One outcome a firm: numbered columns count back from it, and it follows the firm's last dated year.
        before = -panel.year if np.nanmax(panel.year) <= 0 else _years_from_last(panel) + 1
        takes_part = before == (1 if horizon is None else horizon)
        if not takes_part.any():
            raise InputError(
                f"data.horizon: the table has statements {listed(np.unique(before).astype(int))} years before."
            )
        notes.append(
            f"Each firm is judged by its statement {counted(before[takes_part][0], 'year')} before the outcome."
        )
        return outcome, takes_part, header, notes
    if label.last_year_only:
        earlier = (outcome == 1) & (_years_from_last(panel) > 0)
        outcome = np.where(earlier, 0.0, outcome)
        notes.append(
            f"Only a failed firm's last year is insolvent: {counted(earlier.sum(), 'earlier row')} became solvent."
        )
    if horizon:
        assert panel.firm is not None and panel.year is not None
        later = rows_in_year(panel.firm, panel.year, horizon)
        already = int(((outcome == 1) & (later >= 0)).sum())
        outcome = np.where(later >= 0, outcome[later], np.nan)
        notes.append(
            f"Each statement is paired with the firm's outcome {counted(horizon, 'year')} later."
        )
        if already:
            notes.append(
                f"{counted(already, 'statement')} of firms that were insolvent already stay in the sample."
            )
    return outcome, takes_part, header, notes
