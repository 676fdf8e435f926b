"""Altman's four forms of the Z-score."""

from dataclasses import replace

from benchmark.scores.record import SEVERAL_SOURCES, Score, terms, three_zones
from benchmark.scores.scales import EM_RATINGS

ALTMAN_Z = Score(
    name="altman_z",
    title="Altman Z, for listed manufacturers",
    source="Altman 1968",
    evidence=SEVERAL_SOURCES,
    terms=terms(
        (1.2, "working_capital_to_assets"),
        (1.4, "retained_earnings_to_assets"),
        (3.3, "ebit_to_assets"),
        (0.6, "market_equity_to_liabilities"),
        (1.0, "sales_to_assets"),
    ),
    cutoff=1.81,
    zones=three_zones(1.81, 2.99),
    notes=("Altman's single cut-off is 2.675: set `cutoff: 2.675` to use it.",),
    misprints=(
        "The formula without its EBIT term.",
        "The rating table of altman_em applied to this score.",
    ),
    choices=(
        "Book equity never stands in for market value. For unlisted firms use altman_z_private.",
    ),
)

ALTMAN_Z_PRIVATE = Score(
    name="altman_z_private",
    title="Altman Z', for private firms",
    source="Altman 1983",
    evidence=SEVERAL_SOURCES,
    terms=terms(
        (0.717, "working_capital_to_assets"),
        (0.847, "retained_earnings_to_assets"),
        (3.107, "ebit_to_assets"),
        (0.420, "equity_to_liabilities"),
        (0.998, "sales_to_assets"),
    ),
    cutoff=1.23,
    zones=three_zones(1.23, 2.90),
    misprints=("Sales over liabilities in place of sales over assets.",),
)

ALTMAN_Z_GENERAL = Score(
    name="altman_z_general",
    title="Altman Z'', for firms of any industry",
    source="Altman 1983",
    evidence=SEVERAL_SOURCES,
    terms=terms(
        (6.56, "working_capital_to_assets"),
        (3.26, "retained_earnings_to_assets"),
        (6.72, "ebit_to_assets"),
        (1.05, "equity_to_liabilities"),
    ),
    cutoff=1.10,
    zones=three_zones(1.10, 2.60),
    misprints=("6.65 for 6.56.",),
)

ALTMAN_EM = replace(
    ALTMAN_Z_GENERAL,
    name="altman_em",
    title="Altman's emerging-market score",
    source="Altman 2005; ratings from Altman and Hotchkiss 2006",
    constant=3.25,
    cutoff=4.35,
    zones=three_zones(4.35, 5.85),
    ratings=EM_RATINGS,
    notes=("Z'' plus 3.25, so it ranks and classifies firms exactly as altman_z_general does.",),
)

SCORES = (ALTMAN_Z, ALTMAN_Z_PRIVATE, ALTMAN_Z_GENERAL, ALTMAN_EM)
