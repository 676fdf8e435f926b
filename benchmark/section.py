"""The base of every config section, and its errors in the user's terms."""

from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from benchmark.errors import InputError, nearest


class Section(BaseModel):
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
                        f"stray {key!r} after a comma. Write decimals with a point here, as in 0.04."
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
                key = ".".join(
                    part
                    for part in (place, *map(str, fault["loc"]))
                    if part and not _is_type_name(part)
                )
                faults.setdefault(key or "top level", _reason(fault))
            raise InputError(
                "\n".join(f"{key}: {reason}" for key, reason in faults.items())
            ) from None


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
    hint = (
        " Write decimals with a point."
        if fault["type"] == "float_parsing" and "," in str(fault["input"])
        else ""
    )
    return f"{fault['msg'].replace('Input should', 'should')}, but got {fault['input']!r}.{hint}"


def as_list(given: Any) -> Any:
    """Let users write one value where a list is expected."""
    return given if isinstance(given, list | tuple) or given is None else [given]


def _texts(given: Any) -> Any:
    return (
        given
        if given is None
        else [str(v).lower() if isinstance(v, bool) else v for v in as_list(given)]
    )


Names = Annotated[list[str], BeforeValidator(_texts)]
