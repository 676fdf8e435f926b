"""A quicker start and end for the processes that are ours.

A program that imports the package is left as it is.
"""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """Importing pandas, torch or MLflow makes a million objects, none of them worth checking."""
    gc.set_threshold(200_000, 50, 50)


def exit_quickly() -> None:
    """Spare the search for garbage that Python makes when it ends."""
    atexit.register(gc.freeze)
