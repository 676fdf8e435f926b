"""The paragraph on the method of a run, for a thesis or a paper."""

import re

from benchmark.analysis.conclusion import Conclusion
from benchmark.analysis.gap import REFITTING_FACTOR
from benchmark.analysis.run_predictions import RunPredictions
from benchmark.analysis.sides import Choice, Sides
from benchmark.errors import listed
from benchmark.results.enums import Family, Scheme
from benchmark.results.model_titles import Titles
from benchmark.results.record import RunRecord, SweepRecord

_CITED = ("insolbench", "scikit-learn", "xgboost", "torch")


def _validation_text(record: RunRecord) -> str:
    validation = record.validation
    if validation.scheme is Scheme.OUT_OF_TIME:
        steps = "year by year, on an expanding window" if validation.expanding else "in one split"
        return (
            f"Models were tested out of time on the years from {validation.test_from} ({steps}), "
            "and trained only on outcomes known by the first year of each test."
        )
    together = _what_stayed_together(record)
    if validation.scheme is Scheme.LEAVE_GROUP_OUT:
        return (
            f"Each value of {validation.group} was the test part once, with models trained on "
            f"the other values. {together} were never on both sides."
        )
    if isinstance(record, SweepRecord):
        return (
            f"Models were tested on one stratified fold of {validation.folds}. "
            f"{together} stayed on one side."
        )
    repeated = f", repeated {validation.repeats} times" if validation.repeats > 1 else ""
    return (
        f"Models were tested by stratified {validation.folds}-fold cross-validation{repeated} "
        f"(seed {validation.seed}). {together} stayed in one fold."
    )


def _what_stayed_together(record: RunRecord) -> str:
    kinds = []
    if record.has_firms:
        kinds.append("each firm's years")
    if record.has_pairs:
        kinds.append("matched firms")
    kinds.append("copies of a row")
    return " and ".join(kinds).capitalize()


def _verdict_text(sides: Sides, record: RunRecord, titles: Titles) -> str:
    first = _averaged_text(sides, titles)
    if sides.choice is Choice.SEARCH:
        first += ", which the search chose without the test rows,"
    rivals = listed(map(titles.model, sides.rivals), 100)
    text = f"The verdict compares the AUC of {first} with that of {rivals}."
    if len(sides.rivals) > 1:
        text += (
            " The 95% interval of the difference from the best score was corrected for picking "
            "that score. The learners also had to beat every score at a one-sided level of 5%, "
            "and a claim that a score is better was corrected for the number of scores."
        )
    if any(name in record.fitted_models for name in [*sides.averaged, *sides.rivals]):
        text += f" Standard errors were multiplied by {REFITTING_FACTOR} to allow for refitting."
    return text


def _beyond_logit_text(sides: Sides, titles: Titles) -> str:
    return (
        f"To tell the gain of non-linear methods from that of fitting, "
        f"{_averaged_text(sides, titles)} was compared with {titles.model(sides.rivals[0])} on "
        f"the same inputs, with a standard error multiplied by {REFITTING_FACTOR}."
    )


def _averaged_text(sides: Sides, titles: Titles) -> str:
    names = listed(map(titles.model, sides.averaged), 100)
    if len(sides.averaged) > 1:
        return f"the mean calibrated log-odds of {names}"
    return names


def _fitted_text(name: str, record: RunRecord, titles: Titles) -> str:
    """The model's title, and its method if that says more."""
    title = titles.model(name)
    # The libraries are named at the end of the paragraph.
    method = re.sub(r" \((XGBoost|LightGBM|CatBoost|PyTorch)\)", "", record.models[name].title)
    if method == title:
        return title
    return f"{title} ({method})"


def methods(run: RunPredictions, conclusion: Conclusion) -> list[str]:
    """The paragraph, in pieces of a sentence or two."""
    record = run.record
    titles = Titles.of(record)
    published = [model for model in run.models.values() if model.family is Family.SCORE]
    scores = [f"{titles.model(model.name)} ({model.formula.source})" for model in published]
    fitted = [_fitted_text(name, record, titles) for name in record.fitted_models]
    cited = {*_CITED, *(model.learner for model in record.fitted_models.values())}
    software = [f"{name} {version}" for name, version in record.versions.items() if name in cited]
    parts = [
        f"The data is {record.credit or listed(record.files, 3)}: {record.summary}.",
        _validation_text(record),
    ]
    if scores:
        parts.append(
            f"The scores {listed(scores, 100)} were computed from raw ratios, and left undefined "
            "where a ratio was. They kept their stated cut-offs; where there is none, it was "
            "learned on the training rows."
        )
    for model in run.models.values():
        if model.family is Family.FIXED:
            parts.append(
                f"The fixed model {model.name} is not a published score. It was applied without "
                f"training, and comes from {model.formula.source}."
            )
    if fitted:
        parts.append(
            f"These models were fitted: {listed(fitted, 100)}. Their preprocessing, early "
            "stopping, calibration, any tuning and their cut-off (by default "
            f"{record.cutoff_rule}) used training rows only, through "
            f"{record.validation.inner_folds} inner folds."
        )
        counts = sorted({len(model.inputs) for model in record.fitted_models.values()} - {0})
        if counts:
            span = f"{counts[0]} to {counts[-1]}" if len(counts) > 1 else counts[0]
            parts.append(f"The number of inputs offered to them was {span}.")
    if record.population_rate:
        parts.append(
            "Their probabilities were corrected to a population failure rate of "
            f"{record.population_rate:.2%}."
        )
    clustered = ""
    if record.has_pairs:
        clustered = ", clustered by matched pair after Obuchowski (1997)"
    elif record.has_firms:
        clustered = ", clustered by firm after Obuchowski (1997)"
    basis = "over the pooled test predictions"
    if record.validation.group:
        basis = "within each group and averaged, weighted by the groups' failures"
    parts.append(
        f"AUC was computed {basis}, with 95% intervals and paired tests "
        f"after DeLong et al. (1988){clustered}. Error rates have Wilson intervals, verdicts were "
        "compared by McNemar's test, and p-values over all pairs were corrected after Holm "
        "(1979)."
    )
    if conclusion.contest:
        parts.append(_verdict_text(conclusion.sides, record, titles))
    if conclusion.beyond_logit:
        parts.append(_beyond_logit_text(conclusion.beyond_logit.sides, titles))
    parts.append(f"The software was {listed(software)}.")
    return parts
