"""A version for code that is not ours, such as a classifier that the user wrote."""

import ast
import site
import sys
from functools import cache
from importlib import metadata
from importlib.machinery import all_suffixes
from importlib.util import find_spec
from pathlib import Path

from benchmark.storage import digest

# `code_version` covers these.
_ALREADY_COVERED = {"benchmark", "sklearn", "xgboost"}
# By package. Python goes on running the code that it imported first, even after an edit.
_first_versions: dict[str, str] = {}


def outside_code_version(import_path: str) -> str | None:
    """Changes with the named package, the user's modules that it imports, and any library.

    None if it cannot be told which code will run. Nothing may then be cached.
    """
    package = _package_of(import_path)
    if package in _ALREADY_COVERED:
        return ""
    on_disk = _version_on_disk(package)
    if on_disk is None:
        return None
    if _first_versions.setdefault(package, on_disk) != on_disk:
        return None
    return digest(_installed_libraries(), on_disk)


def source_version(import_path: str) -> str | None:
    """Like `outside_code_version`, but other libraries may come and go without changing it.

    None if the source cannot be read.
    """
    package = _package_of(import_path)
    if package in _ALREADY_COVERED:
        return ""
    on_disk = _version_on_disk(package)
    if on_disk is None:
        return None
    # After an edit, this process runs the old code and a new worker the new: so both count.
    first_seen = _first_versions.setdefault(package, on_disk)
    return digest(first_seen, on_disk)


def _package_of(import_path: str) -> str:
    return import_path.partition(".")[0]


def _version_on_disk(package: str) -> str | None:
    try:
        sources = _sources_from(package)
    except (OSError, SyntaxError, ValueError, ImportError):
        return None
    if not sources:
        return None
    return digest(*sources)


def _sources_from(package: str) -> list[bytes]:
    """The package's files, and those of the user's packages that it leads to. Imports nothing."""
    sources = []
    seen = {package}
    waiting = _files_of(package)
    while waiting:
        file = waiting.pop()
        source = file.read_bytes()
        sources.append(source)
        if file.suffix != ".py":
            continue
        for imported in sorted(_imported_packages(source) - seen):
            seen.add(imported)
            if not _is_library(imported):
                waiting += _files_of(imported)
    return sources


def _imported_packages(source: bytes) -> set[str]:
    """Imports inside functions count too. Relative imports stay within their package."""
    modules = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            modules += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
            modules.append(node.module)
    return {module.partition(".")[0] for module in modules}


def _locations(package: str) -> list[Path]:
    """A package's folders, or a single module's file."""
    spec = find_spec(package)
    if spec is None:
        return []
    if spec.submodule_search_locations:
        return [Path(folder) for folder in spec.submodule_search_locations]
    if spec.origin:
        return [Path(spec.origin)]
    return []


def _files_of(package: str) -> list[Path]:
    code_suffixes = tuple(suffix for suffix in all_suffixes() if suffix != ".pyc")
    files = []
    for location in _locations(package):
        if location.is_dir():
            files += [file for file in location.rglob("*") if file.name.endswith(code_suffixes)]
        else:
            files.append(location)
    return sorted(files)


def _is_library(package: str) -> bool:
    if package in sys.stdlib_module_names or package in _ALREADY_COVERED:
        return True
    folders = [Path(folder) for folder in (*site.getsitepackages(), site.getusersitepackages())]
    return any(location.parent in folders for location in _locations(package))


@cache
def _installed_libraries() -> list[str]:
    """All of them, since a library's results rest on the libraries that it uses in turn."""
    return sorted(f"{found.name} {found.version}" for found in metadata.distributions())
