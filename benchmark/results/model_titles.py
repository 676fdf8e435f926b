"""What readers see in place of the code names of models and checks."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from benchmark.results import released_titles
from benchmark.results.record import RunRecord, SweepRecord

_REFIT_METHODS = {"logit": "logit", "probit": "probit", "lda": "LDA"}


def rung_titles(score: str, title: str, learners: Mapping[str, str]) -> dict[str, str]:
    """The title of a score and of each model that is made from it, by their usual names.

    None has a comma, since sentences list titles with commas.
    """
    titles = {score: title, f"{score}_cutoff": f"{title} (cut-off learned)"}
    titles[f"{score}_ranks"] = f"ranks of {title} ratios"
    for method, method_title in _REFIT_METHODS.items():
        titles[f"{score}_refit_{method}"] = f"{title} refitted by {method_title}"
    for learner, learner_title in learners.items():
        titles[f"{learner}_on_{score}"] = f"{learner_title} on {title} ratios"
    return titles


@dataclass(frozen=True)
class Titles:
    """The titles of one run. A name that has none, such as a user's own, stands for itself."""

    # Both by the code name.
    models: Mapping[str, str] = field(default_factory=dict)
    checks: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def of(cls, record: RunRecord) -> "Titles":
        known = record.short_titles or _of_older_run()
        ladders = [model.ladder for model in record.models.values() if model.ladder]
        models = {}
        for name in [*record.models, *record.skipped, *record.failed, *ladders]:
            models[name] = known.get(name, name)
        if isinstance(record, SweepRecord):
            for name, search in record.studies.items():
                if name in models:
                    models[search.tuned] = f"tuned {models[name]}"

        checks = dict(released_titles.CHECKS)
        for finding in record.audit:
            if finding.title:
                checks[finding.check] = finding.title
        return cls(told_apart(models), checks)

    def model(self, name: str) -> str:
        return self.models.get(name, name)

    def check(self, name: str) -> str:
        return self.checks.get(name, name.replace("_", " ").capitalize())


def _of_older_run() -> dict[str, str]:
    titles = dict(released_titles.LEARNERS)
    for score, title in released_titles.SCORES.items():
        titles |= rung_titles(score, title, released_titles.LEARNERS)
    return titles


def told_apart(titles: dict[str, str]) -> dict[str, str]:
    """A user may have given one model the title of another. That other then shows its name too."""
    uses = Counter(titles.values())
    distinct = dict(titles)
    for name, title in titles.items():
        if uses[title] > 1 and title != name:
            distinct[name] = f"{title} ({name})"
    return distinct
