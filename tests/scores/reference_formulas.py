"""Every score as its sources print it, written straight in NumPy and apart from the package.

The contract tests hold each score of the catalogue to its entry here, and the speed benchmark
times the package against `bare_scores`. A zero denominator is left to give an infinity.
"""

from collections.abc import Callable
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np


@dataclass(frozen=True)
class Reference:
    """What the sources say of one score."""

    formula: Callable
    # A firm is insolvent if its raw value compares so with the cut-off.
    insolvent_if: str | None = None
    cutoff: float | None = None
    # Values at the edges of the published zones, each with its zone.
    zones: dict | None = None


REFERENCES = {}


def reference(insolvent_if=None, cutoff=None, zones=None):
    """Register a formula under its function's name."""

    def register(formula):
        REFERENCES[formula.__name__] = Reference(formula, insolvent_if, cutoff, zones)
        return formula

    return register


class Firms(SimpleNamespace):
    """The items, and what several formulas share, so that the benchmark computes it only once."""

    def __init__(self, items, previous_row, usd_per_unit, price_index):
        super().__init__(**items)
        self.previous_row = previous_row
        self.usd_per_unit = usd_per_unit
        self.price_index = price_index

        self.working_capital = self.current_assets - self.current_liabilities
        self.positive_equity = np.where(self.equity > 0, self.equity, np.nan)
        self.ebitda = self.ebit + self.depreciation
        self.working_capital_to_assets = self.working_capital / self.total_assets
        self.retained_earnings_to_assets = self.retained_earnings / self.total_assets
        self.ebit_to_assets = self.ebit / self.total_assets
        self.sales_to_assets = self.sales / self.total_assets
        self.return_on_assets = self.net_income / self.total_assets
        self.liabilities_to_assets = self.total_liabilities / self.total_assets
        self.equity_to_assets = self.equity / self.total_assets
        self.equity_to_liabilities = self.equity / self.total_liabilities
        self.current_ratio = self.current_assets / self.current_liabilities
        self.cash_flow_to_debt = (self.net_income + self.depreciation) / self.total_liabilities
        self.receivable_days = 365 * self.receivables / self.sales
        self.interest_cover = self.ebit / self.interest_expense
        self.z_double_prime = (
            6.56 * self.working_capital_to_assets
            + 3.26 * self.retained_earnings_to_assets
            + 6.72 * self.ebit_to_assets
            + 1.05 * self.equity_to_liabilities
        )

    def last_year(self, values):
        return np.where(self.previous_row >= 0, values[self.previous_row], np.nan)


def with_every_input(panel):
    """The synthetic panel's amounts, and made-up values for whatever else a score needs."""
    returns = np.tanh(panel["net_income"] / panel["total_assets"])
    volatility = 0.4 - returns / 4
    long_term_liabilities = panel["total_liabilities"] - panel["current_liabilities"]
    return panel.select_dtypes(float).assign(
        market_equity=panel["equity"].clip(1),
        intangible_assets=panel["fixed_assets"] / 9,
        provisions=panel["cash"] / 7,
        cost_of_sales=panel["operating_expenses"] * 0.8,
        profit_on_sales=panel["sales"] - panel["operating_expenses"],
        short_term_debt=panel["current_liabilities"] / 2,
        long_term_liabilities=long_term_liabilities,
        long_term_debt=long_term_liabilities * 0.9,
        whole_market_equity=panel["total_assets"].sum(),
        stock_return=returns,
        excess_return=returns - 0.05,
        equity_volatility=volatility,
        residual_volatility=volatility / 4,
    )


def bare_scores(items, previous_row, usd_per_unit, price_index):
    """Every score by name. `previous_row` is each row's position a year earlier, or -1."""
    firms = Firms(items, previous_row, usd_per_unit, price_index)
    return {name: each.formula(firms) for name, each in REFERENCES.items()}


@reference("<", 1.81, {1.809: "distress", 1.81: "grey", 2.99: "grey", 2.991: "safe"})
def altman_z(firms):
    return (
        1.2 * firms.working_capital_to_assets
        + 1.4 * firms.retained_earnings_to_assets
        + 3.3 * firms.ebit_to_assets
        + 0.6 * firms.market_equity / firms.total_liabilities
        + firms.sales_to_assets
    )


@reference("<", 1.23, {1.229: "distress", 1.23: "grey", 2.9: "grey", 2.901: "safe"})
def altman_z_private(firms):
    return (
        0.717 * firms.working_capital_to_assets
        + 0.847 * firms.retained_earnings_to_assets
        + 3.107 * firms.ebit_to_assets
        + 0.42 * firms.equity_to_liabilities
        + 0.998 * firms.sales_to_assets
    )


@reference("<", 1.1, {1.099: "distress", 1.1: "grey", 2.6: "grey", 2.601: "safe"})
def altman_z_general(firms):
    return firms.z_double_prime


@reference("<", 4.35, {4.349: "distress", 4.35: "grey", 5.85: "grey", 5.851: "safe"})
def altman_em(firms):
    return firms.z_double_prime + 3.25


@reference(">=", 0)
def zmijewski(firms):
    return (
        -4.336
        - 4.513 * firms.return_on_assets
        + 5.679 * firms.liabilities_to_assets
        + 0.004 * firms.current_ratio
    )


@reference("<", 0.862)
def springate(firms):
    return (
        1.03 * firms.working_capital_to_assets
        + 3.07 * firms.ebit_to_assets
        + 0.66 * firms.pretax_profit / firms.current_liabilities
        + 0.4 * firms.sales_to_assets
    )


@reference("<", 0)
def fulmer(firms):
    tangible_assets = firms.total_assets - firms.intangible_assets
    return (
        5.528 * firms.retained_earnings_to_assets
        + 0.212 * firms.sales_to_assets
        + 0.073 * firms.pretax_profit / firms.positive_equity
        + 1.27 * firms.cash_flow_to_debt
        - 0.12 * firms.liabilities_to_assets
        + 2.335 * firms.current_liabilities / firms.total_assets
        + 0.575 * np.log10(tangible_assets * firms.usd_per_unit)
        + 1.083 * firms.working_capital / firms.total_liabilities
        + 0.894 * np.log10(firms.interest_cover)
        - 6.075
    )


@reference(">", np.log(0.038 / 0.962))
def ohlson(firms):
    income = firms.net_income
    last_income = firms.last_year(income)
    return (
        -1.32
        - 0.407 * np.log(firms.total_assets * firms.usd_per_unit / firms.price_index)
        + 6.03 * firms.liabilities_to_assets
        - 1.43 * firms.working_capital_to_assets
        + 0.0757 * firms.current_liabilities / firms.current_assets
        - 1.72 * (firms.total_liabilities > firms.total_assets)
        - 2.37 * firms.return_on_assets
        - 1.83 * firms.cash_flow_to_debt
        + 0.285 * ((income < 0) & (last_income < 0))
        - 0.521 * (income - last_income) / (np.abs(income) + np.abs(last_income))
    )


@reference(">=", 0)
def chesser(firms):
    return (
        -2.0434
        - 5.24 * firms.cash / firms.total_assets
        + 0.0053 * firms.sales / firms.cash
        - 6.6507 * firms.pretax_profit / firms.total_assets
        + 4.4009 * firms.liabilities_to_assets
        - 0.0791 * firms.fixed_assets / firms.positive_equity
        - 0.102 * firms.working_capital / firms.sales
    )


@reference()
def beaver(firms):
    return firms.cash_flow_to_debt


@reference("<", 0)
def taffler(firms):
    quick_surplus = firms.current_assets - firms.inventory - firms.current_liabilities
    yearly_expenses = firms.sales - firms.pretax_profit - firms.depreciation
    return (
        3.2
        + 12.18 * firms.pretax_profit / firms.current_liabilities
        + 2.5 * firms.current_assets / firms.total_liabilities
        - 10.68 * firms.current_liabilities / firms.total_assets
        + 0.029 * 365 * quick_surplus / yearly_expenses
    )


@reference("<=", -0.02, {-0.02: "distress", -0.019: "grey", 0.01: "grey", 0.011: "safe"})
def grover(firms):
    return (
        1.65 * firms.working_capital_to_assets
        + 3.404 * firms.ebit_to_assets
        - 0.016 * firms.return_on_assets
        + 0.057
    )


BEX_ZONES = {
    -0.01: "poor",
    0: "borderline",
    1: "borderline",
    2: "good",
    4: "very good",
    6: "excellent",
    6.01: "world-class candidate",
}


@reference("<", 0, BEX_ZONES)
def bex(firms):
    value_creation = np.where(firms.equity > 0, firms.net_income / (firms.equity * 0.04), 0)
    return (
        0.388 * firms.ebit_to_assets
        + 0.579 * value_creation
        + 0.153 * firms.working_capital_to_assets
        + 0.316 * 5 * firms.cash_flow_to_debt
    )


@reference(">", np.log(0.216 / 0.784))
def rapo(firms):
    return (
        0.6807224214
        - 0.5140311245 * firms.current_ratio
        + 0.5076282824 * (firms.current_assets - firms.inventory) / firms.current_liabilities
        - 1.5606778219 * firms.cash / firms.current_liabilities
        - 0.0311735833 * firms.pretax_profit / (firms.total_liabilities + firms.provisions)
        - 1.7373526565 * firms.operating_revenue / firms.operating_expenses
    )


KRALICEK_ZONES = {
    -1: "severe insolvency",
    0: "moderate insolvency",
    0.3: "incipient insolvency",
    1: "poor",
    1.5: "medium",
    2.2: "good",
    3: "very good",
    3.01: "excellent",
}


@reference("<=", 0.3, KRALICEK_ZONES)
def kralicek_df(firms):
    return (
        1.5 * firms.ebitda / firms.total_liabilities
        + 0.08 * firms.total_assets / firms.total_liabilities
        + 10 * firms.ebit_to_assets
        + 5 * firms.ebit / firms.total_revenue
        + 0.3 * firms.inventory / firms.total_revenue
        + 0.1 * firms.operating_revenue / firms.total_assets
    )


def quicktest_grade(ratio, very_good, good, medium):
    bands = [ratio > very_good, ratio > good, ratio > medium, ratio >= 0]
    return np.select(bands, [1, 2, 3, 4], 5)


@reference()
def kralicek_quicktest(firms):
    cash_flow = firms.pretax_profit + firms.depreciation
    years = (firms.total_liabilities - firms.cash) / cash_flow
    repayment_bands = [cash_flow <= 0, years < 3, years < 5, years < 12, years <= 30]
    return_before_interest = (firms.pretax_profit + firms.interest_expense) / firms.total_assets
    return (
        quicktest_grade(firms.equity_to_assets, 0.3, 0.2, 0.1)
        + np.select(repayment_bands, [5, 1, 2, 3, 4], 5)
        + quicktest_grade(return_before_interest, 0.15, 0.12, 0.08)
        + quicktest_grade(cash_flow / firms.operating_revenue, 0.1, 0.08, 0.05)
    ) / 4


@reference("<", 0.684, {0.683: "distress", 0.684: "grey", 2.07: "grey", 2.071: "safe"})
def in99(firms):
    return (
        -0.017 * firms.total_assets / firms.total_liabilities
        + 4.573 * firms.ebit_to_assets
        + 0.481 * firms.operating_revenue / firms.total_assets
        + 0.015 * firms.current_ratio
    )


@reference("<", 0.9, {0.899: "distress", 0.9: "grey", 1.6: "grey", 1.601: "safe"})
def in05(firms):
    return (
        0.13 * firms.total_assets / firms.total_liabilities
        + 0.04 * np.minimum(firms.interest_cover, 9)
        + 3.97 * firms.ebit_to_assets
        + 0.21 * firms.total_revenue / firms.total_assets
        + 0.09 * firms.current_ratio
    )


@reference()
def fp_rating(firms):
    own_funds = firms.net_income + firms.retained_earnings + firms.depreciation
    working_capital_growth = firms.working_capital - firms.last_year(firms.working_capital)
    return (
        -1.0937
        + 2.0956 * firms.equity_to_assets
        - 0.005 * firms.total_liabilities / own_funds
        + 0.622 * firms.total_revenue / firms.total_assets
        - 0.000005 * firms.receivable_days
        + 0.1116 * (firms.ebitda - working_capital_growth) / firms.total_revenue
    )


@reference(">=", 0)
def coric(firms):
    return (
        1.102
        - 1.5 * firms.net_income / firms.positive_equity
        - 5.6 * firms.return_on_assets
        + 3.1 * firms.ebitda / firms.sales
        + 1.4 * firms.ebit / firms.sales
        + 0.01 * firms.receivable_days
        - 0.251 * firms.current_ratio
        - 3.1 * firms.equity_to_assets
    )


@reference("<", 0)
def poznan(firms):
    return (
        3.562 * firms.return_on_assets
        + 1.588 * (firms.current_assets - firms.inventory) / firms.current_liabilities
        + 4.288 * (firms.equity + firms.long_term_liabilities) / firms.total_assets
        + 6.719 * firms.profit_on_sales / firms.sales
        - 2.368
    )


@reference("<", -0.7, {-0.701: "distress", -0.7: "grey", 0.2: "grey", 0.201: "safe"})
def prusak(firms):
    return (
        1.4383 * firms.cash_flow_to_debt
        + 0.1878 * firms.operating_expenses / firms.current_liabilities
        + 5.0229 * firms.profit_on_sales / firms.total_assets
        - 1.8713
    )


@reference("<=", -0.3, {-0.3: "distress", -0.299: "grey", 0.1: "grey", 0.101: "safe"})
def holda(firms):
    return (
        0.605
        + 0.681 * firms.current_ratio
        - 1.96 * firms.liabilities_to_assets
        + 0.969 * firms.return_on_assets
        + 0.000672 * 360 * firms.current_liabilities / firms.cost_of_sales
        + 0.157 * firms.total_revenue / firms.total_assets
    )


@reference("<", 0.45)
def gajdka_stos(firms):
    return (
        0.7732059
        - 0.0856425 * firms.sales_to_assets
        + 0.0007747 * 365 * firms.current_liabilities / firms.cost_of_sales
        + 0.9220985 * firms.return_on_assets
        + 0.6535995 * firms.pretax_profit / firms.sales
        - 0.594687 * firms.liabilities_to_assets
    )


@reference("<=", 0, {0: "distress", 0.001: "weak", 1: "weak", 1.001: "safe"})
def maczynska(firms):
    return (
        1.5 * (firms.pretax_profit + firms.depreciation) / firms.total_liabilities
        + 0.08 * firms.total_assets / firms.total_liabilities
        + 10 * firms.pretax_profit / firms.total_assets
        + 5 * firms.pretax_profit / firms.sales
        + 0.3 * firms.inventory / firms.sales
        + 0.1 * firms.sales_to_assets
    )


@reference()
def shumway(firms):
    return (
        -13.303
        - 1.982 * firms.return_on_assets
        + 3.593 * firms.liabilities_to_assets
        - 0.467 * np.log(firms.market_equity / firms.whole_market_equity)
        - 1.809 * firms.excess_return
        + 5.791 * firms.residual_volatility
    )


@reference()
def distance_to_default(firms):
    debt = firms.short_term_debt + firms.long_term_debt / 2
    value = firms.market_equity + debt
    equity_share = firms.market_equity / value
    debt_volatility = 0.05 + firms.equity_volatility / 4
    volatility = equity_share * firms.equity_volatility + (1 - equity_share) * debt_volatility
    return (np.log(value / debt) + firms.stock_return - volatility**2 / 2) / volatility
