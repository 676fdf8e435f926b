"""Do the rows cover quarters, where the formulas expect whole years?"""

from benchmark.audit.check import Assessment, Check, ok, warning
from benchmark.data.panel import Panel
from benchmark.data.summaries.quarters import quarterly_rows
from benchmark.errors import listed


def assess(panel: Panel) -> Assessment:
    if sign := quarterly_rows(panel):
        return warning(1, sign, f"this concerns all of {listed(panel.table.files, 3)}")
    return ok(0, "No sign that the rows cover only a part of a year.")


CHECK = Check(
    "quarterly_rows",
    "Quarters in place of years",
    assess,
    doubt="The rows seem to be quarters, not years",
)
