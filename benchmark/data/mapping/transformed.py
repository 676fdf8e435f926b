"""Figures that were standardised, rescaled or turned into changes, and so fit no formula."""

from benchmark.arrays import Floats
from benchmark.data.mapping.draft import Draft
from benchmark.errors import listed
from benchmark.statements.evidence import known, negative_share, typical_size
from benchmark.statements.vocabulary import RATIOS, Size

_ENOUGH_FIRMS = 20
_MOST_NEGATIVE = 0.1
_AMOUNTS_NEVER_NEGATIVE = ("total_assets", "current_assets")
_RATIOS_NEVER_NEGATIVE = ("current_ratio", "liabilities_to_assets", "sales_to_assets")
_RETURN_THAT_NO_SAMPLE_HAS = 0.4


def refuse_transformed_figures(draft: Draft) -> None:
    """One such column spoils the others of its kind, since they went through the same treatment."""
    amounts = [name for name in draft.entries if name not in RATIOS]
    for names in (amounts, draft.ratios):
        for name in names:
            entry = draft.entries[name]
            if sign := _sign_of_treatment(name, entry.values):
                _refuse_all(draft, names, f"{entry.title} {sign}")
                break


def _sign_of_treatment(name: str, values: Floats) -> str | None:
    present = known(values)
    if len(present) < _ENOUGH_FIRMS:
        return None
    never_negative = name in (*_AMOUNTS_NEVER_NEGATIVE, *_RATIOS_NEVER_NEGATIVE)
    if never_negative and negative_share(present) > _MOST_NEGATIVE:
        return "is often negative, so the columns seem to hold changes or standardised values"
    is_return = name in RATIOS and RATIOS[name].size is Size.RETURN
    if (is_return or name == "total_assets") and _is_rescaled(present):
        return "lies between 0 and 1, so the columns seem to have been rescaled"
    return None


def _is_rescaled(values: Floats) -> bool:
    if values.min() < 0 or values.max() > 1:
        return False
    fills_the_range = values.min() == 0 and values.max() == 1
    return bool(fills_the_range or typical_size(values) > _RETURN_THAT_NO_SAMPLE_HAS)


def _refuse_all(draft: Draft, names: list[str], sign: str) -> None:
    titles = [draft.entries.pop(name).title for name in names]
    sentence = (
        f"{sign}. The published scores need the raw figures, and do not use {listed(titles)}."
    )
    draft.refusals.update(dict.fromkeys(names, sentence))
