"""Rating scales."""

from collections.abc import Mapping

from benchmark.scores.record import Zone

# Altman and Hotchkiss (2006): the lower bound of each rating on the emerging-market score.
_EM_FLOORS = {
    "CCC-": 1.75, "CCC": 2.50, "CCC+": 3.20, "B-": 3.75, "B": 4.15, "B+": 4.50, "BB-": 4.75, "BB": 4.95, "BB+": 5.25,
    "BBB-": 5.65, "BBB": 5.85, "BBB+": 6.25, "A-": 6.40, "A": 6.65, "A+": 6.85, "AA-": 7.00, "AA": 7.30, "AA+": 7.60,
    "AAA": 8.15,
}  # fmt: skip
EM_RATINGS = (
    *(
        Zone(name, "<", upper)
        for name, upper in zip(["D", *_EM_FLOORS], _EM_FLOORS.values(), strict=False)
    ),
    Zone("AAA"),
)

# FINA's BONPLUS scale: each grade's highest probability of default. D1 to D3 are states, not predictions.
BONPLUS = {
    "A1": 0.0009, "A2": 0.0019, "A3": 0.0031, "B1": 0.0051, "B2": 0.0082, "B3": 0.0133, "B4": 0.0214, "B5": 0.0346,
    "B6": 0.0559, "C1": 0.0904, "C2": 0.1460, "C3": 1.0,
}  # fmt: skip


def grade_zones(highest_probability: Mapping[str, float]) -> tuple[Zone, ...]:
    return tuple(
        Zone(name, "<=", upper)
        for name, upper in sorted(highest_probability.items(), key=lambda g: g[1])
    )
