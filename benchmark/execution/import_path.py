"""Making a new process import the same copy of this package as the one that is running.

Workers inherit `sys.path`, and another copy may have come first on it since we were imported.
`mlflow.pyfunc.load_model` puts there the copy that travels with a logged model.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]


@contextmanager
def own_copy_first() -> Iterator[None]:
    """Within the block, `sys.path` leads to this copy of the package before any other."""
    original = list(sys.path)
    others = [entry for entry in original if _holds_another_copy(entry)]
    if not others:
        yield
        return
    # They move to the end and are not dropped, since they may hold the user's own classifier.
    harmless = [entry for entry in original if entry not in others]
    sys.path[:] = [*harmless, str(_PACKAGE.parent), *others]
    try:
        yield
    finally:
        sys.path[:] = original


def _holds_another_copy(entry: str) -> bool:
    place = Path(entry) / _PACKAGE.name
    try:
        if (place / "__init__.py").is_file():
            return not place.samefile(_PACKAGE)
        return place.with_suffix(".py").is_file()
    except OSError:  # Python cannot import from a folder that cannot be read either
        return False
