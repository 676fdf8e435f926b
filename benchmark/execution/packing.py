"""Values as a zip of JSON and arrays. Unpacking runs no code from the file.

The zip's index is JSON. Numbers, texts and lists stand in it as they are. Anything else is an
object with a `kind`, and with either its `fields` or the name of the `file` that holds it.
"""

import dataclasses
import io
import json
import zipfile
from enum import StrEnum
from typing import TYPE_CHECKING, Any

import numpy as np

from benchmark.errors import InputError, listed

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

# The dataclasses that may be packed, by the tag that each is stored under.
Kinds = dict[str, type]

# These words are part of the saved-model format.
_INDEX = "content.json"
_DICT = "dict"


class _FileKind(StrEnum):
    """What a file beside the index holds. The word is also the file's suffix."""

    ARRAY = "npy"
    BYTES = "bin"
    ESTIMATOR = "skops"


def pack(content: object, kinds: Kinds, compress: bool = False) -> bytes:
    compression = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", compression) as archive:
        index = _Writer(archive, kinds).write(content)
        archive.writestr(_INDEX, json.dumps(index))
    return buffer.getvalue()


def unpack(packed: bytes, kinds: Kinds, only: str | None = None) -> Any:
    """What was packed, or one key of it. The zip's checksums make damage an error."""
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        index = json.loads(archive.read(_INDEX))
        if only:
            index = index["fields"][only]
        return _Reader(archive, kinds).read(index)


def holds_estimator(packed: bytes) -> bool:
    """Whether unpacking would import a scikit-learn class that the file names."""
    kinds = []

    def note_kind(stored: dict[str, object]) -> dict[str, object]:
        kinds.append(stored.get("kind"))
        return stored

    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        json.loads(archive.read(_INDEX), object_hook=note_kind)
    return _FileKind.ESTIMATOR in kinds


class _Writer:
    """Turns values into their place in the index, and puts their files into the archive."""

    def __init__(self, archive: zipfile.ZipFile, kinds: Kinds) -> None:
        self._archive = archive
        self._tags = {kind: tag for tag, kind in kinds.items()}

    def write(self, value: Any) -> object:
        if type(value) in self._tags:
            return self._write_fields(self._tags[type(value)], _fields_of(value))
        if isinstance(value, dict):
            return self._write_fields(_DICT, value)
        if isinstance(value, list | tuple):
            return [self.write(item) for item in value]
        if isinstance(value, np.ndarray):
            return self._write_file(_FileKind.ARRAY, _pack_array(value))
        if isinstance(value, bytes):
            return self._write_file(_FileKind.BYTES, value)
        # Every scikit-learn estimator has this method. A test of its class would import them.
        if hasattr(value, "get_params"):
            return self._write_file(_FileKind.ESTIMATOR, _pack_estimator(value))
        if isinstance(value, np.generic):
            return value.item()
        return value

    def _write_fields(self, kind: str, fields: dict[str, object]) -> object:
        written = {}
        for name, value in fields.items():
            written[name] = self.write(value)
        return {"kind": kind, "fields": written}

    def _write_file(self, kind: _FileKind, data: bytes) -> object:
        number = len(self._archive.filelist)
        name = f"{number}.{kind}"
        self._archive.writestr(name, data)
        return {"kind": kind, "file": name}


@dataclasses.dataclass
class _Reader:
    """Rebuilds values from their place in the index. It builds no class but those of `kinds`."""

    archive: zipfile.ZipFile
    kinds: Kinds

    def read(self, stored: object) -> object:
        if isinstance(stored, list):
            return [self.read(item) for item in stored]
        if not isinstance(stored, dict):
            return stored
        if "file" in stored:
            return self._read_file(stored["kind"], stored["file"])
        return self._read_fields(stored["kind"], stored["fields"])

    def _read_fields(self, kind: str, stored: dict[str, object]) -> object:
        fields = {}
        for name, value in stored.items():
            fields[name] = self.read(value)
        if kind == _DICT:
            return fields
        return self.kinds[kind](**fields)

    def _read_file(self, kind: str, name: str) -> object:
        data = self.archive.read(name)
        if kind == _FileKind.ARRAY:
            return np.load(io.BytesIO(data), allow_pickle=False)
        if kind == _FileKind.ESTIMATOR:
            return _unpack_estimator(data)
        return data


def _fields_of(record: "DataclassInstance") -> dict[str, object]:
    """Only one level deep, whereas `dataclasses.asdict` would lose the classes of inner records."""
    fields = {}
    for field in dataclasses.fields(record):
        fields[field.name] = getattr(record, field.name)
    return fields


def _pack_array(array: np.ndarray) -> bytes:
    buffer = io.BytesIO()
    np.save(buffer, array, allow_pickle=False)
    return buffer.getvalue()


def _pack_estimator(estimator: object) -> bytes:
    import skops.io

    data = skops.io.dumps(estimator)
    _require_trusted(data)
    return data


def _unpack_estimator(data: bytes) -> object:
    import skops.io

    _require_trusted(data)
    return skops.io.loads(data)


def _require_trusted(data: bytes) -> None:
    import skops.io

    if untrusted := skops.io.get_untrusted_types(data=data):
        raise InputError(
            f"This classifier holds {listed(untrusted, 3)}, "
            "which cannot be loaded safely from a file. "
            "It can be compared in a run, but not used as a saved model."
        )
