"""How a file is read, where the detection needs correcting."""

from pathlib import Path

from benchmark.app.forms.fields import Setting
from benchmark.data.files.formats import opening
from benchmark.data.files.workbook import Workbook, is_workbook
from benchmark.data.options import Data
from benchmark.errors import InputError


def reading_settings(data: Data) -> dict[str, Setting]:
    """By their keys within `data`."""
    settings = {"header_row": Setting("data.header_row", data.header_row)}
    for key in ("sheet", "layout", "decimal", "delimiter", "encoding", "bad_cells"):
        settings[key] = Setting(f"data.{key}", getattr(data, key), is_text=True)
    return settings


def sheets_of(data: Data) -> list[str]:
    """Empty unless the data is one workbook that can be opened."""
    if data.path is None:
        return []
    path = Path(data.path)
    try:
        with opening(path):
            return Workbook(path).filled_sheets() if is_workbook(path) else []
    except InputError:
        return []
