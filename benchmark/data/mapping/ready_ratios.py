"""Ratios that a file gives ready-made, beside the items that they are made from."""

import numpy as np

from benchmark.data.mapping.draft import Draft
from benchmark.errors import counted
from benchmark.statements.evidence import are_close
from benchmark.statements.statements import Statements
from benchmark.statements.vocabulary import ITEMS


def prefer_items_to_ready_ratios(draft: Draft, n_rows: int) -> None:
    """A ready ratio may be rounded, defined in another way, or 0 where its items are missing."""
    items = [name for name in draft.entries if name in ITEMS]
    statements = Statements(items, lambda name: draft.entries[name].values, n_rows)
    for name in draft.ratios:
        route = statements.route(name)
        if route is None or route.stand_ins:
            continue
        # Assets less liabilities is only an estimate of equity, where the ratio has the real thing.
        if any(step.name == "equity" and not step.given for step in route.walk()):
            continue
        ready = draft.entries[name].values
        computed = statements.values(name)
        has_ready = ~np.isnan(ready)
        if np.isnan(computed[has_ready]).mean() > 0.5:
            continue
        placeholder = (ready == 0) & np.isnan(computed)
        conflicting = ~np.isnan(ready + computed) & ~are_close(ready, computed)
        if differing := int(np.sum(placeholder | conflicting)):
            rows = counted(differing, "row")
            draft.refuse(name, f"it differs in {rows} from what the items give, so they are used")
