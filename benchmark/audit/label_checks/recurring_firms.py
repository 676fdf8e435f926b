"""Do firms recur, although no column that shows it is set as the firm?"""

import numpy as np
import pandas as pd

from benchmark.arrays import Ints
from benchmark.audit.check import Assessment, Check, not_tested, ok, warning
from benchmark.audit.evidence import Evidence
from benchmark.audit.likeness import Likeness
from benchmark.data.firms import Firms
from benchmark.data.not_features import unnamed_firm_id
from benchmark.statements.synonyms import is_identifier, meaning

_WARNING_SHARE = 0.05
_CONSEQUENCE = (
    "A firm may then sit on both sides of a split, which flatters learners and narrows the "
    "intervals."
)


def assess(evidence: Evidence) -> Assessment:
    firms = evidence.firms
    if firms.firm is not None and len(np.unique(firms.firm)) < len(firms.firm):
        return ok(0, f"Firms are kept together{_by_column(firms)}.")

    # A firm column in which nothing recurs may only number the rows, so the search goes on.
    likeness = Likeness.of(firms)
    if header := _recurring_id(evidence, likeness):
        return _warning_of_id(firms, header)
    if likeness is None:
        return _without_figures(evidence)

    pair = likeness.runs_of_similar_rows()
    sign = "neighbouring rows are as alike as one firm's years"
    # Copies make clumps too, and their own checks say so.
    if pair is None and not (firms.copies.oversampled or firms.copies.near):
        pair = likeness.clumps_of_similar_rows()
        sign = "many rows have a few others that are as alike as one firm's years"
    if pair is None:
        return ok(0, "No sign that firms recur.")
    other = firms.row_names([pair[1]], beside=pair[0])
    where = f"{sign} (such as {firms.place(pair[0])} and {other})"
    return warning(
        np.nan,
        f"Firms seem to recur with no id that shows it: {where}. {_CONSEQUENCE} Add each firm's id "
        "and set data.firm, or keep one row of each firm.",
        where,
    )


def _by_column(firms: Firms) -> str:
    if firms.panel.firm_column is None:
        return ""
    return f", by {firms.panel.firm_column!r}"


def _recurring_id(evidence: Evidence, likeness: Likeness | None) -> str | None:
    """The column that seems to name the firms: by its look, or by the rows that share a value."""
    firms = evidence.firms
    found = unnamed_firm_id(firms.panel)
    if found and found.column not in evidence.accepted:
        return found.column

    shares = {}
    for header in firms.panel.table.frame:
        if header in (*firms.roles, evidence.year_column, *evidence.accepted):
            continue
        if header in evidence.statement_columns or not _could_be_ids(firms, header):
            continue
        share = _recurring_share(firms, header)
        if share > _WARNING_SHARE and _is_an_id(evidence, header, likeness):
            shares[header] = share
    return max(shares, key=lambda header: shares[header], default=None)


def _could_be_ids(firms: Firms, header: str) -> bool:
    table = firms.panel.table
    return not table.is_numeric(header) or not (table.numbers(header) % 1 > 0).any()


def _is_an_id(evidence: Evidence, header: str, likeness: Likeness | None) -> bool:
    firms = evidence.firms
    table = firms.panel.table
    if firms.firm is None:
        if is_identifier(header) and meaning(header) != "row_number":
            return True
        # Without a telling header, an id shows itself by occurring once a year.
        is_dated_text = evidence.year_column and not table.is_numeric(header)
        if is_dated_text and not table.frame.duplicated([header, evidence.year_column]).any():
            return True
    if likeness is None:
        return False
    return likeness.is_shared_by_similar_rows(header, _codes(firms, header))


def _codes(firms: Firms, header: str) -> Ints:
    return pd.factorize(firms.panel.table.frame[header].iloc[firms.rows], sort=True)[0]


def _recurring_share(firms: Firms, header: str) -> float:
    values = firms.panel.table.frame[header].iloc[firms.rows].dropna()
    return float(values.duplicated(keep=False).sum() / len(firms.rows))


def _warning_of_id(firms: Firms, header: str) -> Assessment:
    share = _recurring_share(firms, header)
    where = f"{header!r} looks like the firm's id, and its values recur in {share:.0%} of the rows"
    return warning(
        share,
        f"{where}, but it is not set as the firm. {_CONSEQUENCE} Set data.firm.",
        where,
        columns=[header],
        rows=_all_but_one_row_a_firm(_codes(firms, header), firms.label),
    )


def _all_but_one_row_a_firm(firm: Ints, label: Ints) -> Ints:
    """The row that stays is drawn at random, and is an insolvent one if the firm has any."""
    shuffled = np.random.default_rng(0).permutation(len(firm))
    order = shuffled[np.argsort(-label[shuffled], kind="stable")]
    repeats = pd.Series(firm[order]).duplicated().to_numpy() & (firm[order] >= 0)
    return np.sort(order[repeats])


def _without_figures(evidence: Evidence) -> Assessment:
    """Where the figures cannot show whether firms recur, the ids and the years must."""
    firms = evidence.firms
    frame = firms.panel.table.frame
    if firms.firm is not None or any(is_identifier(header) for header in frame):
        return ok(0, "No id recurs.")
    header = evidence.year_column
    years = frame[header].iloc[firms.rows].nunique() if header else 0
    if years <= 1:
        return not_tested("it needs an id, or enough rows and figures to compare the rows by", 0)
    where = f"{header!r} spans {years} years, and no column names the firm"
    return warning(np.nan, f"{where}, so firms may recur. {_CONSEQUENCE} Set data.firm.", where)


CHECK = Check(
    "recurring_firms", "Recurring firms", assess, doubt="Firms may sit on both sides of a split"
)
