"""Models known only by their variables. They can be refitted, but not applied as published."""

from benchmark.scores.record import Score, Term


def _variables(name: str, source: str, ratios: tuple[str, ...], *choices: str) -> Score:
    return Score(
        name=name,
        title=f"Variables of {source}",
        source=source,
        evidence="only the variables are known",
        terms=tuple(Term(0.0, ratio) for ratio in ratios),
        has_weights=False,
        choices=choices,
    )


SCORES = (
    _variables(
        "altman_sabato",
        "Altman and Sabato 2007",
        (
            "ebitda_to_assets",
            "current_liabilities_to_equity",
            "retained_earnings_to_assets",
            "cash_to_assets",
            "ebitda_interest_cover",
        ),
        "Short-term debt is read as current liabilities.",
    ),
    _variables(
        "pervan",
        "Pervan et al. 2011",
        ("ebit_to_assets", "liabilities_to_assets", "current_ratio"),
        "Its liquidity ratio is read as the current ratio.",
    ),
    _variables(
        "kuvek",
        "Kuvek et al. 2023",
        ("working_capital_to_assets", "equity_to_assets", "ebit_margin"),
        "Operating margin is read as EBIT over sales.",
        "The source adds non-financial columns: name yours under `plus`.",
    ),
    _variables(
        "ivicic_cerovac",
        "Ivičić and Cerovac 2009",
        ("equity_to_assets", "ebit_to_liabilities"),
        "The source adds sector and size: name yours under `plus`, as in `plus: [sector, ln(total_assets)]`.",
    ),
)
