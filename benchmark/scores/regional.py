"""Scores from Central and South-East Europe."""

from benchmark.scores.record import (
    EQUITY_RULE,
    REGIONAL_ONLY,
    SEVERAL_SOURCES,
    Score,
    Zone,
    terms,
    three_zones,
)

BEX = Score(
    name="bex",
    title="BEX, the business excellence index",
    source="Belak and Aljinović Barać 2007",
    evidence=REGIONAL_ONLY,
    terms=terms(
        (0.388, "ebit_to_assets"),
        (
            0.579,
            "where(equity_to_assets > 0, return_on_equity / cost_of_equity, 0)",
            "value creation",
        ),
        (0.153, "working_capital_to_assets"),
        (0.316, "5 * cash_flow_to_liabilities", "financial strength"),
    ),
    cutoff=0.0,
    zones=(
        Zone("poor", "<", 0),
        Zone("borderline", "<=", 1),
        Zone("good", "<=", 2),
        Zone("very good", "<=", 4),
        Zone("excellent", "<=", 6),
        Zone("world-class candidate"),
    ),
    streak=("world class", 4),
    parameters={"cost_of_equity": 0.04},
    notes=(
        "Some texts put EBITDA in the last term, or cut at 1 (`cutoff: 1`).",
        "Its authors' guide values for the four terms are 0.172, 1, 0.25 and 1.",
    ),
    choices=(
        "The cost of equity defaults to 0.04.",
        "With equity of zero or less, value creation is 0. Otherwise a loss over negative equity would count as value.",
    ),
)

RAPO = Score(
    name="rapo",
    title="RAPO, a logit for Republika Srpska",
    source="Radivojac and Poljašević",
    evidence=REGIONAL_ONLY,
    constant=0.6807224214,
    terms=terms(
        (-0.5140311245, "current_ratio"),
        (0.5076282824, "quick_ratio"),
        (-1.5606778219, "cash_ratio"),
        (-0.0311735833, "pretax_profit_to_obligations"),
        (-1.7373526565, "revenue_to_expenses"),
    ),
    rule=">",
    cutoff=0.216,
    cutoff_on_probability=True,
    link="logit",
    choices=(
        'The source\'s "reserves" are read as provisions. With no such column, 0 is a named stand-in.',
    ),
)

KRALICEK_DF = Score(
    name="kralicek_df",
    title="Kralicek's DF indicator",
    source="Kralicek",
    evidence="A for the weights; the definitions and zones are B",
    terms=terms(
        (1.5, "ebitda_to_liabilities"),
        (0.08, "assets_to_liabilities"),
        (10, "ebit_to_assets"),
        (5, "ebit_to_revenue"),
        (0.3, "inventory_to_revenue"),
        (0.1, "operating_revenue_to_assets"),
    ),
    rule="<=",
    cutoff=0.3,
    zones=(
        Zone("severe insolvency", "<=", -1),
        Zone("moderate insolvency", "<=", 0),
        Zone("incipient insolvency", "<=", 0.3),
        Zone("poor", "<=", 1),
        Zone("medium", "<=", 1.5),
        Zone("good", "<=", 2.2),
        Zone("very good", "<=", 3),
        Zone("excellent"),
    ),
    notes=(
        "Czech and Slovak texts print it with pre-tax profit for EBIT.",
        "It is not the Quicktest.",
    ),
)


def _grade(ratio: str, *bounds: float) -> str:
    """1 above the first bound, one more at or under each bound, and 5 if negative."""
    return " + ".join(["1", *(f"({ratio} <= {bound})" for bound in bounds), f"({ratio} < 0)"])


_REPAYMENT = " + ".join(
    ["1", *(f"(debt_repayment_years {test})" for test in (">= 3", ">= 5", ">= 12", "> 30"))]
)

KRALICEK_QUICKTEST = Score(
    name="kralicek_quicktest",
    title="Kralicek's Quicktest, the mean of four grades",
    source="Kralicek",
    evidence=SEVERAL_SOURCES,
    terms=terms(
        (0.25, _grade("equity_to_assets", 0.3, 0.2, 0.1), "equity grade"),
        (0.25, f"where(pretax_cash_flow_margin > 0, {_REPAYMENT}, 5)", "repayment grade"),
        (0.25, _grade("return_before_interest", 0.15, 0.12, 0.08), "return grade"),
        (0.25, _grade("pretax_cash_flow_margin", 0.1, 0.08, 0.05), "cash flow grade"),
    ),
    rule=">",
    notes=("Grades run from 1 (best) to 5.",),
)

IN99 = Score(
    name="in99",
    title="IN99 index",
    source="Neumaier and Neumaierová",
    evidence=SEVERAL_SOURCES,
    terms=terms(
        (-0.017, "assets_to_liabilities"),
        (4.573, "ebit_to_assets"),
        (0.481, "operating_revenue_to_assets"),
        (0.015, "current_ratio"),
    ),
    cutoff=0.684,
    zones=three_zones(0.684, 2.07),
    misprints=("0.648 for the cut-off 0.684.",),
)

IN05 = Score(
    name="in05",
    title="IN05 index",
    source="Neumaier and Neumaierová",
    evidence=SEVERAL_SOURCES,
    terms=terms(
        (0.13, "assets_to_liabilities"),
        (0.04, "capped_interest_cover", "", 9),
        (3.97, "ebit_to_assets"),
        (0.21, "revenue_to_assets"),
        (0.09, "current_ratio"),
    ),
    cutoff=0.9,
    zones=three_zones(0.9, 1.6),
    choices=(
        "With no interest, a positive EBIT gets the cap of 9; any other EBIT leaves the firm unscored.",
    ),
)

FP_RATING = Score(
    name="fp_rating",
    title="FP rating",
    source="Pervan and Filipović 2010",
    evidence=f"{REGIONAL_ONLY}; no cut-off is known",
    constant=-1.0937,
    terms=terms(
        (2.0956, "equity_to_assets"),
        (
            -0.005,
            "total_liabilities / (net_income + retained_earnings + depreciation)",
            "debt factor",
        ),
        (0.6220, "revenue_to_assets"),
        (-0.000005, "receivable_days"),
        (
            0.1116,
            "(ebitda - (working_capital - previous(working_capital))) / total_revenue",
            "cash flow margin",
        ),
    ),
    notes=("It needs last year's statement.",),
)

CORIC = Score(
    name="coric",
    title="Ćorić's logit for Croatian trade SMEs",
    source="Ćorić 2024",
    evidence=REGIONAL_ONLY,
    constant=1.102,
    terms=terms(
        # The test of equity applies the rule to a ready-made ROE column too.
        (-0.015, "where(positive(equity_to_assets), 100 * return_on_equity, 0)", "ROE %"),
        (-0.056, "100 * return_on_assets", "ROA %"),
        (0.031, "100 * ebitda_margin", "EBITDA margin %"),
        (0.014, "100 * ebit_margin", "EBIT margin %"),
        (0.010, "receivable_days"),
        (-0.251, "current_ratio"),
        (-0.031, "100 * equity_to_assets", "equity ratio %"),
    ),
    rule=">=",
    cutoff=0.5,
    cutoff_on_probability=True,
    link="logit",
    notes=(
        "It was fitted on a half-failed sample, so its probabilities are far above a population's.",
    ),
    misprints=(
        "The source prints -0.251 for the current ratio, but its odds ratio of 0.749 implies -0.289.",
    ),
    choices=("The printed weight -0.251 is kept.", "Margins are taken over sales.", EQUITY_RULE),
)

SCORES = (BEX, RAPO, KRALICEK_DF, KRALICEK_QUICKTEST, IN99, IN05, FP_RATING, CORIC)
