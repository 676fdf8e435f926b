"""Whether the firms that a label calls insolvent look like the sounder ones."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints
from benchmark.errors import InputError
from benchmark.firms.folds import groups_per_class
from benchmark.firms.labelled import Firms
from benchmark.firms.panel import Panel
from benchmark.reading.columns.spelling import as_written, quoted
from benchmark.reading.table import Table
from benchmark.statements.number_evidence import known, negative_share, share_higher

# The first ratio of each kind that the data gives is used. +1 says that more is sounder.
_PROFITABILITY = {
    "return_on_assets": 1,
    "ebit_to_assets": 1,
    "pretax_profit_to_assets": 1,
    "net_margin": 1,
    "ebit_margin": 1,
    "cash_flow_to_liabilities": 1,
    "retained_earnings_to_assets": 1,
}
_INDEBTEDNESS = {
    "liabilities_to_assets": -1,
    "equity_to_assets": 1,
    "equity_to_liabilities": 1,
    "market_equity_to_liabilities": 1,
    "current_ratio": 1,
    "working_capital_to_assets": 1,
}
# On average over the two kinds, the difference must be so many standard errors beyond chance.
_BEYOND_CHANCE = 2.0
_SAMPLE_ROWS = 5000
# In a large file, the firms of two regions differ beyond chance too, though only slightly.
_MOST_COUNTED = 100
_FEWEST_VALUES = 10
# A profit is negative in such a share of the rows. A change or a standardised value is so in half.
_FEWEST_LOSSES = 0.03
_MOST_LOSSES = 0.5


@dataclass(frozen=True)
class Contrast:
    """One ratio in the two classes."""

    ratio: str
    insolvent_median: float
    solvent_median: float
    # In standard errors. Positive if the insolvent firms look sounder.
    wrong_way: float
    # For a column that only looks like a profit.
    is_guess: bool = False

    def __str__(self) -> str:
        remark = " (taken for a profit, as it can be negative)" if self.is_guess else ""
        return (
            f"the median {self.ratio}{remark} is {self.insolvent_median:.3g} for the insolvent "
            f"firms and {self.solvent_median:.3g} for the solvent ones"
        )


def contrasts(firms: Firms) -> list[Contrast]:
    """Profitability and indebtedness by outcome, as far as the data gives them."""
    found = []
    for kind in (_PROFITABILITY, _INDEBTEDNESS):
        if contrast := _first_contrast(firms, kind):
            found.append(contrast)
    if found:
        return found
    # Without a known ratio, the columns that can be negative are mostly profits.
    for header in columns_like_profits(firms.panel.table)[:1]:
        values = firms.panel.table.numbers(header)[firms.rows]
        if header not in firms.label_columns and (each := _contrast(header, 1, values, firms)):
            found.append(replace(each, is_guess=True))
    return found


def columns_like_profits(table: Table) -> list[str]:
    """Those that are negative in some rows, the one that moves most with the others first."""
    headers = []
    for header in table.frame:
        column = table.frame[header].head(_SAMPLE_ROWS)
        is_varied = table.is_numeric(header) and column.nunique() > _FEWEST_VALUES
        if is_varied and _FEWEST_LOSSES <= negative_share(column.to_numpy()) <= _MOST_LOSSES:
            headers.append(header)
    ranks = table.frame[headers].head(_SAMPLE_ROWS).rank(pct=True).fillna(0.5)
    with_the_rest = ranks.corrwith(ranks.mean(axis=1))
    return sorted(headers, key=lambda header: -with_the_rest[header])


def _signs_of_health(panel: Panel) -> pd.DataFrame:
    """A ratio of each kind, or else the columns that look like profits."""
    figures = {}
    for kind in (_PROFITABILITY, _INDEBTEDNESS):
        for ratio in kind:
            with suppress(InputError):
                figures[ratio] = panel.statements.values(ratio)
                break
    if figures:
        return pd.DataFrame(figures)
    return panel.table.frame[columns_like_profits(panel.table)].reset_index(drop=True)


def distress_index(panel: Panel) -> Floats | None:
    """For each row, how low it ranks by the signs of health."""
    signs = _signs_of_health(panel)
    if signs.empty:
        return None
    directions = [_INDEBTEDNESS.get(name, 1) for name in signs]
    return -(signs * directions).rank(pct=True).mean(axis=1).fillna(0.5).to_numpy()


def errors_of_distress(index: Floats | None, is_marked: Ints) -> float:
    """By how many standard errors the marked rows are the more distressed ones."""
    marked = int(is_marked.sum())
    if index is None or marked in (0, len(is_marked)):
        return 0.0
    auc = share_higher(index[is_marked == 1], index[is_marked == 0])
    others = len(is_marked) - marked
    return errors_above_chance(auc, min(others, _MOST_COUNTED), min(marked, _MOST_COUNTED))


def medians_by_value(panel: Panel, header: str) -> pd.DataFrame:
    """A few figures that show which of a column's values marks the weaker firms."""
    values = as_written(panel.table, header).map(quoted).rename("value").reset_index(drop=True)
    by_value = _signs_of_health(panel).iloc[:, :2].reindex(values.index).groupby(values)
    medians = by_value.median().add_prefix("median ")
    medians.insert(0, "rows", by_value.size())
    return medians.reset_index()


def doubt_about_label(firms: Firms) -> str | None:
    """A warning, if the class called insolvent is the more profitable and less indebted one."""
    found = contrasts(firms)
    if not found or any(contrast.wrong_way <= 0 for contrast in found):
        return None
    if np.mean([contrast.wrong_way for contrast in found]) < _BEYOND_CHANCE:
        return None
    return (
        f"The label may be reversed: the firms that {firms.label_column!r} calls insolvent look "
        f"sounder than the others. There, {', and '.join(map(str, found))}. If the other value "
        "means insolvent, name it under data.label.insolvent. Nothing was flipped."
    )


def errors_above_chance(auc: float, solvent: int, insolvent: int) -> float:
    """How many standard errors an AUC lies above 0.5, with so many firms of each class."""
    standard_error = np.sqrt((solvent + insolvent + 1) / (12 * solvent * insolvent))
    return float((auc - 0.5) / standard_error)


def _first_contrast(firms: Firms, directions: dict[str, int]) -> Contrast | None:
    for ratio, direction in directions.items():
        try:
            values = firms.panel.statements.values(ratio)[firms.rows]
        except InputError:
            continue
        if contrast := _contrast(ratio, direction, values, firms):
            return contrast
    return None


def _contrast(ratio: str, direction: int, values: Floats, firms: Firms) -> Contrast | None:
    label = firms.label
    insolvent = known(values[label == 1])
    solvent = known(values[label == 0])
    if len(insolvent) < 2 or len(solvent) < 2:
        return None
    higher = share_higher(insolvent, solvent)
    # A firm's years are not independent, so firms are counted.
    firm = np.arange(len(label)) if firms.firm is None else firms.firm
    has_value = np.isfinite(values)
    counts = groups_per_class(label[has_value], firm[has_value])
    return Contrast(
        ratio,
        float(np.median(insolvent)),
        float(np.median(solvent)),
        wrong_way=direction * errors_above_chance(higher, *counts),
    )
