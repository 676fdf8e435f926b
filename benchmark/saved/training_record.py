"""What a saved model was trained on, and what its users must know of that."""

from typing import Any

from benchmark.errors import listed
from benchmark.notes import Note
from benchmark.results.model_records import Development
from benchmark.results.stored_record import StoredRecord
from benchmark.versions import software_versions

_UNUSUAL_FAILURE_RATE = 0.2
# The libraries that a saved model computes with.
_SCORING_LIBRARIES = (
    "insolbench",
    "xgboost",
    "lightgbm",
    "catboost",
    "scikit-learn",
    "skops",
    "numpy",
    "scipy",
)


class TrainingRecord(StoredRecord):
    """What a saved model was trained on, and with what."""

    title: str
    # The training firms in a few words.
    trained_on: str
    caveat: str
    # Why published scores do not apply to the training data, or empty if they do.
    no_scores: str
    data_hash: str
    # One set for each part of the model.
    parameters: list[dict[str, Any]]
    stand_ins: list[str]
    population_rate: float | None
    failure_rate: float
    versions: dict[str, str]
    # The entries of `data.unconfirmed` that it rests on, if any.
    unconfirmed: list[str] | None = None
    # For a later back-test. None in a model that was saved without it.
    development: Development | None = None

    @property
    def cautions(self) -> list[Note]:
        cautions = []
        if self.caveat:
            cautions.append(
                Note.warning("caveat", f"About the model's training data: {self.caveat}")
            )
        if self.unconfirmed:
            text = f"The model was trained on unconfirmed guesses: {listed(self.unconfirmed)}."
            cautions.append(Note.caution("trained_on_guesses", text))
        if self.failure_rate > _UNUSUAL_FAILURE_RATE and not self.population_rate:
            cautions.append(
                Note.warning(
                    "high_failure_rate",
                    f"{self.failure_rate:.0%} of the training firms failed, so probabilities and "
                    "grades are too gloomy for an ordinary portfolio. Train again with "
                    "population_rate.",
                )
            )
        return cautions

    def how_to_restore(self) -> str:
        """The remedy for a model that computes other figures here."""
        here = software_versions()
        differing = []
        for library in _SCORING_LIBRARIES:
            saved_with = self.versions.get(library)
            installed = here.get(library, "none")
            if saved_with and saved_with != installed:
                differing.append(f"{library} {saved_with} (you have {installed})")
        if not differing:
            return "Train and save it again on this machine."
        return (
            f"It was saved with {listed(differing)}. "
            "Install what it was saved with, or train and save it again."
        )
