"""A saved model in MLflow's own layout, so that its loader and its server can use it."""

import re
from importlib import metadata
from pathlib import Path

import mlflow.pyfunc
from mlflow.models import ModelSignature
from mlflow.types import ColSpec, Schema

from benchmark.results.enums import ColumnKind

# Stored in every logged model: this module must keep its name.
_LOADER = "benchmark.commands.serving"
_COLUMN_TYPES = {ColumnKind.TEXT: "string", ColumnKind.NUMBER: "double"}


def write_pyfunc(folder: Path, saved_model: Path, columns: dict[str, ColumnKind]) -> None:
    inputs = [ColSpec(_COLUMN_TYPES[kind], name, required=False) for name, kind in columns.items()]
    outputs = [
        ColSpec("double", "probability"),
        ColSpec("string", "verdict"),
        ColSpec("string", "grade"),
        ColSpec("string", "reasons"),
    ]
    # The package travels with the model.
    # It is on no package index, so naming it would fetch a stranger's.
    needs = [
        need
        for need in metadata.requires("insolbench") or []
        if not re.search(r"extra ==|^torch", need)
    ]
    mlflow.pyfunc.save_model(
        str(folder),
        loader_module=_LOADER,
        data_path=str(saved_model),
        code_paths=[str(Path(__file__).parents[1])],
        signature=ModelSignature(Schema(inputs), Schema(outputs)),
        pip_requirements=needs,
    )
