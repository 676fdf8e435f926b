"""From a file or a dict, with overrides, to one checked config for each data set."""

import copy
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from benchmark.config.data_section import data_sets, resolve_paths
from benchmark.config.overrides import Overrides, apply_overrides
from benchmark.config.schema import Config
from benchmark.config.yaml_text import read_yaml
from benchmark.data.files.formats import readable_suffixes
from benchmark.errors import InputError, listed, nearest
from benchmark.storage import file_name

ConfigLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | None
_CONFIG_SUFFIXES = (".yaml", ".yml")
# Each item of a `data` list may have these for itself.
_OWN_SECTIONS = ("features", "validation")


def only_config_here() -> Path:
    found = sorted(path for path in Path().iterdir() if path.suffix.lower() in _CONFIG_SUFFIXES)
    if not found:
        raise InputError(
            "This folder has no configs. Name one, or make one with `insolbench init FILE`."
        )
    if len(found) > 1:
        raise InputError(f"This folder has {len(found)} configs. Name one of {listed(found)}.")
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
        if not isinstance(config, str | os.PathLike) or is_data_file(config):
            raise
        first_word = re.split(r"[:. ]", str(error))[0]
        if first_word in {*Config.model_fields, "top"}:
            raise InputError(f"{Path(config).name}: {error}") from None
        raise


def load_configs(config: ConfigLike, overrides: Overrides = None) -> list[Config]:
    """One config for each data set or horizon. Its paths are absolute."""
    content, folder = _content_and_folder(config)
    resolve_paths(content.get("data"), folder)
    apply_overrides(content, overrides)
    # A path from the command line is looked for in the working folder first.
    resolve_paths(content.get("data"), folder, Path.cwd())

    given = content.pop("data", None) or {}
    sections = data_sets(given)
    is_listed = isinstance(given, list) or isinstance(given.get("horizon"), list)
    shared = {key: value for key, value in content.items() if value is not None}
    configs = []
    for data in sections:
        own = {"data": data}
        for key in _OWN_SECTIONS:
            if is_listed and key in data:
                own[key] = data.pop(key)
        configs.append(Config.parse(shared | own))
    _require_distinct_names(configs)
    return configs


def _require_distinct_names(configs: list[Config]) -> None:
    folder_names = {file_name(config.data.name or "").casefold() for config in configs}
    if len(folder_names) < len(configs):
        raise InputError("data: two of the data sets have the same name. Give each its own `name`.")


def _content_and_folder(config: ConfigLike) -> tuple[dict[str, Any], Path]:
    """The unchecked keys, and the folder that their paths start from."""
    if config is None or isinstance(config, Mapping):
        return copy.deepcopy(dict(config or {})), Path.cwd()
    if not isinstance(config, str | os.PathLike):
        raise InputError(
            f"config must be a path or a dict, not a {type(config).__name__}. "
            "Pass a DataFrame as data=."
        )
    path = Path(config)
    if is_data_file(path):
        raise InputError(
            f"{path.name or path} is data, not a config. "
            f'Make a config for it with: insolbench init "{path}"'
        )
    if not path.is_file():
        raise InputError(f"There is no config {path}. {_hint_for_missing(path)}")
    content = read_yaml(path)
    if not isinstance(content, dict):
        raise InputError(
            f"{path.name} holds no keys. "
            "A config needs at least `data:`; `insolbench init FILE` writes one."
        )
    return {"name": path.stem} | content, path.resolve().parent


def _hint_for_missing(path: Path) -> str:
    beside = [file.name for file in path.parent.glob("*.y*ml")]
    if beside:
        return nearest(path.name, beside)
    return "Make one with `insolbench init FILE`."
