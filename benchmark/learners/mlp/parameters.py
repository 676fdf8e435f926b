"""The shape of the network, and how it is trained."""

from pydantic import Field

from benchmark.section import Section


class MlpParameters(Section):
    """The options of `mlp`."""

    depth: int = Field(2, ge=1, le=8, description="Hidden layers.")
    width: int = Field(64, ge=2, le=2048, description="Units in each.")
    dropout: float = Field(0.1, ge=0, lt=1, description="Share of units dropped in training.")
    learning_rate: float = Field(0.01, gt=0, le=1, description="The peak of a one-cycle schedule.")
    weight_decay: float = Field(0.1, ge=0, description="AdamW's decay.")
    epochs: int = Field(
        20,
        ge=1,
        description="Passes over the data, adjusted for very small and very large samples.",
    )
    patience: int = Field(
        8, ge=1, description="Stop after this many passes without a lower held-out loss."
    )
    embedding: int = Field(
        0, ge=0, le=32, description="Piecewise-linear pieces added for each number."
    )
    heads: int = Field(
        1, ge=1, le=32, description="Members of an internal ensemble that share the hidden layers."
    )
