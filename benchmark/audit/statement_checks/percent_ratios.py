"""Are the ratios that the file gives fractions, and not percents?"""

import numpy as np

from benchmark.audit.check import Assessment, Check, ok, warning
from benchmark.data.guessing import looks_like_percent
from benchmark.data.panel import Panel
from benchmark.errors import listed
from benchmark.statements.statements import Statements
from benchmark.statements.vocabulary import RATIOS

# No set of real firms has all of these below _TINY.
_NEVER_TINY = {"liabilities_to_assets", "equity_to_assets"}
_TINY = 0.03


def assess(panel: Panel) -> Assessment:
    odd = []
    for name, ratio in RATIOS.items():
        if ratio.fraction and (oddity := _oddity(panel.statements, name)):
            odd.append(oddity)
    if odd:
        return warning(
            len(odd),
            f"{listed(odd)}. Ratios must be fractions (0.12 for 12%): correct them under "
            "data.columns, as in `ROA / 100`.",
        )
    return ok(0, "No ratio looks like a percent where a fraction belongs.")


def _oddity(statements: Statements, name: str) -> str | None:
    """What is odd about the size of a ratio that the file gives, if anything."""
    source = statements.source(name)
    if source is None or not source.given:
        return None
    values = statements.values(name)
    if np.isnan(values).all():
        return None

    typical = float(np.nanmedian(np.abs(values)))
    if looks_like_percent(name, values):
        return f"{name} is typically {typical:.3g}, like a percent"
    if name in _NEVER_TINY and np.nanmax(np.abs(values)) < _TINY:
        return f"{name} is typically {typical:.3g}, as if divided by 100 twice"
    return None


CHECK = Check("percent_ratios", assess, doubt="a ratio seems to be in the wrong unit")
