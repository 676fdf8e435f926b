"""Ratios that a file gives in percent, turned into fractions."""

from benchmark.data.mapping.draft import Draft
from benchmark.statements.evidence import ratios_in_percent, typical_size
from benchmark.statements.units import split_unit
from benchmark.statements.vocabulary import RATIOS


def turn_percents_into_fractions(draft: Draft) -> None:
    ratios = {name: entry for name, entry in draft.entries.items() if name in RATIOS}
    marked = [name for name, entry in ratios.items() if split_unit(entry.columns[0])[1].percent]
    values = {name: entry.values for name, entry in ratios.items()}
    for name in ratios_in_percent(values, marked):
        reason = f"the values look like percents: a typical one is {typical_size(values[name]):.3g}"
        draft.entries[name] = ratios[name].changed("it / 100", reason)
