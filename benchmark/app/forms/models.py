"""Step 3: which models to compare, and how to test them."""

from dataclasses import dataclass

from benchmark.app.forms.fields import Fields, Setting
from benchmark.app.trust import names_classifier
from benchmark.config.editing import Content, remove_key, set_key
from benchmark.config.schema import Config
from benchmark.config.yaml_text import inline
from benchmark.errors import InputError
from benchmark.evaluation.entries.items import DEFAULT_MODELS, GROUPS
from benchmark.learners.registry import LEARNERS
from benchmark.results.enums import Scheme
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import PUBLISHED
from benchmark.statements.titles import quantity_title, with_capital


@dataclass(frozen=True)
class ModelBox:
    """One check box."""

    # A model's name, or the position of an entry that has options.
    value: str
    title: str
    is_ticked: bool
    # Why it cannot be run, if it cannot.
    obstacle: str | None = None


class ModelsForm:
    """The controls as the saved config fills them."""

    def __init__(self, config: Config, scores: list[Applied]) -> None:
        self._config = config
        # The models that the config lists by their names alone, and all its other entries.
        self._plain: list[str] = []
        self._own: dict[str, object] = {}
        for position, model in enumerate(config.models or DEFAULT_MODELS):
            self._sort_in(model, position)

        self.scores = [self._score_box(applied) for applied in scores]
        self.learners = [self._learner_box(name) for name in LEARNERS]
        self.own = [_own_box(position, model) for position, model in self._own.items()]

        validation = config.validation
        self.scheme = Setting("validation.scheme", validation.scheme.value)
        self.folds = Setting("validation.folds", validation.folds)
        self.repeats = Setting("validation.repeats", validation.repeats)
        self.test_from = Setting("validation.test_from", validation.test_from)
        self.seed = Setting("validation.seed", validation.seed)
        self.cost_ratio = Setting("cost_ratio", config.cost_ratio)

    def read(self, fields: Fields, draft: Content) -> None:
        """Put the user's changes into the draft."""
        ticked = fields.ticked("model")
        self._write_models(ticked, draft)
        self._write_validation(fields, draft)
        self.cost_ratio.apply(fields, draft)

        has_only_scores = set(ticked) <= set(PUBLISHED)
        if "save" not in fields or has_only_scores:
            if self._config.save:
                remove_key(draft, "save")
        elif not self._config.save:
            set_key(draft, "save", "best")
        if ("tracking" in fields) != self._config.tracking.enabled:
            set_key(draft, "tracking.enabled", "tracking" in fields)

    def _sort_in(self, model: object, position: int) -> None:
        if isinstance(model, str) and model in GROUPS:
            self._plain += GROUPS[model]
        elif isinstance(model, str) and model in (*PUBLISHED, *LEARNERS):
            self._plain.append(model)
        else:
            self._own[str(position)] = model

    def _score_box(self, applied: Applied) -> ModelBox:
        obstacle = None
        if applied.missing:
            needs = [quantity_title(name) for name in applied.missing]
            obstacle = f"Needs: {', '.join(needs)}"
        score = applied.score
        return ModelBox(score.name, score.title, score.name in self._plain, obstacle)

    def _learner_box(self, name: str) -> ModelBox:
        learner = LEARNERS[name]
        title = with_capital(learner.title)
        return ModelBox(name, title, name in self._plain, learner.why_unavailable)

    def _write_models(self, ticked: list[str], draft: Content) -> None:
        offered = [box for box in [*self.scores, *self.learners] if not box.obstacle]
        shown_ticked = {box.value for box in [*offered, *self.own] if box.is_ticked}
        if set(ticked) == shown_ticked:
            return
        if not ticked:
            raise InputError("Tick at least one model.")

        scores = [box.value for box in self.scores if box.value in ticked]
        computable = {box.value for box in self.scores if not box.obstacle}
        if scores and computable <= set(ticked):
            # So that a score joins in once its column is mapped.
            scores = ["all_scores"]
        learners = [box.value for box in self.learners if box.value in ticked]
        own = [model for position, model in self._own.items() if position in ticked]
        set_key(draft, "models", [*scores, *learners, *own])

    def _write_validation(self, fields: Fields, draft: Content) -> None:
        scheme = fields.text(self.scheme.key, self.scheme.shown)
        if scheme == Scheme.KFOLD:
            settings = [self.folds, self.repeats]
            of_the_other_scheme = ["test_from", "expanding"]
        else:
            settings = [self.test_from]
            of_the_other_scheme = [] if self.repeats.value == "auto" else ["repeats"]
        for setting in (self.scheme, self.seed, *settings):
            setting.apply(fields, draft)
        if scheme != self.scheme.shown:
            for key in of_the_other_scheme:
                remove_key(draft, f"validation.{key}")


def _own_box(position: str, model: object) -> ModelBox:
    obstacle = None
    if names_classifier(model):
        obstacle = "This is Python code, which runs only on the command line."
    return ModelBox(position, inline(model), is_ticked=True, obstacle=obstacle)
