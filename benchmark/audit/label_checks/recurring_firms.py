"""Do firms recur, although no firm column is set?"""

import numpy as np

from benchmark.audit.check import Assessment, Check, ok, warning
from benchmark.audit.evidence import Evidence
from benchmark.data.firms import Firms
from benchmark.data.not_features import unnamed_firm_id
from benchmark.data.panel import Panel
from benchmark.statements.synonyms import is_identifier, meaning

_WARNING_SHARE = 0.05
_CONSEQUENCE = (
    "but no firm column is set. A firm may then sit on both sides of a split, which flatters "
    "learners and narrows the intervals. Set data.firm."
)


def assess(evidence: Evidence) -> Assessment:
    firms = evidence.firms
    if firms.firm is not None:
        return ok(0, _kept_together(firms.panel))

    if found := unnamed_firm_id(firms.panel):
        sign = (
            f"Values of {found.column!r} recur in {found.recurring:.0%} of the rows "
            f"({found.reason})"
        )
        return warning(found.recurring, f"{sign}, {_CONSEQUENCE}", sign[0].lower() + sign[1:])

    frame = firms.panel.table.frame
    year_column = _year_column(firms.panel)
    shares = _recurring_ids(firms, year_column)
    if shares:
        header = max(shares, key=lambda header: shares[header])
        sign = f"Values of {header!r} recur in {shares[header]:.0%} of the rows"
        return warning(shares[header], f"{sign}, {_CONSEQUENCE}", sign[0].lower() + sign[1:])

    has_ids = any(is_identifier(header) for header in frame)
    if year_column and not has_ids:
        years = frame[year_column].iloc[firms.rows].nunique()
        if years > 1:
            sign = f"The rows span {years} years, so firms may recur"
            return warning(np.nan, f"{sign}, {_CONSEQUENCE}", sign[0].lower() + sign[1:])
    return ok(0, "No sign that firms recur.")


def _kept_together(panel: Panel) -> str:
    if panel.firm_column is None:
        return "Firms are kept together."
    return f"Firms are kept together, by {panel.firm_column!r}."


def _year_column(panel: Panel) -> str | None:
    named_as_year = (header for header in panel.table.frame if meaning(header) == "year")
    return panel.year_column or next(named_as_year, None)


def _recurring_ids(firms: Firms, year_column: str | None) -> dict[str, float]:
    """The columns that look like ids and recur, each with the share of rows in which it does."""
    frame = firms.panel.table.frame
    shares = {}
    for header in frame:
        if header in (*firms.label_columns, year_column):
            continue
        if not _looks_like_id(firms.panel, header, year_column):
            continue
        values = frame[header].iloc[firms.rows].dropna()
        share = values.duplicated(keep=False).mean()
        if share > _WARNING_SHARE:
            shares[header] = float(share)
    return shares


def _looks_like_id(panel: Panel, header: str, year_column: str | None) -> bool:
    if is_identifier(header) and meaning(header) != "row_number":
        return True
    if not year_column or panel.table.is_numeric(header):
        return False
    # Without a telling header, an id shows itself by occurring once a year.
    return not panel.table.frame.duplicated([header, year_column]).any()


CHECK = Check("recurring_firms", assess, doubt="Firms may sit on both sides of a split")
