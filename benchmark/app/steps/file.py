"""Step 1: choose a file, and see how it was read."""

import copy
from contextlib import suppress
from pathlib import Path

from fastapi import APIRouter, Request, Response

from benchmark.app.folder import CONFIG_SUFFIXES, upload_name
from benchmark.app.forms.fields import Fields, Posted
from benchmark.app.forms.reading import reading_settings, sheets_of
from benchmark.app.site import Site, ThisSite
from benchmark.app.trust import require_files_inside
from benchmark.app.uploads import receive_file
from benchmark.commands.init import init
from benchmark.commands.preview import fresh_guesses, panel_despite_faults
from benchmark.commands.run import DEMO
from benchmark.config.editing import Content
from benchmark.config.yaml_text import as_yaml
from benchmark.data.layouts import LAYOUTS
from benchmark.data.options import Data
from benchmark.data.panel import Panel
from benchmark.data.summaries.overview import column_table
from benchmark.data.summaries.samples import first_rows
from benchmark.errors import InputError

router = APIRouter()
_ROWS_SHOWN = 6


@router.get("/")
def choose(site: ThisSite) -> Response:
    return site.page("choose.html", tables=site.folder.tables(), configs=site.folder.configs())


@router.post("/upload")
async def upload(site: ThisSite, request: Request, name: str) -> Response:
    path = await receive_file(request, site, name)
    kind = "config" if path.suffix.lower() in CONFIG_SUFFIXES else "file"
    query = {kind: path.name}
    if path.name != upload_name(name):
        query["taken"] = upload_name(name)
    return site.go(f"/{kind}", **query)


@router.post("/demo")
def demo(site: ThisSite) -> Response:
    content = copy.deepcopy(DEMO) | {"save": "best"}
    name = f"{DEMO['name']}.yaml"
    with site.changing:
        with suppress(InputError):
            if site.open(name).content.get("data") == DEMO["data"]:
                return site.go("/config", config=name)
        path = site.folder.unused_path(name)
        path.write_text(as_yaml(content | {"name": path.stem}), encoding="utf-8")
    return site.go("/config", config=path.name)


@router.get("/file")
def new_file(site: ThisSite, request: Request, file: str, taken: str = "") -> Response:
    """A file that has no config yet. Its settings are in the address, and nothing is written."""
    fields = Fields({key: [value] for key, value in request.query_params.items()})
    data = _data_of_file(site, file, fields)
    shown = {"file": file, "taken": taken}
    try:
        return _reading_page(site, data, fresh_guesses(data).panel, shown)
    except InputError as error:
        return _reading_page(site, data, None, shown | {"fault": str(error)})


@router.post("/file/read")
def read_file_again(site: ThisSite, file: str, fields: Posted) -> Response:
    settings = reading_settings(_data_of_file(site, file, fields)).values()
    chosen = {setting.key: setting.shown for setting in settings if setting.shown}
    return site.go("/file", file=file, **chosen)


@router.post("/file/continue")
def start_study(site: ThisSite, file: str, fields: Posted) -> Response:
    data = _data_of_file(site, file, fields)
    settings = reading_settings(data).values()
    overrides = {setting.key: setting.value for setting in settings if setting.shown}
    source = Path(str(data.path))
    with site.changing:
        path = site.folder.unused_path(f"{source.stem.removesuffix('.csv')}.yaml")
        init(source, out=path, overrides=overrides, quiet=True)
        created = site.open(path.name)
        # Its own name keeps its results apart from those of another study of the same file.
        created.save(created.content | {"name": path.stem, "save": "best"}, created.version)
    return site.go("/columns", config=path.name)


@router.get("/config")
def existing_config(site: ThisSite, config: str, taken: str = "") -> Response:
    file = site.open(config)
    data = file.configs()[0].data
    shown = {"config": file, "taken": taken}
    try:
        return _reading_page(site, data, panel_despite_faults(data), shown)
    except InputError as error:
        return _reading_page(site, data, None, shown | {"fault": str(error)})


@router.post("/config/read")
def read_config_again(site: ThisSite, config: str, fields: Posted) -> Response:
    _save_reading(site, config, fields)
    return site.go("/config", config=config)


@router.post("/config/continue")
def continue_study(site: ThisSite, config: str, fields: Posted) -> Response:
    _save_reading(site, config, fields)
    return site.go("/columns", config=config)


def _data_of_file(site: Site, name: str, fields: Fields) -> Data:
    site.folder.file(name)
    draft: Content = {"data": {"path": str(site.folder.path_in_config(name, site.folder.root))}}
    for setting in reading_settings(Data()).values():
        setting.apply(fields, draft)
    data = Data.parse(draft["data"], "data")
    require_files_inside(data, site.folder)
    return data


def _save_reading(site: Site, name: str, fields: Fields) -> None:
    with site.changing:
        file = site.open(name)
        if file.lists_data_sets:
            return
        draft = file.draft()
        for setting in reading_settings(file.configs()[0].data).values():
            setting.apply(fields, draft)
        file.save(draft, fields.text("version"))


def _reading_page(site: Site, data: Data, panel: Panel | None, shown: Content) -> Response:
    if panel:
        shown["rows"] = first_rows(panel.table, _ROWS_SHOWN)
        shown["columns"] = column_table(panel).to_dict("records")
    return site.page(
        "reading.html",
        panel=panel,
        data=data,
        settings=reading_settings(data),
        sheets=sheets_of(data),
        layouts=LAYOUTS,
        **shown,
    )
