"""The end of step 4: score another file."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from benchmark.app.config_file import ConfigFile
from benchmark.app.finished_runs import FinishedRun
from benchmark.app.forms.fields import Posted
from benchmark.app.site import Site, ThisSite
from benchmark.app.trust import names_classifier, require_files_inside, require_plain_model
from benchmark.app.uploads import receive_file
from benchmark.commands.score import score_firms, write_score_report
from benchmark.config.editing import Content, remove_key
from benchmark.errors import InputError
from benchmark.learners.all_learners import LEARNERS
from benchmark.reading.data_options import Data
from benchmark.results.file_names import CONFIG_FILE, MODEL_FILE
from benchmark.scores.catalogue import EVERY_FORMULA
from benchmark.statements.vocabulary import with_capital

router = APIRouter()
_VERDICT = "_verdict"


@dataclass(frozen=True)
class Tally:
    """What one model says of the scored file."""

    title: str
    judged: int
    insolvent: int


@router.post("/score/upload")
async def score_upload(
    site: ThisSite, request: Request, config: str, name: str, run: str = ""
) -> Response:
    path = await receive_file(request, site, name)
    return await run_in_threadpool(_score, site, config, run, path.name)


@router.post("/score")
def score_listed(site: ThisSite, config: str, fields: Posted, run: str = "") -> Response:
    if not fields.text("file"):
        raise InputError("Choose a file to score.")
    return _score(site, config, run, fields.text("file"))


def _score(site: Site, config_name: str, run_name: str, name: str) -> Response:
    folder = site.folder
    source = folder.file(name)
    require_files_inside(Data(path=str(source)), folder)
    config = site.open(config_name)
    model = None
    run_folder = None
    if run_name:
        run = FinishedRun.open(folder, run_name)
        if run.parts and not config.lists_data_sets:
            # Of several horizons or years before failure, the first.
            run = FinishedRun.open(folder, next(iter(run.parts.values())))
        if not run.parts:
            # The columns as the report and the saved model had them, whatever changed since.
            config = site.open(f"{run.name}/{CONFIG_FILE}")
        run_folder = run.path
        if run.saved_name:
            model = run.path / MODEL_FILE
            require_plain_model(model, folder)

    with site.changing:
        out = folder.unused_path(f"{Path(name).stem}-scored.xlsx")
        scored = score_firms(source, _for_scoring(config), model, out, run=run_folder)
        page = folder.unused_path(f"{out.stem}.html")
        write_score_report(page, scored)
    return site.parts(
        "scored.html",
        source=name,
        out=out.name,
        page=page.name,
        rows=len(scored.table),
        tallies=_tallies(scored.table),
        notes=scored.all_notes,
    )


def _for_scoring(config: ConfigFile) -> Content:
    """Without the study's own files, which may have moved, and without any classifier."""
    draft = config.draft()
    if config.lists_data_sets:
        raise InputError(f"{config.name} lists several data sets. Choose one of them above.")
    for key in ("data.path", "data.files"):
        remove_key(draft, key)
    models = config.configs(draft)[0].models
    if names_classifier(models):
        # Scoring uses every published score, and of the list only its scores and formulas.
        formulas = list(filter(_is_formula, models or ()))
        draft["models"] = formulas or None
    return config.located(draft)


def _is_formula(model: object) -> bool:
    if not isinstance(model, dict) or names_classifier(model):
        return False
    if model.keys() <= EVERY_FORMULA.keys():
        return True
    given_options = [options for options in model.values() if isinstance(options, dict)]
    return any("formula" in options for options in given_options)


def _tallies(scored: pd.DataFrame) -> list[Tally]:
    tallies = []
    for header in scored.columns:
        # The models' columns are categories, unlike one of the user's own with such a name.
        if not header.endswith(_VERDICT) or scored[header].dtype != "category":
            continue
        verdicts = scored[header].dropna()
        if len(verdicts):
            title = _model_title(header.removesuffix(_VERDICT))
            tallies.append(Tally(title, len(verdicts), int((verdicts == "insolvent").sum())))
    return tallies


def _model_title(name: str) -> str:
    if name in EVERY_FORMULA:
        return EVERY_FORMULA[name].title
    if name in LEARNERS:
        return with_capital(LEARNERS[name].title)
    return name
