"""Values as a zip of JSON and arrays. Unpacking runs no code from the file."""

import dataclasses
import io
import json
import zipfile
from typing import Any

import numpy as np

from benchmark.errors import InputError, listed

# The dataclasses that may be packed, by the tag that each is stored under.
Kinds = dict[str, type]

_INDEX = "content.json"


def pack(content: Any, kinds: Kinds, compress: bool = False) -> bytes:
    tags = {kind: tag for tag, kind in kinds.items()}
    buffer = io.BytesIO()
    with zipfile.ZipFile(
        buffer, "w", zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
    ) as archive:

        def attach(kind: str, data: bytes) -> dict[str, str]:
            name = f"{len(archive.filelist)}.{kind}"
            archive.writestr(name, data)
            return {"kind": kind, "file": name}

        def plain(value: Any) -> Any:
            if type(value) in tags:
                fields = {
                    field.name: plain(getattr(value, field.name))
                    for field in dataclasses.fields(value)
                }
                return {"kind": tags[type(value)], "fields": fields}
            if isinstance(value, np.ndarray):
                np.save(array := io.BytesIO(), value, allow_pickle=False)
                return attach("npy", array.getvalue())
            if isinstance(value, bytes):
                return attach("bin", value)
            if isinstance(value, dict):
                return {"kind": "dict", "fields": {key: plain(item) for key, item in value.items()}}
            if isinstance(value, list | tuple):
                return [plain(item) for item in value]
            if hasattr(value, "get_params"):
                return attach("skops", _pack_estimator(value))
            return value.item() if isinstance(value, np.generic) else value

        archive.writestr(_INDEX, json.dumps(plain(content)))
    return buffer.getvalue()


def unpack(packed: bytes, kinds: Kinds, only: str | None = None) -> Any:
    """What was packed, or one key of it. The zip's checksums make damage an error."""
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:

        def rebuilt(value: Any) -> Any:
            if isinstance(value, list):
                return [rebuilt(item) for item in value]
            if not isinstance(value, dict):
                return value
            if "file" in value:
                data = archive.read(value["file"])
                if value["kind"] == "npy":
                    return np.load(io.BytesIO(data), allow_pickle=False)
                return _unpack_estimator(data) if value["kind"] == "skops" else data
            fields = {key: rebuilt(item) for key, item in value["fields"].items()}
            return fields if value["kind"] == "dict" else kinds[value["kind"]](**fields)

        index = json.loads(archive.read(_INDEX))
        return rebuilt(index["fields"][only] if only else index)


def _pack_estimator(estimator: Any) -> bytes:
    import skops.io

    data = skops.io.dumps(estimator)
    _require_trusted(data)
    return data


def _unpack_estimator(data: bytes) -> Any:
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
