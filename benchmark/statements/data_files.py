"""Reading the YAML files that hold the names of each language and source."""

from importlib.resources import files
from typing import Annotated

import yaml
from pydantic import BeforeValidator

# Every value stays text, so that `no` is a word and `02` keeps its zero.
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def _split_at_commas(given: object) -> object:
    if isinstance(given, str):
        return [part.strip() for part in given.split(",")]
    return given


# Written as one text with commas between, which keeps the long lists readable.
CommaList = Annotated[tuple[str, ...], BeforeValidator(_split_at_commas)]


def read_folder(folder: str) -> dict[str, dict[str, object]]:
    """The content of each YAML file in a folder of this package, by the file's stem."""
    contents = {}
    entries = files("benchmark.statements").joinpath(folder).iterdir()
    for entry in sorted(entries, key=lambda entry: entry.name):
        if entry.name.endswith(".yaml"):
            stem = entry.name.removesuffix(".yaml")
            contents[stem] = yaml.load(entry.read_text(encoding="utf-8"), _Loader)
    return contents
