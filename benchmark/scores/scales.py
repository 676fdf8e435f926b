"""Grades for a probability of insolvency."""

from collections.abc import Mapping

from benchmark.scores.zones import Rule, Zone

# FINA's BONPLUS scale: each grade's highest probability of default.
# Its grades D1 to D3 are states, not predictions.
BONPLUS = {
    "A1": 0.0009,
    "A2": 0.0019,
    "A3": 0.0031,
    "B1": 0.0051,
    "B2": 0.0082,
    "B3": 0.0133,
    "B4": 0.0214,
    "B5": 0.0346,
    "B6": 0.0559,
    "C1": 0.0904,
    "C2": 0.1460,
    "C3": 1.0,
}


def grade_zones(highest_probability: Mapping[str, float]) -> tuple[Zone, ...]:
    """The grades as zones, from the best to the worst."""
    zones = [Zone(grade, Rule.AT_MOST, upper) for grade, upper in highest_probability.items()]
    return tuple(sorted(zones, key=lambda zone: zone.upper))
