"""Scores from the North American and British literature, other than Altman's."""

from benchmark.scores.record import EQUITY_RULE, SEVERAL_SOURCES, Score, Zone, terms

_CASH_FLOW = "cash_flow_to_liabilities"

ZMIJEWSKI = Score(
    name="zmijewski",
    title="Zmijewski's probit",
    source="Zmijewski 1984; further coefficient sets from Miličić 2024",
    evidence=SEVERAL_SOURCES,
    constant=-4.336,
    terms=terms(
        (-4.513, "return_on_assets"), (5.679, "liabilities_to_assets"), (0.004, "current_ratio")
    ),
    rule=">=",
    cutoff=0.0,
    link="probit",
    coefficient_sets={
        "original": (-4.336, -4.513, 5.679, 0.004),
        "rounded": (-4.3, -4.5, 5.7, -0.004),
        "milicic_1": (-2.953, -9.023, 5.503, -0.197),
        "milicic_2": (-4.777, -8.702, 5.133, -0.002),
        "milicic_3": (-4.803, -3.599, 5.406, -0.100),
    },
    notes=(
        "Sources dispute the sign of 0.004.",
        "The regional studies use a logistic link: set `link: logit`.",
    ),
)

SPRINGATE = Score(
    name="springate",
    title="Springate's score",
    source="Springate 1978",
    evidence=SEVERAL_SOURCES,
    terms=terms(
        (1.03, "working_capital_to_assets"),
        (3.07, "ebit_to_assets"),
        (0.66, "pretax_profit_to_current_liabilities"),
        (0.4, "sales_to_assets"),
    ),
    cutoff=0.862,
)

FULMER = Score(
    name="fulmer",
    title="Fulmer's H-score",
    source="Fulmer 1984",
    evidence="A for the weights; the base of the logarithms and the money unit rest on one source",
    constant=-6.075,
    terms=terms(
        (5.528, "retained_earnings_to_assets"),
        (0.212, "sales_to_assets"),
        (0.073, "pretax_return_on_equity"),
        (1.270, _CASH_FLOW),
        (-0.120, "liabilities_to_assets"),
        (2.335, "current_liabilities_to_assets"),
        (0.575, "log10((total_assets - intangible_assets) * usd_per_unit)", "log tangible assets"),
        (1.083, "working_capital_to_liabilities"),
        (0.894, "log10(interest_cover)"),
    ),
    cutoff=0.0,
    notes=(
        "It depends on the money unit: declare data.money.usd_per_unit.",
        "It is undefined for firms with a negative EBIT or no interest, so watch its coverage.",
    ),
    misprints=("+0.120 on liabilities over equity.", "-6.057 for -6.075.", "log(EBIT) / interest."),
    choices=(EQUITY_RULE,),
)

OHLSON = Score(
    name="ohlson",
    title="Ohlson's O-score",
    source="Ohlson 1980",
    evidence="A for the weights; the money unit rests on one source",
    constant=-1.32,
    terms=terms(
        (-0.407, "ln(total_assets * usd_per_unit / price_index)", "size"),
        (6.03, "liabilities_to_assets"),
        (-1.43, "working_capital_to_assets"),
        (0.0757, "current_liabilities_to_current_assets"),
        (-1.72, "liabilities_to_assets > 1"),
        (-2.37, "return_on_assets"),
        (-1.83, _CASH_FLOW),
        (0.285, "(net_income < 0) * (previous(net_income) < 0)", "loss in both years"),
        (
            -0.521,
            "(net_income - previous(net_income)) / (abs(net_income) + abs(previous(net_income)))",
            "change in net income",
        ),
    ),
    rule=">",
    cutoff=0.038,
    cutoff_on_probability=True,
    link="logit",
    notes=(
        "It needs data.money.usd_per_unit, data.money.price_index (1968 = 100) and last year's statement.",
    ),
)

CHESSER = Score(
    name="chesser",
    title="Chesser's loan non-compliance logit",
    source="Chesser 1974",
    evidence="A; reading its profit as pre-tax profit is B",
    constant=-2.0434,
    terms=terms(
        (-5.24, "cash_to_assets"),
        (0.0053, "sales_to_cash"),
        (-6.6507, "pretax_profit_to_assets"),
        (4.4009, "liabilities_to_assets"),
        (-0.0791, "fixed_assets_to_equity"),
        (-0.1020, "working_capital_to_sales"),
    ),
    rule=">=",
    cutoff=0.5,
    cutoff_on_probability=True,
    link="logit",
    choices=(EQUITY_RULE,),
)

BEAVER = Score(
    name="beaver",
    title="Beaver's cash flow to debt",
    source="Beaver 1966",
    evidence="A for the ratio; no cut-off is confirmed",
    terms=terms((1.0, _CASH_FLOW)),
)

TAFFLER = Score(
    name="taffler",
    title="Taffler's z-score",
    source="Taffler 1983",
    evidence=SEVERAL_SOURCES,
    constant=3.20,
    terms=terms(
        (12.18, "pretax_profit_to_current_liabilities"),
        (2.50, "current_assets_to_liabilities"),
        (-10.68, "current_liabilities_to_assets"),
        (0.029, "no_credit_days"),
    ),
    cutoff=0.0,
)

GROVER = Score(
    name="grover",
    title="Grover's G-score",
    source="Grover 2001",
    evidence=SEVERAL_SOURCES,
    constant=0.057,
    terms=terms(
        (1.650, "working_capital_to_assets"),
        (3.404, "ebit_to_assets"),
        (-0.016, "return_on_assets"),
    ),
    rule="<=",
    cutoff=-0.02,
    zones=(Zone("distress", "<=", -0.02), Zone("grey", "<=", 0.01), Zone("safe")),
)

SCORES = (ZMIJEWSKI, SPRINGATE, FULMER, OHLSON, CHESSER, BEAVER, TAFFLER, GROVER)
