"""Compare published insolvency scores with machine learning on your own firms.

The names in ``__all__`` are the public API. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

__all__ = [
    "InputError",
    "PublishedScore",
    "Result",
    "check",
    "compare",
    "demo",
    "describe",
    "export",
    "init",
    "log",
    "models",
    "report",
    "run",
    "score",
    "sweep",
    "ui",
    "validate",
]

if TYPE_CHECKING:
    from benchmark.commands.check import check
    from benchmark.commands.compare import compare
    from benchmark.commands.describe import describe
    from benchmark.commands.export import export
    from benchmark.commands.init import init
    from benchmark.commands.log import log
    from benchmark.commands.models import models
    from benchmark.commands.report import report
    from benchmark.commands.run import demo, run
    from benchmark.commands.score import score
    from benchmark.commands.sweep import sweep
    from benchmark.commands.ui import ui
    from benchmark.commands.validate import validate
    from benchmark.errors import InputError
    from benchmark.results.result import Result
    from benchmark.scores.estimator import PublishedScore

_HOMES = {
    "InputError": "errors",
    "PublishedScore": "scores.estimator",
    "Result": "results.result",
    "demo": "commands.run",
}


def __getattr__(name: str) -> Any:
    # Deferred, so that `insolbench --help` does not wait for pandas.
    if name not in __all__:
        raise AttributeError(f"module 'benchmark' has no attribute {name!r}")
    return getattr(import_module(f"benchmark.{_HOMES.get(name, f'commands.{name}')}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
