"""The items of the `models` list, read but not yet checked against any model."""

from collections.abc import Collection
from dataclasses import dataclass

from benchmark.errors import InputError, nearest
from benchmark.learners.all_learners import DEFAULT_LEARNERS
from benchmark.scores.catalogue import FIXED_MODELS, PUBLISHED
from benchmark.scores.formula import Formula

ENSEMBLE = "ensemble"
# What `save` calls the learners' average, unless a model has this name.
AVERAGE = "average"
DEFAULT_MODELS = (*FIXED_MODELS, *DEFAULT_LEARNERS)
# Keys that stand for several models.
GROUPS = {"all_scores": list(PUBLISHED), "all_learners": list(DEFAULT_LEARNERS)}

# Options as YAML gives them, in the user's order.
Written = dict[str, object]


@dataclass(frozen=True)
class Item:
    """One model as the list has it: `- key: {name: ..., formula: ..., other options}`."""

    key: str
    # All but `name` and `formula`.
    options: Written
    name: str | None = None
    formula: Formula | None = None

    @property
    def place(self) -> str:
        """How an error points to it."""
        return f"models.{self.key}"

    def require_known_options(self, known: Collection[str]) -> None:
        for option, value in self.options.items():
            if option in known:
                continue
            fault = f"{self.place}: unknown key {option!r}."
            # YAML reads {cutoff: 0,04} as a cut-off of 0 and a further key without a value.
            follows_decimal_comma = value is None and str(option).isdigit()
            if follows_decimal_comma:
                fault += " Write decimals with a point here, as in 0.04."
            raise InputError(f"{fault} {nearest(option, [*known, 'name'])}")


def read_items(model: object) -> list[Item]:
    """One item, or one for each member of a group such as `all_scores`."""
    key, written = _key_and_options(model)
    members = GROUPS.get(key, [key])
    return [_item(member, written) for member in members]


def without(options: Written, keys: Collection[str]) -> Written:
    return {key: value for key, value in options.items() if key not in keys}


def only(options: Written, keys: Collection[str]) -> Written:
    return {key: value for key, value in options.items() if key in keys}


def _key_and_options(model: object) -> tuple[str, Written]:
    if isinstance(model, str):
        return model, {}
    if isinstance(model, dict) and len(model) == 1:
        key = next(iter(model))
        options = model[key]
        if options is None:
            return str(key), {}
        if isinstance(options, dict):
            return str(key), options
    raise InputError(
        f"models: cannot read {model!r}. Write a name, or a name with its options in braces, "
        "as in `- bex: {cost_of_equity: 0.04}`."
    )


def _item(key: str, written: Written) -> Item:
    name = None
    if written.get("name"):
        name = str(written["name"])
    formula = None
    if "formula" in written:
        formula = Formula.parse(written["formula"], f"models.{key}.formula")
    return Item(key, without(written, ["name", "formula"]), name, formula)
