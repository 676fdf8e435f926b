"""The options of `scorecard`."""

from pydantic import Field

from benchmark.learners.directions import DirectedParameters


class ScorecardParameters(DirectedParameters):
    """The options of `scorecard`."""

    max_bins: int = Field(
        8, ge=2, le=20, description="The most bins for an input, besides that for missing cells."
    )
    min_bin_share: float = Field(
        0.02, gt=0, le=0.5, description="The least share of the training rows in a bin."
    )
    max_inputs: int = Field(12, ge=1, description="The most inputs on the card.")
    min_information: float = Field(
        0.02, ge=0, description="An input with a lower information value is dropped as weak."
    )
    max_correlation: float = Field(
        0.8,
        gt=0,
        le=1,
        description="An input is dropped as redundant if its weights of evidence correlate more "
        "than this with those of a chosen input.",
    )
    min_gain: float = Field(
        0.3,
        ge=0,
        description="The chi-square that an input must add to the card, for each step between "
        "its bins.",
    )
    c: float = Field(0.1, gt=0, description="Inverse strength of the ridge penalty.")
    base_score: float = Field(600.0, description="The total points at the base odds.")
    base_odds: float = Field(
        50.0, gt=0, description="Solvent firms for each insolvent one at the base score."
    )
    points_to_double: float = Field(
        20.0, gt=0, description="The points that double the odds of staying solvent."
    )
