"""The entry of a learner, a user's classifier or a refitted score."""

from benchmark.errors import InputError
from benchmark.evaluation.entries.entry import Entry
from benchmark.evaluation.entries.items import Item, only, without
from benchmark.evaluation.entries.options import LearnerOptions
from benchmark.learners.imported import ImportedParameters, build_classifier
from benchmark.learners.learner import Learner
from benchmark.learners.refit import REFIT
from benchmark.learners.scorecard import SCORECARD
from benchmark.results.enums import Family
from benchmark.scores.record import Score

# A refit is the classical method on the score's own ratios, so it takes only these.
_OPTIONS_OF_A_REFIT = ["cutoff", "calibration", "plus", "separate_by"]


def learner_entry(item: Item, learner: Learner) -> Entry:
    """The learner with the item's options and parameters, on the default inputs."""
    option_keys = _option_keys(learner)
    item.require_known_options([*option_keys, *learner.parameters.model_fields])

    options = _options(item, option_keys)
    parameters = learner.parameters.parse(without(item.options, option_keys), item.place)
    if isinstance(parameters, ImportedParameters):
        _require_usable_classifier(parameters, options, item.place)
    if learner is SCORECARD and options.separate_by:
        raise InputError(
            f"{item.place}.separate_by: a scorecard is one table for all firms. For a card of one "
            "group's own, keep only that group with data.where."
        )
    return Entry(
        name=item.name or item.key,
        family=Family.LEARNER,
        learner=learner,
        parameters=parameters,
        options=options,
        given=item.options,
    )


def restrict_to_ratios(entry: Entry, score: Score, ladder: str) -> None:
    """Let a learner see only the score's ratios, as a rung of that ladder."""
    entry.family = Family.RESTRICTED
    entry.score = score
    entry.ladder = ladder


def _option_keys(learner: Learner) -> list[str]:
    if learner is REFIT:
        return _OPTIONS_OF_A_REFIT
    return list(LearnerOptions.model_fields)


def _options(item: Item, keys: list[str]) -> LearnerOptions:
    written = only(item.options, keys)
    # `tune: false` and the like mean the same as leaving the option out.
    switched_on = {key: value for key, value in written.items() if value is not False}
    return LearnerOptions.parse(switched_on, item.place)


def _require_usable_classifier(
    parameters: ImportedParameters, options: LearnerOptions, place: str
) -> None:
    from sklearn.utils.validation import has_fit_parameter

    try:
        classifier = build_classifier(parameters)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None

    takes_weights = has_fit_parameter(classifier, "sample_weight")
    if options.imbalance == "weights" and not takes_weights:
        raise InputError(
            f"{place}.imbalance: this classifier takes no weights. Use undersample or smote."
        )
