"""Signs of trouble in the statements themselves. None needs a label."""

import numpy as np
import pandas as pd

from benchmark.analysis.audit import Check
from benchmark.data.guessing import looks_like_percent
from benchmark.data.panel import Panel
from benchmark.errors import counted, listed
from benchmark.statements.vocabulary import RATIOS

_TOLERANCE = 0.02


def _balance_sheet(panel: Panel) -> Check:
    statements, items = panel.statements, ("total_assets", "total_liabilities", "equity")
    sources = [statements.source(item) for item in items]
    off = np.zeros(statements.n_rows, bool)
    # An item that is itself the balance of the other two balances by construction.
    if testable := all(
        s and not set(items).issuperset([part.name for part in s.parts] or [""]) for s in sources
    ):
        assets, liabilities, equity = map(statements.values, items)
        gap = assets - liabilities - equity
        # Some national forms show provisions outside the liabilities.
        gap = np.fmin(np.abs(gap), np.abs(gap - statements.values("provisions")))
        off = (gap > _TOLERANCE * np.abs(assets)) | (assets < 0)
    return Check.of(
        "balance_sheet",
        off.mean(),
        off.any(),
        f"In {counted(off.sum(), 'row')}, assets are negative or differ from liabilities plus equity by over "
        f"{_TOLERANCE:.0%} (first: {panel.table.place(int(off.argmax()))}). Check the units, and whether accruals "
        "belong in total_liabilities.",
        "Assets equal liabilities plus equity."
        if testable
        else "Not tested: it needs assets, liabilities and equity, all three.",
    )


def _percent_ratios(panel: Panel) -> Check:
    odd = []
    for name, ratio in RATIOS.items():
        source = panel.statements.source(name) if ratio.fraction else None
        if not (source and source.given) or np.isnan(values := panel.statements.values(name)).all():
            continue
        typical = float(np.nanmedian(np.abs(values)))
        if looks_like_percent(name, values):
            odd.append(f"{name} is typically {typical:.3g}, like a percent")
        elif (
            name in {"liabilities_to_assets", "equity_to_assets"}
            and np.nanmax(np.abs(values)) < 0.03
        ):
            odd.append(f"{name} is typically {typical:.3g}, as if divided by 100 twice")
    return Check.of(
        "percent_ratios",
        len(odd),
        odd,
        f"{listed(odd)}. Ratios must be fractions (0.12 for 12%): correct them under data.columns, as in `ROA / 100`.",
        "No ratio looks like a percent where a fraction belongs.",
    )


def _repeated_firm_years(panel: Panel) -> Check:
    repeats = np.zeros(len(panel.table), bool)
    if panel.firm is not None and panel.year is not None:
        repeats = pd.DataFrame(
            {"firm": panel.firm, "year": panel.year}
        ).duplicated().to_numpy() & ~np.isnan(panel.year)
    return Check.of(
        "repeated_firm_years",
        repeats.sum(),
        repeats.any(),
        f"{counted(repeats.sum(), 'row')} repeat a firm and year (first: {panel.table.place(int(repeats.argmax()))}). "
        "Such a year serves neither as last year's statement nor as a later outcome. Keep one row of each.",
        "No firm-year occurs twice.",
    )


def statement_checks(panel: Panel) -> list[Check]:
    return [_balance_sheet(panel), _percent_ratios(panel), _repeated_firm_years(panel)]
