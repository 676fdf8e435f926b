"""One fitted learner within a saved model. Its field names are part of the saved-model format."""

from dataclasses import dataclass
from typing import Any, Self

from benchmark.arrays import Floats
from benchmark.data.features import Feature
from benchmark.errors import cause
from benchmark.learners.learner import Model
from benchmark.saved.drift import InputProfile
from benchmark.saved.probes import Probe


@dataclass
class ModelPart:
    """A learner, with its inputs and its weight in the model's log-odds."""

    features: list[Feature]
    model: Model
    # Each input's value for a typical training firm.
    typical: Floats
    weight: float
    profile: list[InputProfile]
    # None in a model that was saved without one.
    probe: Probe | None = None

    def as_stored(self) -> dict[str, Any]:
        stored = dict(vars(self))
        stored["profile"] = [vars(profile) for profile in self.profile]
        # As a plain mapping, which a reader that knows nothing of probes passes over.
        if self.probe is not None:
            stored["probe"] = vars(self.probe)
        return stored

    @classmethod
    def from_stored(cls, stored: dict[str, Any]) -> Self:
        probe = None
        if stored.get("probe"):
            probe = Probe(**stored["probe"])
        return cls(
            features=stored["features"],
            model=stored["model"],
            typical=stored["typical"],
            weight=stored["weight"],
            profile=[InputProfile(**profile) for profile in stored["profile"]],
            probe=probe,
        )

    def why_unusable(self) -> str | None:
        """Set if the learner does not compute here what it did when it was saved."""
        try:
            if self.probe is None or self.probe.is_reproduced_by(self.model):
                return None
        except Exception as error:  # each library has its own errors for a foreign model
            return f"it fails on its test firms ({cause(error)})"
        return "it gives other results for its test firms than when it was saved"
