"""From a file or a dict, with overrides, to one checked config for each data set."""

import copy
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from benchmark.config.schema import Config
from benchmark.config.yaml_text import parse_value, read_yaml
from benchmark.data.files.formats import readable_suffixes
from benchmark.errors import InputError, listed, nearest
from benchmark.evaluation.entries import DEFAULT_MODELS
from benchmark.storage import file_name

ConfigLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | None
Overrides: TypeAlias = Mapping[str, Any] | Iterable[str] | None
_CONFIG_SUFFIXES = (".yaml", ".yml")


def only_config_here() -> Path:
    found = sorted(path for path in Path().iterdir() if path.suffix.lower() in _CONFIG_SUFFIXES)
    if len(found) != 1:
        remedy = (
            f"Name one of {listed(found)}."
            if found
            else "Name one, or make one with `insolbench init FILE`."
        )
        raise InputError(f"This folder has {len(found) or 'no'} configs. {remedy}")
    return found[0]


def is_data_file(config: ConfigLike) -> bool:
    """Whether this names data (a file, a folder or a pattern) and not a config."""
    if not isinstance(config, str | os.PathLike):
        return False
    path = Path(config)
    suffix = path.suffix.lower()
    if suffix in _CONFIG_SUFFIXES:
        return False
    if path.is_dir() or "*" in str(path):
        return True
    if suffix == ".txt" and _starts_like_a_config(path):
        return False
    return suffix in readable_suffixes()


def _starts_like_a_config(path: Path) -> bool:
    """Notepad adds .txt to a name, so a text file with a top-level key is a config."""
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            start = file.read(65_536)
    except OSError:
        return False
    return re.search(r"^(data|models):(\s|$)", start, re.MULTILINE) is not None


@contextmanager
def prefix_errors_with_file(config: ConfigLike) -> Iterator[None]:
    """Put the config's file name before errors that name one of its keys."""
    try:
        yield
    except InputError as error:
        first = str(error).split(":")[0].split(".")[0].split(" ")[0]
        if (
            isinstance(config, str | os.PathLike)
            and first in {*Config.model_fields, "top"}
            and not is_data_file(config)
        ):
            raise InputError(f"{Path(config).name}: {error}") from None
        raise


def load_configs(config: ConfigLike, overrides: Overrides = None) -> list[Config]:
    """One config for each data set or horizon. Its paths are absolute."""
    raw, folder = _raw(config)
    _resolve_paths(raw.get("data"), folder)
    for key, value in _pairs(overrides):
        _set(raw, key.split("."), copy.deepcopy(value), key)
    # A path from the command line is looked for in the working folder first.
    _resolve_paths(raw.get("data"), folder, Path.cwd())
    given = raw.pop("data", None) or {}
    cases = _cases(given)
    is_listed = isinstance(given, list) or isinstance(given.get("horizon"), list)
    raw = {key: value for key, value in raw.items() if value is not None}
    configs = []
    for data in cases:
        own = {
            key: data.pop(key) for key in ("features", "validation") if is_listed and key in data
        }
        configs.append(Config.parse(raw | own | {"data": data}))
    names = [file_name(config.data.name or "").casefold() for config in configs]
    if len(set(names)) < len(names):
        raise InputError("data: two of the data sets have the same name. Give each its own `name`.")
    return configs


def _raw(config: ConfigLike) -> tuple[dict[str, Any], Path]:
    if config is None or isinstance(config, Mapping):
        return copy.deepcopy(dict(config or {})), Path.cwd()
    if not isinstance(config, str | os.PathLike):
        raise InputError(
            f"config must be a path or a dict, not a {type(config).__name__}. Pass a DataFrame as data=."
        )
    path = Path(config)
    if is_data_file(path):
        raise InputError(
            f'{path.name} is data, not a config. Make a config for it with: insolbench init "{path}"'
        )
    if not path.is_file():
        beside = [p.name for p in path.parent.glob("*.y*ml")] if path.parent.is_dir() else []
        hint = nearest(path.name, beside) if beside else "Make one with `insolbench init FILE`."
        raise InputError(f"There is no config {path}. {hint}")
    raw = read_yaml(path)
    if not isinstance(raw, dict):
        raise InputError(
            f"{path.name} holds no keys. A config needs at least `data:`; `insolbench init FILE` writes one."
        )
    return {"name": path.stem} | raw, path.resolve().parent


def _resolve_paths(data: Any, folder: Path, preferred: Path | None = None) -> None:
    def absolute(path: str | os.PathLike[str]) -> str:
        # A config written on Windows should work for a colleague elsewhere.
        path = Path(os.path.expandvars(os.fspath(path).replace("\\", "/"))).expanduser()
        return os.path.normpath(
            (preferred if preferred and (preferred / path).exists() else folder) / path
        )

    for part in data if isinstance(data, list) else [data]:
        if not isinstance(part, dict):
            continue
        if isinstance(part.get("path"), list):
            part["files"] = part.pop("path")
        if isinstance(part.get("path"), str | os.PathLike):
            part["path"] = absolute(part["path"])
        for key in part.keys() & {"files", "join"}:
            files = part[key] if isinstance(part[key], list) else [part[key]]
            part[key] = [
                {"path": file} if isinstance(file, str | os.PathLike) else file for file in files
            ]
            _resolve_paths(part[key], folder, preferred)


def _cases(data: Any) -> list[dict[str, Any]]:
    cases = []
    for position, part in enumerate(data if isinstance(data, list) else [data], start=1):
        if not isinstance(part, dict):
            raise InputError(f"data: expected keys such as `path` and `label`, but got {part!r}.")
        horizons = part.get("horizon")
        name = (
            part.get("name")
            or part.get("dataset")
            or Path(str(part.get("path") or f"data {position}")).stem
        )
        if isinstance(horizons, list) and horizons:
            cases += [
                copy.deepcopy(part) | {"horizon": h, "name": f"{name}, horizon {h}"}
                for h in horizons
            ]
        else:
            cases.append(part | {"name": name} if isinstance(data, list) else part)
    return cases


def _pairs(overrides: Overrides) -> list[tuple[str, Any]]:
    if isinstance(overrides, Mapping):
        return list(overrides.items())
    pairs = []
    for text in [overrides] if isinstance(overrides, str) else overrides or ():
        key, equals, value = text.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set {text}: write key=value, as in --set validation.folds=10.")
        pairs.append((key.strip(), parse_value(value)))
    return pairs


def _set(node: Any, keys: list[str], value: Any, whole_key: str) -> None:
    key, *rest = keys
    if isinstance(node, list):
        names = [next(iter(item), None) if isinstance(item, dict) else item for item in node]
        if key.isdigit() and int(key) < len(node):
            if rest:
                _set(node[int(key)], rest, value, whole_key)
            else:
                node[int(key)] = value
        elif not whole_key.startswith("models."):
            for item in node:
                _set(item, keys, copy.deepcopy(value), whole_key)
        elif key in names:
            for position in (i for i, name in enumerate(names) if name == key):
                node[position] = node[position] if isinstance(node[position], dict) else {key: {}}
                _set(node[position], keys, value, whole_key)
        else:
            raise InputError(
                f"--set {whole_key}: the config lists no model {key!r}. {nearest(key, map(str, names))}"
            )
    elif not isinstance(node, dict):
        raise InputError(
            f"--set {whole_key}: {node!r} has no key {key!r}. Set it as a whole, as in key={{a: 1, b: 2}}."
        )
    elif not rest:
        node[key] = value
    else:
        if node.get(key) is None:
            node[key] = list(DEFAULT_MODELS) if key == "models" else {}
        elif key == "label" and isinstance(node[key], str):
            node[key] = {"column": node[key]}
        _set(node[key], rest, value, whole_key)
