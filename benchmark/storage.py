"""Where things are kept on disk, written whole or not at all, and named by their content."""

import hashlib
import json
import os
import re
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import platformdirs

import benchmark
from benchmark.errors import InputError

_LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "scikit-learn",
    "statsmodels",
    "skops",
    "pyarrow",
    "jinja2",
    "xgboost",
    "torch",
    "optuna",
    "mlflow",
    "matplotlib",
)
_SOURCE_SUFFIXES = {".py", ".yaml", ".html", ".css", ".js"}


def cache_folder() -> Path:
    return Path(
        os.environ.get("INSOLBENCH_CACHE")
        or platformdirs.user_cache_dir("insolbench", appauthor=False)
    )


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only once it is completely written."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{uuid.uuid4().hex[:12]}.part{path.suffix}")
    try:
        yield scratch
        try:
            scratch.replace(path)
        except PermissionError:
            raise InputError(
                f"{path} cannot be replaced. If it is open in Excel, close it and try again."
            ) from None
    finally:
        scratch.unlink(missing_ok=True)


def write_whole(path: Path, content: str | bytes) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)


def file_name(text: str) -> str:
    """Users' text as one harmless part of a path, on Windows too."""
    name = re.sub(r"[^\w-]+", "_", text).strip("_")[:80] or "unnamed"
    return f"{name}_" if re.fullmatch(r"(?i)con|prn|aux|nul|(com|lpt)\d", name) else name


def digest(*parts: Any) -> str:
    """A SHA-256 over bytes, NumPy arrays and JSON values."""
    hashed = hashlib.sha256()
    for part in parts:
        if hasattr(part, "tobytes"):
            hashed.update(f"{part.dtype}{part.shape}".encode())
            part = part.tobytes()
        elif not isinstance(part, bytes):
            part = json.dumps(part, sort_keys=True, default=str).encode()
        hashed.update(len(part).to_bytes(8))
        hashed.update(part)
    return hashed.hexdigest()


@cache
def library_versions() -> dict[str, str]:
    versions = {}
    for library in _LIBRARIES:
        for distribution in (library, f"{library}-cpu"):
            try:
                versions[library] = metadata.version(distribution)
                break
            except metadata.PackageNotFoundError:
                continue
    return versions


def software_versions() -> dict[str, str]:
    """The versions that are recorded with every result: ours first, then the libraries'."""
    return {"insolbench": benchmark.__version__, **library_versions()}


@cache
def code_version() -> str:
    """Changes with any file of ours or any library, so that the cache gives nothing stale."""
    package = Path(__file__).parent
    files = [file for file in package.rglob("*") if file.suffix in _SOURCE_SUFFIXES]
    contents = [file.read_bytes() for file in sorted(files)]
    return digest(library_versions(), *contents)


def require_format(found: object, newest: int, path: Path) -> None:
    if not isinstance(found, int) or not 1 <= found <= newest:
        raise InputError(
            f"{path} has format version {found}; this release reads up to {newest}. "
            "Upgrade insolbench."
        )
