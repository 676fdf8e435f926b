"""The files that a config names, gathered into one table."""

import glob
import re
from pathlib import Path

import pandas as pd

from benchmark.data.files.formats import read_file, read_frame
from benchmark.data.files.limits import check_shape
from benchmark.data.settings import Data, DataFile, Reading
from benchmark.data.table import Table, stacked
from benchmark.errors import InputError


def paths_of(data: Data) -> list[tuple[Path, DataFile]]:
    found: list[tuple[Path, DataFile]] = []
    for file in [DataFile(path=data.path)] if data.path else data.files:
        paths = [Path(file.path)]
        if "*" in file.path and not paths[0].exists():
            # Only * is special: brackets are common in Windows folder names. ~$ marks Excel's lock files.
            matches = glob.glob(glob.escape(file.path).replace("[*]", "*"))  # noqa: PTH207
            paths = [path for path in sorted(map(Path, matches)) if not path.name.startswith("~$")]
            if not paths:
                raise InputError(
                    f"data.path: no file matches {file.path}. Paths are relative to the config."
                )
        found += [(path, file) for path in paths]
    return found


def _reading(data: Data, file: Reading | None = None) -> Reading:
    keys = set(Reading.model_fields)
    given = data.model_dump(include=keys) | (
        file.model_dump(include=keys, exclude_defaults=True) if file else {}
    )
    given["text_columns"] = [*given["text_columns"], *([data.firm] if data.firm else [])]
    return Reading(**given)


def read_sources(data: Data, frame: pd.DataFrame | None = None) -> Table:
    if frame is not None:
        return read_frame(frame, _reading(data))
    tables = []
    for path, file in paths_of(data):
        table = read_file(path, _reading(data, file))
        for header, value in (_from_name(data.from_name, path) | file.add).items():
            if table.headers.find(header):
                raise InputError(
                    f"{path.name} already has a column {header!r}. Give the added one another name."
                )
            is_number = re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", value)
            table.frame[header] = float(value) if is_number else value
        tables.append(table)
        check_shape("The files together", sum(map(len, tables)), 0)
    if not tables:
        raise InputError(
            "data: name a file with `path`, several with `files`, or a public `dataset`."
        )
    return stacked(tables)


def _from_name(template: str | None, path: Path) -> dict[str, str]:
    if template is None:
        return {}
    pieces = re.split(r"\{([^{}]+)\}", template)
    literal = [re.escape(piece).replace(r"\*", ".*") for piece in pieces[::2]]
    pattern = "(.+?)".join(literal)
    match = re.fullmatch(pattern, path.name.partition(".")[0]) or re.fullmatch(pattern, path.name)
    if match is None:
        raise InputError(
            f"data.from_name: {path.name} does not fit {template!r}. Use * for parts to ignore."
        )
    return dict(zip(pieces[1::2], match.groups(), strict=True))
