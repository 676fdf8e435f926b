"""A first config for an unknown file, guessed from its headers and values."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from benchmark.data.panel import Panel
from benchmark.errors import InputError
from benchmark.statements.headers import header_key, plain
from benchmark.statements.synonyms import likely_meaning, meaning
from benchmark.statements.vocabulary import RATIOS, VOCABULARY

_FAILED = re.compile(
    r"stecaj|bankr|insolv|nesolvent|fail|default|blok|likvidacij|liquidat|dissolved|distress|neuredan|^(yes|da|y|d)$"
)
_NEGATED = re.compile(r"^(non|not|no |nije|ne |bez |neblok|unblock)")


@dataclass
class Guesses:
    label: dict[str, Any] | None = None
    # What the user should look at before trusting the label.
    label_remark: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    remarks: dict[str, str] = field(default_factory=dict)
    # Other columns that describe the outcome, and would give it away.
    exclude: list[str] = field(default_factory=list)
    stamped: bool = False


def guess_config(panel: Panel) -> Guesses:
    guesses = Guesses()
    table = panel.table
    headers = list(table.frame.columns)
    for match in (meaning, likely_meaning):
        for header in headers:
            name = match(header)
            if (
                name not in VOCABULARY
                or name is None
                or header in (used := guesses.columns.values())
            ):
                continue
            if name in guesses.columns:
                if match is meaning and f"`{header}` / 100" not in used:
                    guesses.remarks[name] += f"; or {header!r}?"
                continue
            guesses.columns[name] = header
            exact = header_key(header) == header_key(name)
            guesses.remarks[name] = (
                "matches" if exact else "GUESS" if match is meaning else "GUESS, a loose match"
            )
            if (
                name in RATIOS
                and table.is_numeric(header)
                and looks_like_percent(name, table.numbers(header))
            ):
                guesses.columns[name], guesses.remarks[name] = (
                    f"`{header}` / 100",
                    "GUESS: the values look like percents",
                )
    outcomes = [
        h
        for h in headers
        if likely_meaning(re.sub(r"\d{4}\.?$", "", h)) in {"label", "days_blocked"}
    ]
    for header in outcomes or [h for h in headers if h not in guesses.columns.values()]:
        if guesses.label is None:
            guesses.label, guesses.label_remark = _label(panel, header, named=bool(outcomes))
    if guesses.label:
        about_outcome = [h for h in headers if h in outcomes or _FAILED.search(plain(h))]
        guesses.exclude = [header for header in about_outcome if header != guesses.label["column"]]
    return guesses


def looks_like_percent(ratio: str, values: np.ndarray) -> bool:
    known = values[~np.isnan(values)]
    return RATIOS[ratio].fraction and len(known) > 0 and float(np.median(np.abs(known))) > 1.5


def _label(panel: Panel, header: str, named: bool) -> tuple[dict[str, Any] | None, str]:
    try:
        values = panel.table.text(header).dropna().unique().tolist()
    except InputError:
        return None, ""
    if {plain(value) for value in values} in ({"0", "1"}, {"true", "false"}):
        return {"column": header}, "1 is insolvent, 0 solvent"
    if named and panel.table.is_numeric(header) and len(values) > 3:
        return {"column": header, "above": 60}, "insolvent when over 60 days; many studies use 90"
    failed = [
        value
        for value in values
        if _FAILED.search(plain(value)) and not _NEGATED.match(plain(value))
    ]
    if len(values) > 20 or not (named or (failed and not {"da", "yes"} & set(map(plain, failed)))):
        return None, ""
    others = ", ".join(value for value in values if value not in failed)
    if not failed:
        return {
            "column": header
        }, f"add `insolvent: [...]`, naming which of these mean insolvent: {others}"
    return {"column": header, "insolvent": failed}, f"counted as solvent: {others}"
