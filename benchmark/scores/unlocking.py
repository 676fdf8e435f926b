"""What one more column would make computable."""

from benchmark.scores.applied import Applied
from benchmark.statements.vocabulary import ITEMS, MONEY


def one_more_column(scores: dict[str, Applied]) -> dict[str, list[str]]:
    """Each absent item that would complete some scores, directly or through an identity, the most useful first."""
    blocked = {name: applied for name, applied in scores.items() if applied.missing}
    if not blocked:
        return {}
    statements, unlocks = next(iter(blocked.values())).statements, {}
    for item in (item for item in (*ITEMS, *MONEY) if not statements.source(item)):
        richer = statements.supposing(item)
        if names := [
            name for name, applied in blocked.items() if not Applied(applied.score, richer).missing
        ]:
            unlocks[item] = names
    return dict(sorted(unlocks.items(), key=lambda pair: -len(pair[1])))
