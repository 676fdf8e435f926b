"""The items and ratios: a row of drop-downs for each."""

import math
from contextlib import suppress
from dataclasses import dataclass

from benchmark.app.forms.fields import Fields
from benchmark.config.editing import Content, remove_key, set_key
from benchmark.data.mapping.simple_form import SimpleForm, simple_form_of
from benchmark.data.options import Data
from benchmark.data.panel import Panel
from benchmark.errors import InputError
from benchmark.statements.headers import Headers
from benchmark.statements.vocabulary import ITEMS, RATIOS, VOCABULARY

# The drop-down's value for arithmetic that it cannot express. No header starts with a space.
AS_WRITTEN = " as written"
_FACTORS = {
    1.0: "As it is",
    1e3: "× 1,000",
    1e6: "× 1,000,000",
    1e-3: "÷ 1,000",
    1e-6: "÷ 1,000,000",
    1e-2: "÷ 100 (it is in percent)",
}


@dataclass(frozen=True)
class ItemRow:
    """How one item or ratio is had. With neither a form nor a formula, no column gives it."""

    name: str
    form: SimpleForm | None = None
    # Arithmetic that the drop-downs cannot express.
    formula: str | None = None

    @property
    def choice(self) -> str:
        """The value of the first drop-down."""
        if self.form:
            return self.form.column
        return AS_WRITTEN if self.formula else ""

    @property
    def is_adjusted(self) -> bool:
        return self.form is not None and self.form != SimpleForm(self.form.column)

    @property
    def factor(self) -> str:
        return repr(self.form.factor if self.form else 1.0)

    @property
    def factors(self) -> dict[str, str]:
        """The usual factors and its own, each with its title."""
        factors = {repr(factor): title for factor, title in _FACTORS.items()}
        factors.setdefault(self.factor, f"× {float(self.factor):g}")
        return factors

    @property
    def text(self) -> str | None:
        """Its value under `data.columns`."""
        return self.form.text if self.form else self.formula

    def is_entry(self, text: str, headers: Headers) -> bool:
        """Whether this row says what that entry of `data.columns` does."""
        if self.form:
            return self.form == simple_form_of(text, headers)
        return self.formula == text

    def as_posted(self, fields: Fields) -> "ItemRow":
        column = fields.text(f"{self.name}.column", AS_WRITTEN)
        if column == AS_WRITTEN:
            return self
        if not column:
            return ItemRow(self.name)
        second = fields.text(f"{self.name}.second") or None
        form = SimpleForm(
            column=column,
            second=second,
            adds_second=second is not None and fields.text(f"{self.name}.operator") == "plus",
            turns_sign=f"{self.name}.turn" in fields,
            factor=_factor(fields.text(f"{self.name}.factor", "1")),
        )
        return ItemRow(self.name, form)


def item_rows(data: Data, panel: Panel) -> dict[str, ItemRow]:
    """A row for each item and ratio, also where the config's entry does not fit the file."""
    mapping = panel.data.columns | data.columns
    headers = panel.table.headers
    rows = {}
    for name in (*ITEMS, *RATIOS):
        # Without an entry, the column of the same name is used if there is one.
        text = mapping.get(name, name)
        if text and (form := simple_form_of(text, headers)):
            rows[name] = ItemRow(name, form)
        else:
            rows[name] = ItemRow(name, formula=mapping.get(name))
    return rows


def apply_items(shown: dict[str, ItemRow], fields: Fields, panel: Panel, draft: Content) -> None:
    changed = []
    for row in shown.values():
        posted = row.as_posted(fields)
        if posted != row:
            changed.append(posted)
    if changed:
        _spell_out_matches(panel, draft)
    for row in changed:
        set_key(draft, f"data.columns.{row.name}", row.text)
        # What was said of the former column does not hold for this one.
        remove_key(draft, f"data.stand_ins.{row.name}")


def worked_out_from(panel: Panel, name: str) -> list[str]:
    """The items that give one without a column of its own."""
    route = panel.statements.route(name)
    if route is None or route.given:
        return []
    return [part.name for part in route.parts if part.name in VOCABULARY]


def _spell_out_matches(panel: Panel, draft: Content) -> None:
    """`data.source` matches the headers only while `data.columns` is empty."""
    if draft["data"].get("columns") or not panel.data.source:
        return
    set_key(draft, "data.columns", dict(panel.data.columns))
    if panel.data.stand_ins:
        set_key(draft, "data.stand_ins", dict(panel.data.stand_ins))


def _factor(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) < math.inf:
            return float(text)
    raise InputError(f"A unit's factor is a number over 0, but got {text!r}.")
