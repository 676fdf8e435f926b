"""The `models` list of a config, checked and turned into entries."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from pydantic import Field

from benchmark.data.options import Names
from benchmark.errors import InputError, nearest
from benchmark.evaluation.rules import Cutoff
from benchmark.learners.imbalance import Imbalance
from benchmark.learners.imported import IMPORTED, ImportedParameters, build_classifier
from benchmark.learners.learner import Learner
from benchmark.learners.refit import REFIT
from benchmark.learners.registry import LEARNERS
from benchmark.results.enums import Calibration, Family
from benchmark.scores.catalogue import CATALOGUE, PUBLISHED, find_score
from benchmark.scores.formula import Formula
from benchmark.scores.record import Score
from benchmark.section import Section
from benchmark.tuning.options import Tune

ENSEMBLE = "ensemble"
DEFAULT_MODELS = (*PUBLISHED, *LEARNERS)


class LearnerOptions(Section):
    """The options that every learner takes, besides its own parameters."""

    cutoff: Cutoff | None = Field(None, description="In place of the top-level `cutoff`.")
    calibration: Calibration | None = Field(
        None, description="In place of the top-level `calibration`."
    )
    tune: Tune | None = Field(
        None, description="Search within each training part. `true` or a number of trials will do."
    )
    imbalance: Imbalance = Field(
        "none", description="Class weights, under-sampling or SMOTE, on training rows only."
    )
    inputs: str | Names | None = Field(
        None, description="Only a score's ratios (give its name), or a list of inputs."
    )
    plus: Names = Field([], description="Further inputs, such as the sector.")
    with_scores: bool = Field(False, description="Add the published scores as inputs.")
    separate_by: str | None = Field(
        None,
        description="Fit a model for each category of this column, "
        "or for each third of this number.",
    )


class EnsembleOptions(Section):
    """The options of an ensemble."""

    of: Names | None = Field(
        None, min_length=2, description="Its learners. Default: those listed, or else all four."
    )
    cutoff: Cutoff | None = Field(None, description="In place of the top-level `cutoff`.")
    calibration: Calibration | None = Field(
        None, description="In place of the top-level `calibration`."
    )


@dataclass
class Entry:
    """One model in a comparison."""

    name: str
    family: Family
    # The score that is applied, or whose ratios are used.
    score: Score | None = None
    learner: Learner | None = None
    parameters: Section | None = None
    options: LearnerOptions = field(default_factory=LearnerOptions)
    members: list["Entry"] = field(default_factory=list)
    # The name of the score whose ladder this is a rung of.
    ladder: str | None = None
    # As the user wrote it.
    given: dict[str, Any] = field(default_factory=dict)

    @property
    def parts(self) -> list["Entry"]:
        """An ensemble's members, or else the model itself."""
        return self.members or [self]

    @property
    def has_imported_classifier(self) -> bool:
        return any("classifier" in part.given for part in self.members or [self])

    @property
    def title(self) -> str:
        if self.members:
            return f"ensemble of {', '.join(member.name for member in self.members)}"
        if self.learner is None:
            assert self.score is not None
            return self.score.title + (", cut-off learned" if self.family == Family.RECUT else "")
        title = self.given.get("classifier") or self.given.get("refit") or self.learner.title
        return f"{title} on the ratios of {self.ladder}" if self.ladder else title


class _Formulas:
    """The user's own formulas. One key may hold several, each with a `name`."""

    def __init__(self, named: list[tuple[str, dict[str, Any]]]) -> None:
        self._by_key: dict[str, list[Formula]] = {}
        for key, given in named:
            if "formula" not in given:
                continue
            formula = Formula.parse(given["formula"], f"models.{key}.formula")
            under_key = self._by_key.setdefault(key, [])
            if formula not in under_key:
                under_key.append(formula)

    def __contains__(self, key: str) -> bool:
        return key in self._by_key

    def written_in(self, key: str, given: dict[str, Any]) -> Score:
        """The formula that this item of the list spells out."""
        formula = Formula.parse(given["formula"], f"models.{key}.formula")
        if len(self._by_key[key]) == 1:
            return formula.as_score(key)
        return formula.as_score(str(given.get("name") or key))

    def referred_to(self, key: str, place: str) -> Score:
        """The formula that another item means by this key."""
        formula, *others = self._by_key[key]
        if others:
            raise InputError(
                f"{place}: several formulas are listed under {key!r}, so it is not clear which "
                "one is meant. Give each formula a key of its own."
            )
        return formula.as_score(key)


def _is_repeat(entry: Entry, earlier: Entry) -> bool:
    if entry.name != earlier.name or entry.given != earlier.given:
        return False
    # A formula's weights are not among the options in `given`.
    if entry.score and entry.score.is_users:
        return entry.score == earlier.score
    return True


def parse_models(models: list[Any] | None) -> list[Entry]:
    named = []
    for item in DEFAULT_MODELS if models is None else models:
        named += _expanded(*_name_and_options(item))
    formulas = _Formulas(named)
    entries: list[Entry] = []
    for kind, given in named:
        for entry in _entries(kind, given, formulas):
            # A ladder may repeat a rung that is also listed by itself.
            if not any(_is_repeat(entry, earlier) for earlier in entries):
                entries.append(entry)
    _tell_apart(entries)
    for entry in entries:
        if entry.family == Family.ENSEMBLE:
            entry.members = _members(entry, entries)
    return entries


def _name_and_options(item: Any) -> tuple[str, dict[str, Any]]:
    if isinstance(item, str):
        return item, {}
    if isinstance(item, dict) and len(item) == 1:
        ((name, given),) = item.items()
        if given is None or isinstance(given, dict):
            return str(name), dict(given or {})
    raise InputError(
        f"models: cannot read {item!r}. Write a name, or a name with its options in braces, as in "
        "`- bex: {cost_of_equity: 0.04}`."
    )


def _expanded(name: str, given: dict[str, Any]) -> list[tuple[str, dict[str, Any]]]:
    groups = {"all_scores": list(PUBLISHED), "all_learners": list(LEARNERS)}
    return [(member, given) for member in groups.get(name, [name])]


def _entries(kind: str, given: dict[str, Any], formulas: _Formulas) -> list[Entry]:
    place = f"models.{kind}"
    written = given
    given = dict(given)
    name = given.pop("name", None)
    if kind in formulas and kind in {*CATALOGUE, *LEARNERS, ENSEMBLE}:
        raise InputError(f"{place}: this name is taken. Give your formula a name of its own.")
    if kind in CATALOGUE or kind in formulas:
        if "formula" in given:
            del given["formula"]
            score = formulas.written_in(kind, written)
        elif kind in formulas:
            score = formulas.referred_to(kind, place)
        else:
            score = CATALOGUE[kind]
        return _score_entries(score, given, name and str(name), place)
    if kind == ENSEMBLE:
        chosen = EnsembleOptions.parse(given, place)
        options = LearnerOptions(cutoff=chosen.cutoff, calibration=chosen.calibration)
        return [Entry(str(name or kind), Family.ENSEMBLE, options=options, given=given)]
    if kind not in LEARNERS and "classifier" not in given:
        known = [*CATALOGUE, *LEARNERS, ENSEMBLE, "all_scores", "all_learners"]
        raise InputError(
            f"models: there is no model {kind!r}. {nearest(kind, known)} See `insolbench models`."
        )
    entry = _learner_entry(kind, Family.LEARNER, LEARNERS.get(kind, IMPORTED), given, place)
    inputs = entry.options.inputs
    if isinstance(inputs, str):
        entry.score = _score_of_inputs(inputs, formulas, f"{place}.inputs")
        entry.name = f"{kind}_on_{inputs}"
        entry.family = Family.RESTRICTED
        entry.ladder = inputs
    entry.name = str(name or entry.name)
    return [entry]


def _score_of_inputs(name: str, formulas: _Formulas, place: str) -> Score:
    if name in formulas:
        return formulas.referred_to(name, place)
    try:
        return find_score(name)
    except InputError as error:
        raise InputError(
            f"{place}: {error} For columns or ratios, give a list: [{name}]."
        ) from None


def _learner_entry(
    name: str, family: Family, learner: Learner, given: dict[str, Any], place: str
) -> Entry:
    shared = list(LearnerOptions.model_fields)
    if learner is REFIT:
        shared = ["cutoff", "calibration", "plus", "separate_by"]
    _known(given, [*shared, *learner.parameters.model_fields], place)
    given_options = {}
    given_parameters = {}
    for key, value in given.items():
        if key not in shared:
            given_parameters[key] = value
        elif value is not False:
            given_options[key] = value
    options = LearnerOptions.parse(given_options, place)
    parameters = learner.parameters.parse(given_parameters, place)
    if isinstance(parameters, ImportedParameters):
        try:
            classifier = build_classifier(parameters)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        from sklearn.utils.validation import has_fit_parameter

        if options.imbalance == "weights" and not has_fit_parameter(classifier, "sample_weight"):
            raise InputError(
                f"{place}.imbalance: this classifier takes no weights. Use undersample or smote."
            )
    return Entry(name, family, learner=learner, parameters=parameters, options=options, given=given)


def _known(given: dict[str, Any], keys: list[str], place: str) -> None:
    for key, value in given.items():
        if key not in keys:
            comma = (
                " Write decimals with a point here, as in 0.04."
                if value is None and str(key).isdigit()
                else ""
            )
            raise InputError(
                f"{place}: unknown key {key!r}.{comma} {nearest(key, [*keys, 'name'])}"
            )


def _score_entries(
    score: Score, given: dict[str, Any], name: str | None, place: str
) -> list[Entry]:
    refit_keys = ["refit", "winsorize", "plus", "calibration", "separate_by"]
    _known(given, [*score.options, "ladder", *refit_keys], place)
    learned = given.get("cutoff") == "learn" or isinstance(given.get("cutoff"), dict)
    own = {key: value for key, value in given.items() if key in score.options}
    if learned or "refit" in given:
        own.pop("cutoff", None)
    try:
        score = score.with_options(own)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    base = name or score.name
    if ladder := given.get("ladder"):
        return _ladder(score, base, own, ladder, given, place)
    if "refit" in given:
        rest = {key: value for key, value in given.items() if key not in own and key != "ladder"}
        entry = _learner_entry(
            name or f"{base}_refit_{given['refit']}", Family.REFITTED, REFIT, rest, place
        )
        entry.score, entry.ladder, entry.given = score, score.name, given
        return [entry]
    if not score.has_weights or given.keys() & set(refit_keys):
        why = (
            "these options refit the score" if score.has_weights else "only its variables are known"
        )
        raise InputError(f"{place}: {why}, so add `refit: logit` (or lda, or probit).")
    if not learned:
        return [Entry(base, Family.SCORE, score, ladder=score.name, given=own)]
    options = LearnerOptions(cutoff=Cutoff.parse(given["cutoff"], f"{place}.cutoff"))
    if options.cutoff and options.cutoff.value:
        raise InputError(f"{place}.cutoff: for a fixed cut-off on a score, give the bare number.")
    return [
        Entry(
            name or f"{base}_cutoff",
            Family.RECUT,
            score,
            options=options,
            ladder=score.name,
            given=given,
        )
    ]


def _ladder(
    score: Score, base: str, own: dict[str, Any], ladder: Any, given: dict[str, Any], place: str
) -> list[Entry]:
    methods = ["lda", "logit", "probit"]
    if ladder is True:
        steps = ["logit", "xgboost"]
    elif isinstance(ladder, list):
        steps = ladder
    else:
        steps = [ladder]
    if extra := sorted(given.keys() - own.keys() - {"ladder"}):
        raise InputError(
            f"{place}: `ladder` does not go with {extra[0]!r}. "
            "List that rung as a model of its own."
        )
    entries = _score_entries(score, own, base, place) if score.has_weights else []
    if score.cutoff is not None:
        entries += _score_entries(score, own | {"cutoff": "learn"}, f"{base}_cutoff", place)
    for step in steps:
        if step in methods:
            shared = {key: value for key, value in own.items() if key != "cutoff"}
            entries += _score_entries(
                score, shared | {"refit": step}, f"{base}_refit_{step}", place
            )
        elif isinstance(step, str) and step in LEARNERS:
            entry = _learner_entry(
                f"{step}_on_{base}",
                Family.RESTRICTED,
                LEARNERS[step],
                {"inputs": score.name},
                place,
            )
            entry.score = score
            entries.append(entry)
        else:
            raise InputError(
                f"{place}.ladder: there is no rung {step!r}. {nearest(step, [*methods, *LEARNERS])}"
            )
    for entry in entries:
        entry.ladder = base
    return entries


def _option_word(key: str, value: Any) -> str:
    if key == "tune":
        return "tuned"
    if isinstance(value, str):
        return value
    if value is True:
        return key
    return f"{key}_{value}"


def _tell_apart(entries: list[Entry]) -> None:
    """Variants of one model get their options in their names."""
    counts = Counter(entry.name for entry in entries)
    for entry in entries:
        if counts[entry.name] > 1 and entry.given:
            words = [_option_word(key, value) for key, value in entry.given.items()]
            entry.name = re.sub(r"[^\w.]+", "_", "_".join([entry.name, *words])).strip("_")
    for name, count in Counter(entry.name for entry in entries).items():
        if count > 1:
            raise InputError(
                f"models: {name!r} is listed twice. Tell the two apart with the option `name`."
            )


def _members(ensemble: Entry, entries: list[Entry]) -> list[Entry]:
    listed = {
        entry.name: entry
        for entry in entries
        if entry.family in {Family.LEARNER, Family.RESTRICTED}
    }
    choices = {entry.name: entry for entry in parse_models(list(LEARNERS))} | listed
    full = [name for name, entry in listed.items() if entry.family == Family.LEARNER]
    names = EnsembleOptions.parse(ensemble.given).of or (full if len(full) > 1 else list(LEARNERS))
    for name in names:
        if name not in choices:
            raise InputError(
                f"models.{ensemble.name}.of: there is no learner {name!r}. {nearest(name, choices)}"
            )
    return [choices[name] for name in names]
