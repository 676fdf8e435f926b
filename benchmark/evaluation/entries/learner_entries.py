"""Entries for learners and for their ensembles."""

from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries.entry import Entry
from benchmark.evaluation.entries.model_list import AVERAGE, Item, only, without
from benchmark.evaluation.entries.model_options import EnsembleOptions, LearnerOptions
from benchmark.learners.all_learners import DEFAULT_LEARNERS, LEARNERS
from benchmark.learners.imported import ImportedParameters, build_classifier
from benchmark.learners.learner import Learner
from benchmark.learners.rank_sum import RANK_SUM
from benchmark.learners.refit import REFIT
from benchmark.learners.scorecard import SCORECARD
from benchmark.results.enums import Calibration, Family
from benchmark.scores.score_record import Score

# A refit is the classical method on the score's own ratios, so it takes only these.
_OPTIONS_OF_A_REFIT = ["cutoff", "calibration", "plus", "separate_by"]


# The entry of a learner, a user's classifier or a refitted score.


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
    if learner is RANK_SUM:
        return ["cutoff", "calibration"]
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


# The entry of an ensemble, and its members.


def ensemble_entry(item: Item) -> Entry:
    """It has no members yet: they can be found only when every entry has its final name."""
    chosen = EnsembleOptions.parse(item.options, item.place)
    return Entry(
        name=item.name or item.key,
        family=Family.ENSEMBLE,
        options=LearnerOptions(cutoff=chosen.cutoff, calibration=chosen.calibration),
        given=item.options,
    )


def average_entry(members: list[Entry]) -> Entry:
    """The learners' average that the verdict tested, as a model that can be saved."""
    return Entry(
        name=AVERAGE,
        family=Family.ENSEMBLE,
        # Its members are calibrated already.
        options=LearnerOptions(calibration=Calibration.NONE),
        members=members,
        is_plain_average=True,
    )


def members_of(ensemble: Entry, entries: list[Entry]) -> list[Entry]:
    candidates = _candidates(entries)
    names = EnsembleOptions.parse(ensemble.given).of or _default_members(entries)
    members = []
    for name in names:
        if name not in candidates:
            raise InputError(
                f"models.{ensemble.name}.of: there is no learner {name!r}. "
                f"{nearest(name, candidates)}"
            )
        members.append(candidates[name])
    return members


def _candidates(entries: list[Entry]) -> dict[str, Entry]:
    """The listed learners by name, and with their defaults those that are not listed."""
    candidates = {}
    for name, learner in LEARNERS.items():
        candidates[name] = learner_entry(Item(name, options={}), learner)
    for entry in entries:
        if entry.family in (Family.LEARNER, Family.RESTRICTED):
            candidates[entry.name] = entry
    return candidates


def _default_members(entries: list[Entry]) -> list[str]:
    listed = [entry.name for entry in entries if entry.family is Family.LEARNER]
    if len(listed) > 1:
        return listed
    return list(DEFAULT_LEARNERS)
