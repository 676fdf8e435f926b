"""Ratios that a file gives in percent, turned into fractions."""

from benchmark.data.mapping.draft import Draft
from benchmark.statements.evidence import ratios_in_percent, typical_size
from benchmark.statements.units import split_unit


def turn_percents_into_fractions(draft: Draft) -> None:
    values = {}
    marked = []
    for name in draft.ratios:
        entry = draft.entries[name]
        values[name] = entry.values
        _, unit = split_unit(entry.columns[0])
        if unit.percent:
            marked.append(name)
    for name in ratios_in_percent(values, marked):
        reason = f"the values look like percents: a typical one is {typical_size(values[name]):.3g}"
        draft.entries[name] = draft.entries[name].changed("it / 100", reason)
