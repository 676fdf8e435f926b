"""Every score written straight in NumPy: the benchmark's peer, and the tests' independent reference."""

from types import SimpleNamespace

import numpy as np


def bare_scores(
    items: dict[str, np.ndarray], previous: np.ndarray, usd: float, prices: float
) -> dict[str, np.ndarray]:
    """`previous` is each row's position a year earlier, or -1. Zero denominators are left to give infinities."""
    s = SimpleNamespace(**items)
    ta, tl, ca, cl, e = (
        s.total_assets,
        s.total_liabilities,
        s.current_assets,
        s.current_liabilities,
        s.equity,
    )
    ni, ebit, ebt, dep, sales = s.net_income, s.ebit, s.pretax_profit, s.depreciation, s.sales
    wc, positive_e = ca - cl, np.where(e > 0, e, np.nan)
    wc_ta, re_ta, ebit_ta, s_ta, ni_ta, tl_ta = (
        x / ta for x in (wc, s.retained_earnings, ebit, sales, ni, tl)
    )
    e_tl, e_ta, current, cash_flow, ebitda = e / tl, e / ta, ca / cl, (ni + dep) / tl, ebit + dep
    last_ni, last_wc = (np.where(previous >= 0, x[previous], np.nan) for x in (ni, wc))
    days, cover, flow = 365 * s.receivables / sales, ebit / s.interest_expense, ebt + dep
    years, margin, earned = (
        (tl - s.cash) / flow,
        flow / s.operating_revenue,
        (ebt + s.interest_expense) / ta,
    )
    general = 6.56 * wc_ta + 3.26 * re_ta + 6.72 * ebit_ta + 1.05 * e_tl
    return {
        "altman_z": 1.2 * wc_ta + 1.4 * re_ta + 3.3 * ebit_ta + 0.6 * s.market_equity / tl + s_ta,
        "altman_z_private": 0.717 * wc_ta + 0.847 * re_ta + 3.107 * ebit_ta + 0.42 * e_tl + 0.998 * s_ta,
        "altman_z_general": general,
        "altman_em": general + 3.25,
        "zmijewski": -4.336 - 4.513 * ni_ta + 5.679 * tl_ta + 0.004 * current,
        "springate": 1.03 * wc_ta + 3.07 * ebit_ta + 0.66 * ebt / cl + 0.4 * s_ta,
        "fulmer": 5.528 * re_ta + 0.212 * s_ta + 0.073 * ebt / positive_e + 1.27 * cash_flow - 0.12 * tl_ta
        + 2.335 * cl / ta + 0.575 * np.log10((ta - s.intangible_assets) * usd) + 1.083 * wc / tl
        + 0.894 * np.log10(cover) - 6.075,
        "ohlson": -1.32 - 0.407 * np.log(ta * usd / prices) + 6.03 * tl_ta - 1.43 * wc_ta + 0.0757 * cl / ca
        - 1.72 * (tl > ta) - 2.37 * ni_ta - 1.83 * cash_flow + 0.285 * ((ni < 0) & (last_ni < 0))
        - 0.521 * (ni - last_ni) / (np.abs(ni) + np.abs(last_ni)),
        "chesser": -2.0434 - 5.24 * s.cash / ta + 0.0053 * sales / s.cash - 6.6507 * ebt / ta + 4.4009 * tl_ta
        - 0.0791 * s.fixed_assets / positive_e - 0.102 * wc / sales,
        "beaver": cash_flow,
        "taffler": 3.2 + 12.18 * ebt / cl + 2.5 * ca / tl - 10.68 * cl / ta
        + 0.029 * 365 * (ca - s.inventory - cl) / (sales - ebt - dep),
        "grover": 1.65 * wc_ta + 3.404 * ebit_ta - 0.016 * ni_ta + 0.057,
        "bex": 0.388 * ebit_ta + 0.579 * np.where(e > 0, ni / (e * 0.04), 0) + 0.153 * wc_ta + 0.316 * 5 * cash_flow,
        "rapo": 0.6807224214 - 0.5140311245 * current + 0.5076282824 * (ca - s.inventory) / cl
        - 1.5606778219 * s.cash / cl - 0.0311735833 * ebt / (tl + s.provisions)
        - 1.7373526565 * s.operating_revenue / s.operating_expenses,
        "kralicek_df": 1.5 * ebitda / tl + 0.08 * ta / tl + 10 * ebit_ta + 5 * ebit / s.total_revenue
        + 0.3 * s.inventory / s.total_revenue + 0.1 * s.operating_revenue / ta,
        "kralicek_quicktest": (
            np.select([e_ta > 0.3, e_ta > 0.2, e_ta > 0.1, e_ta >= 0], [1, 2, 3, 4], 5)
            + np.select([flow <= 0, years < 3, years < 5, years < 12, years <= 30], [5, 1, 2, 3, 4], 5)
            + np.select([earned > 0.15, earned > 0.12, earned > 0.08, earned >= 0], [1, 2, 3, 4], 5)
            + np.select([margin > 0.1, margin > 0.08, margin > 0.05, margin >= 0], [1, 2, 3, 4], 5)
        ) / 4,
        "in99": -0.017 * ta / tl + 4.573 * ebit_ta + 0.481 * s.operating_revenue / ta + 0.015 * current,
        "in05": 0.13 * ta / tl + 0.04 * np.minimum(cover, 9) + 3.97 * ebit_ta + 0.21 * s.total_revenue / ta
        + 0.09 * current,
        "fp_rating": -1.0937 + 2.0956 * e_ta - 0.005 * tl / (ni + s.retained_earnings + dep)
        + 0.622 * s.total_revenue / ta - 0.000005 * days + 0.1116 * (ebitda - (wc - last_wc)) / s.total_revenue,
        "coric": 1.102 - 1.5 * ni / positive_e - 5.6 * ni_ta + 3.1 * ebitda / sales + 1.4 * ebit / sales + 0.01 * days
        - 0.251 * current - 3.1 * e_ta,
    }  # fmt: skip
