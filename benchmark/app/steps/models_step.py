"""Step 3: choose the models and the test, and start the run."""

from dataclasses import dataclass

import numpy as np
from fastapi import APIRouter, Response

from benchmark.app.config_file import ConfigFile
from benchmark.app.finished_runs import RESULTS
from benchmark.app.forms.fields import Fields, Posted, Setting
from benchmark.app.jobs import Job, Work
from benchmark.app.site import Site, ThisSite
from benchmark.app.trust import names_classifier, require_no_classifier
from benchmark.commands.preview import preview_run
from benchmark.config.editing import Content, remove_key, set_key
from benchmark.config.loading import prefix_errors_with_file
from benchmark.config.schema import Config
from benchmark.config.yaml_text import inline
from benchmark.errors import InputError
from benchmark.evaluation.entries.model_list import DEFAULT_MODELS, GROUPS
from benchmark.firms.panel import Panel, label_headers, load_panel
from benchmark.learners.all_learners import LEARNERS
from benchmark.results.enums import Scheme
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import FIXED_MODELS, PUBLISHED
from benchmark.statements.vocabulary import quantity_title, with_capital
from benchmark.tracking.store import ARTIFACTS, PROJECT_FOLDER

router = APIRouter()
_MOST_GROUPS_OFFERED = 30
_WRITTEN_BY_A_RUN = (RESULTS, f"{PROJECT_FOLDER}/mlflow.db", f"{PROJECT_FOLDER}/{ARTIFACTS}")


# Step 3: which models to compare, and how to test them.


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

        self.scores = [self._score_box(each) for each in scores if not each.score.is_ours]
        self.fixed = [self._score_box(each) for each in scores if each.score.is_ours]
        self._variants = _other_coefficients(scores, list(self._own.values()))
        self.variants = []
        for value, entry in self._variants.items():
            [(score, options)] = entry.items()
            title = f"{PUBLISHED[score].title}, with the set {options['coefficients']}"
            self.variants.append(ModelBox(value, title, is_ticked=False))
        self.learners = [self._learner_box(name) for name in LEARNERS]
        self.own = [_own_box(position, model) for position, model in self._own.items()]

        validation = config.validation
        self.scheme = Setting("validation.scheme", validation.scheme.value)
        self.folds = Setting("validation.folds", validation.folds)
        self.repeats = Setting("validation.repeats", validation.repeats)
        self.test_from = Setting("validation.test_from", validation.test_from)
        self.group = Setting("validation.group", validation.group, is_text=True)
        self.seed = Setting("validation.seed", validation.seed)
        self.cost_ratio = Setting("cost_ratio", config.cost_ratio)

    def read(self, fields: Fields, draft: Content) -> None:
        """Put the user's changes into the draft."""
        ticked = fields.ticked("model")
        self._write_models(ticked, draft)
        self._write_validation(fields, draft)
        self.cost_ratio.apply(fields, draft)

        has_only_scores = set(ticked) <= {*FIXED_MODELS, *self._variants}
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
        elif isinstance(model, str) and model in (*FIXED_MODELS, *LEARNERS):
            self._plain.append(model)
        else:
            self._own[str(position)] = model

    def _score_box(self, applied: Applied) -> ModelBox:
        obstacle = None
        if applied.missing:
            needs = [quantity_title(name) for name in applied.missing]
            obstacle = f"Needs: {', '.join(needs)}"
        score = applied.score
        if reason := score.why_not_on(self._config.data.dataset):
            obstacle = with_capital(reason)
        return ModelBox(score.name, score.title, score.name in self._plain, obstacle)

    def _learner_box(self, name: str) -> ModelBox:
        learner = LEARNERS[name]
        title = with_capital(learner.title)
        return ModelBox(name, title, name in self._plain, learner.why_unavailable)

    def _write_models(self, ticked: list[str], draft: Content) -> None:
        offered = [box for box in [*self.scores, *self.fixed, *self.learners] if not box.obstacle]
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
        others = [box.value for box in [*self.fixed, *self.learners] if box.value in ticked]
        own = [model for position, model in self._own.items() if position in ticked]
        variants = [entry for value, entry in self._variants.items() if value in ticked]
        set_key(draft, "models", [*scores, *others, *own, *variants])

    def _write_validation(self, fields: Fields, draft: Content) -> None:
        scheme = fields.text(self.scheme.key, self.scheme.shown)
        settings_of: dict[str, list[Setting]] = {
            Scheme.KFOLD: [self.folds, self.repeats],
            Scheme.OUT_OF_TIME: [self.test_from],
            Scheme.LEAVE_GROUP_OUT: [self.group],
        }
        if scheme != self.scheme.shown:
            for key in ("test_from", "expanding", "group"):
                remove_key(draft, f"validation.{key}")
            if self.repeats.value != "auto":
                remove_key(draft, self.repeats.key)
        for setting in (self.scheme, self.seed, *settings_of.get(scheme, [])):
            setting.apply(fields, draft)


def _other_coefficients(
    scores: list[Applied], listed_already: list[object]
) -> dict[str, dict[str, dict[str, str]]]:
    """An entry of `models` for each further published set of weights, by its name."""
    entries = {}
    for applied in scores:
        score = applied.score
        for name in [] if applied.missing else score.coefficient_sets:
            entry = {score.name: {"name": f"{score.name}_{name}", "coefficients": name}}
            is_the_default = score.with_options({"coefficients": name}) == score
            if not is_the_default and entry not in listed_already:
                entries[f"{score.name}_{name}"] = entry
    return entries


def _own_box(position: str, model: object) -> ModelBox:
    obstacle = None
    if names_classifier(model):
        obstacle = "This is Python code, which runs only on the command line."
    return ModelBox(position, inline(model), is_ticked=True, obstacle=obstacle)


@router.get("/models")
def show(site: ThisSite, config: str) -> Response:
    file = site.open(config)
    form, panel = _form_and_panel(file)
    shown = {"config": file, "form": form, "settings": file.configs()[0]}
    shown["years"] = _years(panel)
    shown["group_columns"] = _group_columns(panel)
    shown["has_label"] = panel.data.label is not None
    try:
        return site.page("models.html", plan=_plan(file, file.content), **shown)
    except InputError as error:
        return site.page("models.html", fault=str(error), **shown)


@router.post("/models/preview")
def preview(site: ThisSite, config: str, fields: Posted) -> Response:
    file = site.open(config)
    try:
        return site.parts("plan.html", plan=_plan(file, _draft(file, fields)))
    except InputError as error:
        return site.parts("plan.html", fault=str(error))


@router.post("/models/run")
def run(site: ThisSite, config: str, fields: Posted) -> Response:
    with site.changing:
        _require_free_to_run(site)
        file = site.open(config)
        draft = _draft(file, fields)
        _plan(file, draft)
        file.save(draft, fields.text("version"))
        earlier = site.run
        site.run = Job(Work.RUN, file.name, site.folder.root)
        if earlier:
            earlier.close()
    return site.go("/results", config=config)


def _form_and_panel(file: ConfigFile) -> tuple[ModelsForm, Panel]:
    config = file.configs()[0]
    with prefix_errors_with_file(file.path):
        panel = load_panel(config.data)
    scores = [Applied(score, panel.statements) for score in FIXED_MODELS.values()]
    return ModelsForm(config, scores), panel


def _draft(file: ConfigFile, fields: Fields) -> Content:
    form, _ = _form_and_panel(file)
    draft = file.draft()
    form.read(fields, draft)
    return draft


def _plan(file: ConfigFile, draft: Content) -> list[str]:
    """A sentence for each data set."""
    with prefix_errors_with_file(file.path):
        require_no_classifier(draft.get("models"))
        return [preview_run(config) for config in file.configs(draft)]


def _years(panel: Panel) -> list[str]:
    if panel.year is None:
        return []
    years = np.unique(panel.year[~np.isnan(panel.year)])
    return [f"{year:.0f}" for year in years]


def _group_columns(panel: Panel) -> list[str]:
    taken = {panel.year_column, *label_headers(panel.table, panel.data.label)}
    value_counts = panel.table.frame.nunique()
    few_values = value_counts[value_counts.between(2, _MOST_GROUPS_OFFERED)]
    return [header for header in few_values.index if header not in taken]


def _require_free_to_run(site: Site) -> None:
    if site.run and site.run.is_working:
        raise InputError(
            f"{site.run.subject} is still running. Wait for it, or cancel it in its step 4."
        )
    for name in _WRITTEN_BY_A_RUN:
        site.folder.file(name)
