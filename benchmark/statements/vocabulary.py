"""Line items and ratios, and the ways each can be had from others."""

from dataclasses import dataclass

ITEMS = (
    "total_assets", "current_assets", "fixed_assets", "intangible_assets", "inventory", "receivables", "cash",
    "total_liabilities", "current_liabilities", "long_term_liabilities", "provisions", "equity", "retained_earnings",
    "market_equity", "working_capital", "sales", "operating_revenue", "total_revenue", "operating_expenses",
    "cost_of_sales", "ebitda", "ebit", "pretax_profit", "net_income", "interest_expense", "depreciation",
)  # fmt: skip

REVENUES = ("sales", "operating_revenue", "total_revenue")

# Declared by the user, never found in a statement.
MONEY = ("usd_per_unit", "price_index")

IDENTITIES: dict[str, tuple[str, ...]] = {
    "total_assets": ("current_assets + fixed_assets", "total_liabilities + equity"),
    "current_assets": ("working_capital + current_liabilities", "total_assets - fixed_assets"),
    "fixed_assets": ("total_assets - current_assets",),
    "total_liabilities": ("current_liabilities + long_term_liabilities", "total_assets - equity"),
    "current_liabilities": (
        "current_assets - working_capital",
        "total_liabilities - long_term_liabilities",
    ),
    "long_term_liabilities": ("total_liabilities - current_liabilities",),
    "equity": ("total_assets - total_liabilities",),
    "working_capital": ("current_assets - current_liabilities",),
    "ebitda": ("ebit + depreciation",),
    "ebit": ("pretax_profit + interest_expense", "ebitda - depreciation"),
    "pretax_profit": ("ebit - interest_expense",),
    "depreciation": ("ebitda - ebit",),
}

# Not equal, only near: every output names the ones in use. Book equity never stands in for market value,
# since that is what separates Z from Z'.
STAND_INS: dict[str, tuple[str, ...]] = {
    "sales": ("operating_revenue", "total_revenue"),
    "operating_revenue": ("sales", "total_revenue"),
    "total_revenue": ("operating_revenue", "sales"),
    "provisions": ("0",),
    "intangible_assets": ("0",),
}


@dataclass(frozen=True)
class Ratio:
    definition: str
    # The standard ratios, which learners get by default, have a group.
    group: str | None = None
    # Equal to the definition, for tables that hold ratios and no amounts.
    equivalents: tuple[str, ...] = ()
    # Normally within -1 and 1, so much larger values are probably percents.
    fraction: bool = False


PROFITABILITY, ACTIVITY, LEVERAGE, LIQUIDITY = GROUPS = (
    "profitability",
    "activity",
    "leverage",
    "liquidity",
)

# Ratios over equity are undefined unless it is positive: a loss over negative equity would look like a return.
RATIOS: dict[str, Ratio] = {
    "return_on_assets": Ratio("net_income / total_assets", PROFITABILITY, fraction=True),
    "return_on_equity": Ratio(
        "net_income / positive(equity)",
        PROFITABILITY,
        ("return_on_assets / positive(equity_to_assets)",),
        fraction=True,
    ),
    "ebit_to_assets": Ratio("ebit / total_assets", PROFITABILITY, fraction=True),
    "ebitda_to_assets": Ratio("ebitda / total_assets", PROFITABILITY, fraction=True),
    "retained_earnings_to_assets": Ratio(
        "retained_earnings / total_assets", PROFITABILITY, fraction=True
    ),
    "net_margin": Ratio("net_income / sales", PROFITABILITY, fraction=True),
    "ebit_margin": Ratio("ebit / sales", PROFITABILITY, fraction=True),
    "ebitda_margin": Ratio("ebitda / sales", PROFITABILITY, fraction=True),
    "revenue_to_expenses": Ratio("operating_revenue / operating_expenses", PROFITABILITY),
    "sales_to_assets": Ratio("sales / total_assets", ACTIVITY),
    "receivable_days": Ratio("365 * receivables / sales", ACTIVITY),
    "inventory_to_revenue": Ratio("inventory / total_revenue", ACTIVITY, fraction=True),
    "working_capital_to_sales": Ratio("working_capital / sales", ACTIVITY),
    "liabilities_to_assets": Ratio(
        "total_liabilities / total_assets", LEVERAGE, ("1 / assets_to_liabilities",), fraction=True
    ),
    "equity_to_assets": Ratio(
        "equity / total_assets", LEVERAGE, ("1 - liabilities_to_assets",), fraction=True
    ),
    "current_liabilities_to_assets": Ratio(
        "current_liabilities / total_assets", LEVERAGE, fraction=True
    ),
    "market_equity_to_liabilities": Ratio("market_equity / total_liabilities", LEVERAGE),
    "cash_flow_to_liabilities": Ratio("(net_income + depreciation) / total_liabilities", LEVERAGE),
    "interest_cover": Ratio("ebit / interest_expense", LEVERAGE),
    "current_ratio": Ratio("current_assets / current_liabilities", LIQUIDITY),
    "quick_ratio": Ratio("(current_assets - inventory) / current_liabilities", LIQUIDITY),
    "cash_ratio": Ratio("cash / current_liabilities", LIQUIDITY),
    "cash_to_assets": Ratio("cash / total_assets", LIQUIDITY, fraction=True),
    "working_capital_to_assets": Ratio("working_capital / total_assets", LIQUIDITY, fraction=True),
    "equity_to_liabilities": Ratio(
        "equity / total_liabilities", None, ("equity_to_assets / liabilities_to_assets",)
    ),
    "assets_to_liabilities": Ratio(
        "total_assets / total_liabilities", None, ("1 / liabilities_to_assets",)
    ),
    "ebit_to_liabilities": Ratio(
        "ebit / total_liabilities", None, ("ebit_to_assets / liabilities_to_assets",)
    ),
    "ebitda_to_liabilities": Ratio(
        "(ebit + depreciation) / total_liabilities", None, ("ebitda / total_liabilities",)
    ),
    "ebitda_interest_cover": Ratio("ebitda / interest_expense"),
    # The cap exists for firms with next to no interest, so a profitable firm with none gets the cap.
    "capped_interest_cover": Ratio(
        "where((interest_expense == 0) * (ebit > 0), 9, min(interest_cover, 9))",
        None,
        ("min(interest_cover, 9)",),
    ),
    "ebit_to_revenue": Ratio("ebit / total_revenue", fraction=True),
    "revenue_to_assets": Ratio("total_revenue / total_assets"),
    "operating_revenue_to_assets": Ratio("operating_revenue / total_assets"),
    "sales_to_cash": Ratio("sales / cash"),
    "pretax_profit_to_assets": Ratio("pretax_profit / total_assets", fraction=True),
    "pretax_return_on_equity": Ratio("pretax_profit / positive(equity)", fraction=True),
    "pretax_profit_to_current_liabilities": Ratio("pretax_profit / current_liabilities"),
    "pretax_profit_to_obligations": Ratio("pretax_profit / (total_liabilities + provisions)"),
    "pretax_cash_flow_margin": Ratio(
        "(pretax_profit + depreciation) / operating_revenue", fraction=True
    ),
    "return_before_interest": Ratio(
        "(pretax_profit + interest_expense) / total_assets", fraction=True
    ),
    "debt_repayment_years": Ratio(
        "(total_liabilities - cash) / positive(pretax_profit + depreciation)"
    ),
    "working_capital_to_liabilities": Ratio("working_capital / total_liabilities"),
    "current_assets_to_liabilities": Ratio("current_assets / total_liabilities"),
    "current_liabilities_to_current_assets": Ratio(
        "current_liabilities / current_assets", None, ("1 / current_ratio",)
    ),
    "current_liabilities_to_equity": Ratio("current_liabilities / positive(equity)"),
    "fixed_assets_to_equity": Ratio("fixed_assets / positive(equity)"),
    "no_credit_days": Ratio(
        "365 * (current_assets - inventory - current_liabilities) / (sales - pretax_profit - depreciation)"
    ),
}

VOCABULARY = (*ITEMS, *RATIOS, *MONEY)
