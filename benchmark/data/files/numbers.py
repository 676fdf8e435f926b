"""Numbers as people write them. Each cell is read under both decimal marks, and the evidence decides."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from benchmark.arrays import Floats, Mask

MISSING = (
    "", "-", "--", "–", "—", "−", "?", ".", "..", "...", ":", "/", "na", "n.a.", "n.a", "n/a", "n.s.", "n.s", "n.d.",
    "n/d", "n/p", "n.p.", "n.m.", "nan", "null", "none", "<na>", "inf", "-inf", "+inf", "infinity", "-infinity", "∞",
    "#div/0!", "#n/a", "#value!", "#ref!", "#num!", "#name?", "#null!", "#dij/0!", "#n/d", "#vrij!", "#broj!",
    "#дел/0!", "#н/д",
)  # fmt: skip
MARKS = {"point": ".", "comma": ","}

_CURRENCY = r"(?i:us\$|[€$£¥₽]|eur|usd|gbp|chf|hrk|kn|km|bam|rsd|din\.?|дин\.?|рсд|pln|zł|czk|kč|huf|ft|mkd)"
_SPACES = "[\\s\u00a0\u202f\u2009\u200b\x00]+"
# No group of thousands follows a leading zero, so 0,123 is never ambiguous.
_SHAPE = r"^-?(?:(?:\d+|[1-9]\d{{0,2}}(?:{groups}))(?:\{mark}\d*)?|\{mark}\d+)(?:[eE][-+]?\d+)?$"
_GROUPS = r"(?:\{other}\d{{3}})+|(?: \d{{3}})+|(?:'\d{{3}})+"
EITHER_WAY = r"^[-+]?[1-9]\d{0,2}[.,]\d{3}$"
_PROBE = 500


@dataclass
class Numbers:
    """A column of text, with its values under each decimal mark: NaN where a cell is no number under that mark."""

    under: dict[str, Floats]
    filled: Mask
    # The cells whose unit (a percent sign or currency) differs from the rest of the column.
    odd_unit: Mask | None = None
    percent: bool = False

    def proves(self, mark: str) -> Mask:
        """Cells that are numbers under this mark alone."""
        other = self.under["comma" if mark == "point" else "point"]
        return ~np.isnan(self.under[mark]) & np.isnan(other)

    @property
    def ambiguous(self) -> Mask:
        return np.abs(self.under["point"] - self.under["comma"]) > 0

    @property
    def readable(self) -> Mask:
        return ~(np.isnan(self.under["point"]) & np.isnan(self.under["comma"]))


def missing_texts(extra: Iterable[str] = ()) -> list[str]:
    return [*MISSING, *(" ".join(text.lower().split()) for text in extra)]


def read_plain(text: Any, missing: list[str]) -> tuple[Floats, str | None] | None:
    """The quick way, for digits with at most one unambiguous mark: the values, and the mark they prove."""
    spellings = pa.array([*missing, *map(str.upper, missing)], text.type)
    absent = pc.is_in(text, spellings)
    if pc.any(absent).as_py():
        text = pc.if_else(absent, pa.scalar(None, text.type), text)
    probe = text.slice(0, _PROBE)
    for name, mark in MARKS.items():
        if name == "comma" and pc.any(pc.match_substring(text, ".")).as_py():
            return None
        try:
            for part in (probe, text):
                values = pc.cast(
                    part if mark == "." else pc.replace_substring(part, ",", "."), pa.float64()
                )
        except pa.ArrowInvalid:
            continue
        numbers = values.to_numpy(zero_copy_only=False)
        numbers = np.where(np.isinf(numbers), np.nan, numbers)
        for part in (probe, text):
            marked = part.filter(pc.match_substring(part, mark))
            if len(marked) and not pc.all(pc.match_substring_regex(marked, EITHER_WAY)).as_py():
                return numbers, name
        return None if len(marked) else (numbers, None)
    return None


def read_formatted(text: Any, missing: list[str]) -> Numbers:
    """The thorough way: thousands marks, brackets, percent signs and currencies."""
    encoded = pc.dictionary_encode(pc.fill_null(text, ""))
    if isinstance(encoded, pa.ChunkedArray):
        encoded = encoded.combine_chunks()
    at = encoded.indices.to_numpy()
    cells = pc.utf8_trim_whitespace(pc.replace_substring_regex(encoded.dictionary, _SPACES, " "))
    filled = ~_mask(pc.is_in(pc.utf8_lower(cells), pa.array(missing, cells.type)))
    cells = pc.replace_substring(pc.replace_substring_regex(cells, "[−–]", "-"), "’", "'")
    unit = rf"^([-+(]?) ?{_CURRENCY} ?([^a-zA-Z]+)$|^([^a-zA-Z]+?) ?(?:{_CURRENCY}|%)([)-]?)$"
    units = pc.utf8_lower(pc.replace_substring_regex(cells, r"[-+()\d.,' ]", ""))
    has_unit = _mask(pc.match_substring_regex(cells, unit))
    if has_unit.any():
        cells = pc.replace_substring_regex(cells, unit, r"\1\2\3\4")
        # Excel's accounting format shows a zero as a dash beside the currency.
        cells = pc.if_else(
            pc.and_(pa.array(has_unit), pc.equal(cells, "-")), pa.scalar("0", cells.type), cells
        )
    cells = pc.replace_substring_regex(
        cells, r"^\( ?([^-]+?) ?\)$|^([^-]+?) ?-$|^- (.+)$", r"-\1\2\3"
    )
    cells = pc.replace_substring_regex(cells, r"^[+']([-\d])", r"\1")
    percent = has_unit & _mask(pc.equal(units, "%"))
    under = {}
    for name, mark in MARKS.items():
        other = "," if mark == "." else "."
        valid = pc.match_substring_regex(
            cells, _SHAPE.format(mark=mark, groups=_GROUPS.format(other=other))
        )
        digits = pc.replace_substring_regex(pc.if_else(valid, cells, None), f"[ '{other}]", "")
        values = pc.cast(pc.replace_substring(digits, ",", "."), pa.float64()).to_numpy(
            zero_copy_only=False
        )
        under[name] = np.where(
            filled & np.isfinite(values), np.where(percent, values / 100, values), np.nan
        )[at]
    numbers = Numbers(under, filled[at], percent=bool(percent.any()))
    if has_unit.any():
        numbers.odd_unit = _odd_units(
            np.where(has_unit, units.to_numpy(zero_copy_only=False), "")[at], numbers
        )
    return numbers


def _odd_units(units: np.ndarray, numbers: Numbers) -> Mask:
    """'12%' beside '15' could mean two things, and so could euros beside dollars. A bare amount is harmless."""
    counts = numbers.readable & (np.nan_to_num(numbers.under["point"], nan=1) != 0)
    counts &= np.nan_to_num(numbers.under["comma"], nan=1) != 0
    if not numbers.percent:
        counts &= units != ""
    kinds, frequency = np.unique(units[counts].astype(str), return_counts=True)
    return (
        counts & (units != kinds[frequency.argmax()])
        if len(kinds) > 1
        else np.zeros(len(units), bool)
    )


def _mask(values: Any) -> Mask:
    return values.to_numpy(zero_copy_only=False)


def looks_numeric(cell: str) -> bool:
    """A rough test of one cell, good enough to tell headers from data."""
    return bool(
        re.fullmatch(
            rf"[-−+(' ]*{_CURRENCY}?[-−( ]*[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?({_CURRENCY}|%)?[-)]?",
            cell,
        )
    )
