"""The unit that a header states, as in `Sales th EUR` or `ROA (%)`."""

import re
from dataclasses import dataclass
from functools import lru_cache

_SCALES = {
    1e3: r"th|ths|thsd|thous(?:ands?)?|['’]?000s?|tis|tisu[cć]ama|tisu[cć]a|hiljad(?:ama|a)"
    r"|хиљадама|tys|тыс|tsd|migl(?:iaia)?|miles|milliers|ribu(?:an)?",
    1e6: r"mil|mill|mln|mn|mm|mio|millions?|millones|milioni|mili[jo][uo]?n(?:ima|a)"
    r"|млн|juta(?:an)?",
    1e9: r"bn|bln|billions?|mrd|mld|млрд|miliar",
}
# A single letter is a scale only beside a currency or alone in brackets.
_LETTER_SCALES = {"k": 1e3, "t": 1e3, "m": 1e6, "b": 1e9}
_CURRENCIES = {
    "EUR": r"eur|euros?|eura|€",
    "USD": r"usd|us\$|\$|dollars",
    "GBP": r"gbp|£",
    "CHF": r"chf",
    "HRK": r"hrk|kn|kuna",
    "BAM": r"bam|km",
    "RSD": r"rsd|din|dinara|рсд|динара",
    "PLN": r"pln|zł",
    "CZK": r"czk|kč",
    "RUB": r"rub|руб|₽",
    "IDR": r"idr|rp|rupiah",
    "other": r"lcu|cad|aud|jpy|cny|inr|sek|nok|dkk|huf|ron|brl|mxn|cop|krw|zar",
}

_SCALE = "|".join(_SCALES.values())
_CURRENCY = "|".join(_CURRENCIES.values())
_ANY_SCALE = f"{_SCALE}|[{''.join(_LETTER_SCALES)}]"
_GAP = r"\.?[\s_]*(?:(?:of|de|di)\s)?"
_FORMS = (
    rf"(?P<scale>{_ANY_SCALE}){_GAP}(?P<currency>{_CURRENCY})",
    rf"(?P<currency>{_CURRENCY}){_GAP}(?P<scale>{_ANY_SCALE})",
    rf"(?P<scale>{_SCALE})",
    r"(?<=[(\[])(?P<scale>[kmb])(?=[)\]])",
    rf"(?P<currency>{_CURRENCY})",
)
_PREPOSITION = r"(?:(?:in|u|у|v|w|en|в|dalam)[\s_]+)?"
_NO_LETTER_BEFORE = r"(?<![^\W_])"
_NO_LETTER_AFTER = r"(?![^\W_])"
_MONEY_PATTERNS = [
    re.compile(rf"{_NO_LETTER_BEFORE}{_PREPOSITION}{form}{_NO_LETTER_AFTER}\.?", re.IGNORECASE)
    for form in _FORMS
]
_PERCENT = re.compile(
    rf"{_NO_LETTER_BEFORE}{_PREPOSITION}(?:%|pct|percent(?:age)?){_NO_LETTER_AFTER}|%",
    re.IGNORECASE,
)
_EMPTY_BRACKETS = re.compile(r"[(\[][\s,;x]*[)\]]")


@dataclass(frozen=True)
class Unit:
    """What a header says of its unit. None means that it does not say."""

    scale: float | None = None
    currency: str | None = None
    percent: bool = False

    @property
    def scale_in_words(self) -> str:
        words = {1e3: "thousands", 1e6: "millions", 1e9: "billions"}
        return words.get(self.scale or 1, "single units")


@lru_cache(maxsize=8192)
def split_unit(header: str) -> tuple[str, Unit]:
    """The header without its unit, and the unit."""
    if _PERCENT.search(header):
        return _without(_PERCENT, header), Unit(percent=True)
    for pattern in _MONEY_PATTERNS:
        found = pattern.search(header)
        if found is None:
            continue
        bare = _without(pattern, header)
        if bare:
            parts = found.groupdict()
            return bare, Unit(_scale_of(parts.get("scale")), _currency_of(parts.get("currency")))
    return header, Unit()


def _without(pattern: re.Pattern[str], header: str) -> str:
    rest = _EMPTY_BRACKETS.sub(" ", pattern.sub(" ", header, count=1))
    return " ".join(rest.split()).strip(" ,;_-")


def _scale_of(word: str | None) -> float:
    if word is None:
        return 1.0
    for scale, spellings in _SCALES.items():
        if re.fullmatch(spellings, word, re.IGNORECASE):
            return scale
    return _LETTER_SCALES[word.lower()]


def _currency_of(word: str | None) -> str | None:
    if word is None:
        return None
    for code, spellings in _CURRENCIES.items():
        if code != "other" and re.fullmatch(spellings, word, re.IGNORECASE):
            return code
    return word.upper()
