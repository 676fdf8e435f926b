"""The versions of our code and of its libraries. No library is imported to find them."""

from functools import cache
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

import benchmark
from benchmark.storage import digest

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
    "lightgbm",
    "catboost",
    "torch",
    "optuna",
    "mlflow",
    "matplotlib",
)
_SOURCE_SUFFIXES = {".py", ".yaml", ".html", ".css", ".js", ".svg"}


@cache
def library_versions() -> dict[str, str]:
    """Each installed library with its whole version, such as `2.13.0+cpu`."""
    versions = {}
    for library in _LIBRARIES:
        version = _xgboost_version() if library == "xgboost" else _listed_version(library)
        if version:
            versions[library] = version
    return versions


def software_versions() -> dict[str, str]:
    """The versions that are recorded with every result: ours first, then the libraries'."""
    return {"insolbench": benchmark.__version__, **library_versions()}


@cache
def source_version() -> str:
    """Changes with any file of ours, but is the same for one checkout on every system."""
    package = Path(__file__).parent
    contents = {}
    for file in package.rglob("*"):
        if file.suffix in _SOURCE_SUFFIXES:
            # Git on Windows may end lines with CRLF.
            content = file.read_bytes().replace(b"\r\n", b"\n")
            contents[file.relative_to(package).as_posix()] = digest(content)
    return digest(contents)


def library_releases() -> dict[str, str]:
    """The versions without a build's suffix: `2.13.0+cpu` on Linux is `2.13.0` on Windows."""
    return {name: version.partition("+")[0] for name, version in library_versions().items()}


def code_version(releases: dict[str, str] | None = None) -> str:
    """Changes with any file of ours or any library, so that the cache gives nothing stale.

    `releases` are those of the machines that do the work, if that is not this one.
    """
    return digest(source_version(), releases or library_releases())


def _listed_version(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def _xgboost_version() -> str | None:
    """The version that `import xgboost` would give.

    The distributions `xgboost` and `xgboost-cpu` write the same folder. If both are listed as
    installed, only the folder knows which came last.
    """
    spec = find_spec("xgboost")
    if spec is None or spec.origin is None:
        return None
    version_file = Path(spec.origin).with_name("VERSION")
    if version_file.is_file():
        return version_file.read_text("ascii").strip()
    return _listed_version("xgboost") or _listed_version("xgboost-cpu")
