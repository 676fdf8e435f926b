"""A unit of work, and running one."""

import warnings
from collections.abc import Callable, Generator
from dataclasses import dataclass, field

import numpy as np

from benchmark.errors import InputError, cause
from benchmark.execution.packing import Kinds, pack


@dataclass(frozen=True, eq=False)
class Task:
    """`function(settings, **arrays)`. The same arguments must give the same result."""

    # Shown beside the progress bar.
    title: str
    function: Callable[..., object]
    # Plain values or a dataclass of them, since they are part of the cache's key.
    settings: object
    arrays: dict[str, np.ndarray] = field(default_factory=dict)
    # The heaviest tasks start first.
    effort: float = 1.0
    # The native library that it loads. Some must not share a process on macOS.
    library: str = ""
    cached: bool = True
    # The dataclasses that its result may hold.
    kinds: Kinds = field(default_factory=dict)
    # The version of any code that it runs besides ours and our libraries'.
    outside_code: str = ""


@dataclass(frozen=True)
class Failure:
    """What stands in place of the result of a task that crashed."""

    cause: str


# Tasks as they finish, each with its packed result.
Finished = Generator[tuple[Task, bytes | Failure], None, None]


def distinct_arrays(tasks: list[Task]) -> dict[int, np.ndarray]:
    """By `id`. Many tasks share one large array, which should travel only once."""
    arrays = {}
    for task in tasks:
        for array in task.arrays.values():
            arrays[id(array)] = array
    return arrays


def execute(
    function: Callable[..., object], settings: object, arrays: dict[str, np.ndarray], kinds: Kinds
) -> bytes | Failure:
    """A task's packed result. It takes the task in pieces, since the arrays travel apart."""
    try:
        with warnings.catch_warnings():
            # Libraries' warnings about single inner fits would bury the progress bar.
            warnings.simplefilter("ignore")
            result = function(settings, **arrays)
            return pack(result, kinds)
    except InputError as error:
        return Failure(str(error))
    except Exception as error:  # one model's crash must not cost the others' results
        return Failure(cause(error))
