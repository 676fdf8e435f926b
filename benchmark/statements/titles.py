"""What items and ratios are called on a page, where a config has their code names."""

from benchmark.statements.vocabulary import VOCABULARY

# Only those that the code name, with spaces for its underscores, does not say well.
_TITLES = {
    "fixed_assets": "Fixed (non-current) assets",
    "long_term_liabilities": "Long-term liabilities",
    "equity": "Equity (book value)",
    "market_equity": "Market value of equity",
    "pretax_profit": "Profit before tax",
    "net_income": "Net profit",
    "usd_per_unit": "Value of the money unit in US dollars",
    "price_index": "US price level",
}
_WORDS = {"ebit": "EBIT", "ebitda": "EBITDA", "pretax": "pre-tax"}


def title_of(name: str) -> str:
    """The title of an item or a ratio, such as 'EBIT to assets'."""
    if name in _TITLES:
        return _TITLES[name]
    words = [_WORDS.get(word, word) for word in name.split("_")]
    return with_capital(" ".join(words))


def quantity_title(name: str) -> str:
    """The title of an item or a ratio. Any other column keeps its name."""
    return title_of(name) if name in VOCABULARY else name


def with_capital(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the other letters as they are."""
    return text[:1].upper() + text[1:]
