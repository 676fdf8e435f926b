"""The base of every config section, and its errors in the user's terms."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from benchmark.errors import InputError, nearest


class Section(BaseModel):
    """A part of a config. It refuses unknown keys, and offers the nearest known one."""

    model_config = ConfigDict(
        extra="forbid", coerce_numbers_to_str=True, allow_inf_nan=False, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for key, value in given.items():
            if key not in cls.model_fields:
                if value is None and str(key).isdigit():
                    raise ValueError(
                        f"stray {key!r} after a comma. "
                        "Write decimals with a point here, as in 0.04."
                    )
                raise ValueError(f"unknown key {key!r}. {nearest(key, cls.model_fields)}")
        return given

    @classmethod
    def parse(cls, given: Any, place: str = "") -> Self:
        """Validate, naming each fault by its dotted key below `place`."""
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            faults: dict[str, str] = {}
            for fault in error.errors():
                faults.setdefault(_dotted_key(place, fault["loc"]), _reason(fault))
            lines = [f"{key}: {reason}" for key, reason in faults.items()]
            raise InputError("\n".join(lines)) from None


def _dotted_key(place: str, location: tuple[int | str, ...]) -> str:
    parts = [place, *map(str, location)]
    written = [part for part in parts if part and not _is_type_name(part)]
    return ".".join(written) or "top level"


def _is_type_name(part: str) -> bool:
    """pydantic puts the branch of a union into the location; users never wrote it."""
    return "[" in part or part in {
        "int",
        "float",
        "str",
        "bool",
        "constrained-int",
        "constrained-float",
    }


def _reason(fault: Any) -> str:
    if fault["type"] == "value_error":
        return str(fault["ctx"]["error"])
    if fault["type"] == "missing":
        return "this key is required."
    if fault["type"] in {"model_type", "dict_type"}:
        return f"expected keys with values, as in {{key: value}}, but got {fault['input']!r}."
    rule = fault["msg"].replace("Input should", "should")
    reason = f"{rule}, but got {fault['input']!r}."
    if fault["type"] == "float_parsing" and "," in str(fault["input"]):
        reason += " Write decimals with a point."
    return reason


def as_list(given: Any) -> Any:
    """Let users write one value where a list is expected."""
    if given is None or isinstance(given, list | tuple):
        return given
    return [given]


def _texts(given: Any) -> Any:
    if given is None:
        return None
    texts = []
    for value in as_list(given):
        # YAML reads a column called true as a boolean.
        if isinstance(value, bool):
            value = str(value).lower()
        texts.append(value)
    return texts


Names = Annotated[list[str], BeforeValidator(_texts)]
