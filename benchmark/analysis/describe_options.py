"""The `describe` section of a config."""

from typing import Any

from pydantic import Field, field_validator

from benchmark.reading.data_options import Names
from benchmark.section import Section, as_list


class Describe(Section):
    """Which variables are described, and how."""

    variables: dict[str, str] | None = Field(
        None,
        description="A list of ratios, columns or arithmetic, or names for them. "
        "Default: the standard ratios.",
    )
    logit: Names | None = Field(
        None,
        description="The variables that enter the logits. Default: all of them, but the logit on "
        "the default variables together leaves out those with a variance inflation above 10, and "
        "takes five standard ratios, or one for every ten failures.",
    )
    trim_scores: float | None = Field(
        None, gt=0, description="Leave out values of a score beyond plus or minus this."
    )
    trim_ratios: float | None = Field(None, gt=0, description="The same for the variables.")
    cutoff: float = Field(
        0.5, gt=0, lt=1, description="The probability at which the classification tables cut."
    )

    @field_validator("variables", mode="before")
    @classmethod
    def _named_after_themselves(cls, given: Any) -> Any:
        if given is None or isinstance(given, dict):
            return given
        return {str(name): name for name in as_list(given)}
