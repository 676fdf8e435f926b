"""Step 2: say which column is which, and see what follows from it."""

from dataclasses import dataclass, field

from fastapi import APIRouter, Response

from benchmark.app.config_file import ConfigFile
from benchmark.app.forms.columns import Chosen, ColumnsForm
from benchmark.app.forms.fields import Posted
from benchmark.app.forms.items import AS_WRITTEN, worked_out_from
from benchmark.app.site import ThisSite
from benchmark.commands.preview import (
    Preview,
    fresh_guesses,
    panel_despite_faults,
    preview_columns,
)
from benchmark.data.guessing.config import Guesses
from benchmark.data.panel import Panel
from benchmark.data.summaries.samples import column_samples, item_samples, unused_figure_columns
from benchmark.errors import InputError
from benchmark.statements.vocabulary import ITEMS, RATIOS, STOCKS

router = APIRouter()
_BALANCE_SHEET = {*STOCKS, "equity", "retained_earnings", "working_capital"}
_GROUPS = {
    "Balance sheet": [name for name in ITEMS if name in _BALANCE_SHEET],
    "Income statement": [name for name in ITEMS if name not in _BALANCE_SHEET],
}


@dataclass
class ItemNote:
    """What stands beside an item's drop-down."""

    samples: list[str] = field(default_factory=list)
    # If it has no column: the items that it is worked out from.
    parts: list[str] = field(default_factory=list)
    stand_in: str | None = None
    # Whether the file or the config gives it.
    is_given: bool = False
    fault: str | None = None


@router.get("/columns")
def show(site: ThisSite, config: str) -> Response:
    file = site.open(config)
    form, panel = _form_and_panel(file)
    shown = _shown(file, form, form.unchanged, panel)
    shown["guesses"] = _guesses_if_any(file)
    return site.page("columns.html", groups=_GROUPS, as_written=AS_WRITTEN, **shown)


@router.post("/columns/preview")
def preview(site: ThisSite, config: str, fields: Posted) -> Response:
    file = site.open(config)
    form, panel = _form_and_panel(file)
    chosen = form.read(fields, _draft_of(file))
    return site.parts("columns_parts.html", **_shown(file, form, chosen, panel))


@router.post("/columns/save")
def save(site: ThisSite, config: str, fields: Posted) -> Response:
    with site.changing:
        file = site.open(config)
        form, _ = _form_and_panel(file)
        chosen = form.read(fields, _draft_of(file))
        if chosen.unfinished:
            raise InputError(chosen.unfinished)
        file.save(chosen.draft, fields.text("version"))
    return site.go("/models", config=config)


def _form_and_panel(file: ConfigFile) -> tuple[ColumnsForm, Panel]:
    config = file.configs()[0]
    panel = panel_despite_faults(config.data)
    return ColumnsForm(config, file.content, panel), panel


def _draft_of(file: ConfigFile) -> dict[str, object]:
    if file.lists_data_sets:
        raise InputError(f"{file.name} lists several data sets. Change them in a text editor.")
    return file.draft()


def _shown(file: ConfigFile, form: ColumnsForm, chosen: Chosen, panel: Panel) -> dict[str, object]:
    config = file.configs(chosen.draft)[0]
    previewed = preview_columns(config)
    table = panel.table
    return {
        "config": file,
        "form": form,
        "chosen": chosen,
        "preview": previewed,
        "table": table,
        "ratios": list(RATIOS),
        "samples": {header: column_samples(table, header) for header in table.frame},
        "unused": previewed.panel and unused_figure_columns(previewed.panel),
        "notes": _item_notes(previewed),
    }


def _guesses_if_any(file: ConfigFile) -> Guesses | None:
    """They only give reasons, so a config that works is not held up by a guess that fails."""
    try:
        return fresh_guesses(file.configs()[0].data)
    except InputError:
        return None


def _item_notes(previewed: Preview) -> dict[str, ItemNote]:
    """For each item and ratio that the choices give."""
    panel = previewed.panel
    notes: dict[str, ItemNote] = {}
    if panel is None:
        return notes
    for name in (*ITEMS, *RATIOS):
        route = panel.statements.route(name)
        if route is None:
            continue
        note = ItemNote(
            parts=worked_out_from(panel, name), stand_in=route.stand_in, is_given=route.given
        )
        try:
            note.samples = item_samples(panel, name)
        except InputError as error:
            note.fault = str(error)
        notes[name] = note
    return notes
