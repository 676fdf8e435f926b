"""Which way each ratio moves the risk of insolvency, other things being equal."""

import numpy as np

from benchmark.arrays import Floats
from benchmark.statements.statements import Statements
from benchmark.statements.vocabulary import RATIOS

# Turnover, stock and the like are in neither list: too much can be as bad as too little.
HIGHER_IS_SAFER = (
    "return_on_assets",
    "return_on_equity",
    "ebit_to_assets",
    "ebitda_to_assets",
    "retained_earnings_to_assets",
    "net_margin",
    "ebit_margin",
    "ebitda_margin",
    "revenue_to_expenses",
    "equity_to_assets",
    "market_equity_to_liabilities",
    "cash_flow_to_liabilities",
    "interest_cover",
    "current_ratio",
    "quick_ratio",
    "cash_ratio",
    "cash_to_assets",
    "working_capital_to_assets",
    "equity_to_liabilities",
    "assets_to_liabilities",
    "ebit_to_liabilities",
    "ebitda_to_liabilities",
    "ebitda_interest_cover",
    "capped_interest_cover",
    "ebit_to_revenue",
    "pretax_profit_to_assets",
    "pretax_return_on_equity",
    "pretax_profit_to_current_liabilities",
    "pretax_profit_to_obligations",
    "pretax_cash_flow_margin",
    "return_before_interest",
    "working_capital_to_liabilities",
    "current_assets_to_liabilities",
    "no_credit_days",
    "long_term_capital_to_assets",
    "profit_on_sales_margin",
    "profit_on_sales_to_assets",
    "pretax_margin",
    "pretax_cash_flow_to_liabilities",
    "stock_return",
    "excess_return",
)
HIGHER_IS_RISKIER = (
    "liabilities_to_assets",
    "current_liabilities_to_assets",
    "debt_repayment_years",
    "current_liabilities_to_current_assets",
    "current_liabilities_to_equity",
    "fixed_assets_to_equity",
    "equity_volatility",
    "residual_volatility",
)

# 1 if a higher value is riskier, and -1 if it is safer.
DIRECTIONS = dict.fromkeys(HIGHER_IS_SAFER, -1) | dict.fromkeys(HIGHER_IS_RISKIER, 1)


def ratios_of_columns(statements: Statements) -> dict[str, dict[str, int]]:
    """For each column that is mapped to ratios: 1 for those that rise with it, -1 if they fall.

    The mapping may be arithmetic over the one column, as `ROA / 100` or `1 - solvency` is.
    """
    found: dict[str, dict[str, int]] = {}
    for ratio in RATIOS:
        route = statements.route(ratio)
        if route is None or not route.given or len(route.columns) != 1:
            continue
        (column,) = route.columns
        if sign := sign_of_relation(statements.column_values(column), statements.values(ratio)):
            found.setdefault(column, {})[ratio] = sign
    return found


def sign_of_relation(first: Floats, second: Floats) -> int:
    """1 if the second only rises with the first, -1 if it only falls, and otherwise 0."""
    is_known = ~np.isnan(first) & ~np.isnan(second)
    in_order = second[is_known][np.argsort(first[is_known])]
    changes = np.diff(in_order)
    return int((changes > 0).any()) - int((changes < 0).any())
