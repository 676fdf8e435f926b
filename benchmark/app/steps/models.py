"""Step 3: choose the models and the test, and start the run."""

import numpy as np
from fastapi import APIRouter, Response

from benchmark.app.config_file import ConfigFile
from benchmark.app.forms.fields import Fields, Posted
from benchmark.app.forms.models import ModelsForm
from benchmark.app.jobs import Job, Work
from benchmark.app.runs import RESULTS
from benchmark.app.site import Site, ThisSite
from benchmark.app.trust import require_no_classifier
from benchmark.commands.preview import preview_run
from benchmark.config.editing import Content
from benchmark.config.loading import prefix_errors_with_file
from benchmark.data.panel import Panel, load_panel
from benchmark.errors import InputError
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import PUBLISHED
from benchmark.tracking.store import ARTIFACTS, PROJECT_FOLDER

router = APIRouter()
_WRITTEN_BY_A_RUN = (RESULTS, f"{PROJECT_FOLDER}/mlflow.db", f"{PROJECT_FOLDER}/{ARTIFACTS}")


@router.get("/models")
def show(site: ThisSite, config: str) -> Response:
    file = site.open(config)
    form, panel = _form_and_panel(file)
    shown = {"config": file, "form": form, "settings": file.configs()[0]}
    shown["years"] = _years(panel)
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
    scores = [Applied(score, panel.statements) for score in PUBLISHED.values()]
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


def _require_free_to_run(site: Site) -> None:
    if site.run and site.run.is_working:
        raise InputError(
            f"{site.run.subject} is still running. Wait for it, or cancel it in its step 4."
        )
    for name in _WRITTEN_BY_A_RUN:
        site.folder.file(name)
