"""Changing a config's keys from outside, as `--set validation.folds=10` does."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from benchmark.config.yaml_text import parse_value
from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries import DEFAULT_MODELS

Overrides: TypeAlias = Mapping[str, Any] | Iterable[str] | None


def apply_overrides(content: dict[str, Any], overrides: Overrides) -> None:
    """Change a config's unchecked content in place."""
    for key, value in _keys_and_values(overrides):
        _set(content, key.split("."), copy.deepcopy(value), key)


def _keys_and_values(overrides: Overrides) -> list[tuple[str, object]]:
    if isinstance(overrides, Mapping):
        return list(overrides.items())
    if isinstance(overrides, str):
        overrides = [overrides]
    pairs = []
    for text in overrides or ():
        key, equals, value = text.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set {text}: write key=value, as in --set validation.folds=10.")
        pairs.append((key.strip(), parse_value(value)))
    return pairs


def _set(node: object, keys: list[str], value: object, whole_key: str) -> None:
    if isinstance(node, list):
        _set_in_list(node, keys, value, whole_key)
    elif isinstance(node, dict):
        _set_in_section(node, keys, value, whole_key)
    else:
        raise InputError(
            f"--set {whole_key}: {node!r} has no key {keys[0]!r}. "
            "Set it as a whole, as in key={a: 1, b: 2}."
        )


def _set_in_section(section: dict, keys: list[str], value: object, whole_key: str) -> None:
    key, *rest = keys
    if not rest:
        section[key] = value
        return
    if section.get(key) is None and key == "models":
        section[key] = list(DEFAULT_MODELS)
    elif section.get(key) is None:
        section[key] = {}
    elif key == "label" and isinstance(section[key], str):
        section[key] = {"column": section[key]}
    _set(section[key], rest, value, whole_key)


def _set_in_list(items: list, keys: list[str], value: object, whole_key: str) -> None:
    """A number picks one item and a model's name picks that model. Other keys go to every item."""
    key, *rest = keys
    is_position = key.isdigit() and int(key) < len(items)
    if is_position and rest:
        _set(items[int(key)], rest, value, whole_key)
    elif is_position:
        items[int(key)] = value
    elif whole_key.startswith("models."):
        _set_in_model(items, keys, value, whole_key)
    else:
        for item in items:
            _set(item, keys, copy.deepcopy(value), whole_key)


def _set_in_model(models: list, keys: list[str], value: object, whole_key: str) -> None:
    wanted = keys[0]
    names = [_model_name(model) for model in models]
    if wanted not in names:
        hint = nearest(wanted, map(str, names))
        raise InputError(f"--set {whole_key}: the config lists no model {wanted!r}. {hint}")
    for position, name in enumerate(names):
        if name != wanted:
            continue
        if not isinstance(models[position], dict):
            models[position] = {wanted: {}}
        _set(models[position], keys, value, whole_key)


def _model_name(model: object) -> object:
    """A model is written as its name, or as {name: options}."""
    if isinstance(model, dict):
        return next(iter(model), None)
    return model
