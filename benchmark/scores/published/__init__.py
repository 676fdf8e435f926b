"""A file for each score or family of variants. Its `SCORES` are registered in `catalogue.py`."""

# Sentences that several scores share.
SEVERAL_SOURCES = "A: several independent secondary sources agree"
REGIONAL_ONLY = "B: known only from the regional studies"
EQUITY_RULE = (
    "A firm whose equity is zero or negative is left unscored, "
    "since a ratio over negative equity has the wrong sign."
)
THIRD_PARTIES_ONLY = "only that two or three third parties' programs or pages agree"
MARKET_COLUMNS = "It needs market figures, as fractions, in columns of your own."
