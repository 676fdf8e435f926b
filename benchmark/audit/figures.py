"""The items that a file gives, as the checks of the statements look at them."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats, Mask
from benchmark.audit.check import Assessment, ok, warning
from benchmark.data.panel import Panel
from benchmark.errors import InputError, counted

# A national register always has a few odd rows. Fewer than this share are mentioned, not warned of.
_SHARE_WORTH_A_WARNING = 0.005
_MOST_SENTENCES = 4


@dataclass(frozen=True)
class Figure:
    """An item, with the columns that it comes from."""

    item: str
    values: Floats
    columns: list[str]

    @property
    def title(self) -> str:
        if self.columns == [self.item]:
            return self.item
        return f"{self.item} ({', '.join(map(repr, self.columns))})"


@dataclass(frozen=True)
class Oddity:
    """Something implausible, and the rows for which it holds."""

    what: str
    rows: Mask

    def clause(self, panel: Panel) -> str:
        first = panel.table.place(int(self.rows.argmax()))
        return f"{self.what} in {counted(self.rows.sum(), 'row')} (first: {first})"


def given_figures(panel: Panel, items: tuple[str, ...]) -> dict[str, Figure]:
    """Those of the items that the file or the config gives, rather than an identity."""
    figures = {}
    for item in items:
        try:
            route = panel.statements.route(item)
            if route is not None and route.given and route.columns:
                figures[item] = Figure(item, panel.statements.values(item), route.columns)
        except InputError:
            # A column with bad cells is an error only for a model that uses it.
            continue
    return figures


def judge(panel: Panel, oddities: list[Oddity], advice: str, all_clear: str) -> Assessment:
    """Warn of the oddities that are frequent enough to matter."""
    present = [oddity for oddity in oddities if oddity.rows.any()]
    if not present:
        return ok(0, all_clear)
    n_rows = int(np.logical_or.reduce([oddity.rows for oddity in present]).sum())
    present.sort(key=lambda oddity: -oddity.rows.sum())
    sentences = " ".join(f"{oddity.clause(panel)}." for oddity in present[:_MOST_SENTENCES])
    if len(present) > _MOST_SENTENCES:
        sentences += f" There are {counted(len(present) - _MOST_SENTENCES, 'more such item')}."
    if present[0].rows.mean() < _SHARE_WORTH_A_WARNING:
        return ok(n_rows, f"Too few rows are odd to matter. {sentences}")
    return warning(n_rows, f"{sentences} {advice}", present[0].clause(panel))
