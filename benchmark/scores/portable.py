"""`portable`: our own fixed model. experiments/portable derives its table."""

from benchmark.scores.score_record import Score, Term
from benchmark.scores.zones import Rule

# Pairs of a ratio's value and its points.
_CURVES = {
    "return_on_assets": (
        (-0.5, 1.08), (-0.2, 1.08), (-0.1, 0.76), (-0.05, 0.5), (0, -0.24),
        (0.02, -0.79), (0.05, -0.98), (0.1, -0.99), (0.2, -0.99),
    ),
    "liabilities_to_assets": (
        (0.2, -0.68), (0.4, -0.33), (0.6, -0.28), (0.7, 0.0), (0.8, 0.11),
        (0.9, 0.25), (1, 0.44), (1.2, 0.64), (1.5, 0.64),
    ),
    "current_ratio": (
        (0.25, 0.85), (0.5, 0.44), (0.75, 0.36), (1, 0.19), (1.25, -0.16),
        (1.5, -0.24), (2, -0.28), (3, -0.55), (5, -0.85),
    ),
}  # fmt: skip

PORTABLE = Score(
    name="portable",
    short_title="portable model",
    title="insolbench's portable model",
    source=(
        "insolbench, fitted to the American firms of Lombardo et al. 2022, the Polish firms of "
        "Zięba, Tomczak and Tomczak 2016, and the Slovak firms of Drotár, Gnip, Zoričak and Gazda "
        "2019"
    ),
    evidence="It is this project's own model, and has not been reviewed by others",
    terms=tuple(Term(1.0, ratio, curve=curve) for ratio, curve in _CURVES.items()),
    rule=Rule.ABOVE,
    cutoff=0.0,
    fitted_to=("american", "polish"),
    notes=(
        "All three data sets are under CC BY 4.0. Do not test the model on any of them.",
        "Each country, and each outcome in it, had the same weight. So a total above 0 means "
        "that a firm looks more like those that failed within a year than like the others.",
        "It does not mean that failure is likely, and the model gives no probability.",
    ),
)
