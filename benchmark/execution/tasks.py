"""A unit of work, and running one."""

import warnings
from collections.abc import Callable, Collection, Generator
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from benchmark.errors import InputError, cause
from benchmark.execution.packing import Kinds, pack

# A task with no library of its own is light, and goes with the trees.
_BROUGHT_BY = {"": "xgboost"}
# What any fit costs, counted in rows.
_OVERHEAD_IN_ROWS = 500
# In effort times rows. About what one worker does while another is still loading torch.
_WORTH_LOADING_FOR = 600_000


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
    # True also where that version cannot be told.
    runs_outside_code: bool = False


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


# Work that waits for a free worker.


class Backlog(Protocol):
    """Gives out tasks. It may have more once the results of earlier ones are known."""

    def take(self, loaded: Collection[str], elsewhere: Collection[str]) -> Task | None:
        """The next task for a worker, or None for now.

        That worker has `loaded` some libraries. Workers that are busy have those `elsewhere`.
        """


class TaskList:
    """Tasks that are all known at the start."""

    def __init__(self, tasks: list[Task]) -> None:
        self._waiting = sorted(tasks, key=lambda task: task.effort, reverse=True)

    def take(self, loaded: Collection[str], elsewhere: Collection[str]) -> Task | None:
        """The heaviest task, but a worker stays with its library as long as it can.

        On a few hundred firms, loading torch takes longer than all the fits that need it.
        """
        own = {_main_library(library) for library in loaded}
        of_others = {_main_library(library) for library in elsewhere} - own

        def rank(task: Task) -> tuple[bool, bool]:
            library = _main_library(task.library)
            return library not in own, library in of_others

        left_to_others = {library for library in of_others if self._is_soon_done(library)}
        open_tasks = [
            task for task in self._waiting if _main_library(task.library) not in left_to_others
        ]
        if not open_tasks:
            return None
        task = min(open_tasks, key=rank)
        self._waiting.remove(task)
        return task

    def _is_soon_done(self, library: str) -> bool:
        work = 0.0
        for task in self._waiting:
            if _main_library(task.library) != library:
                continue
            if not task.arrays:
                # Its size is not known.
                return False
            rows = max(map(len, task.arrays.values()))
            work += task.effort * (rows + _OVERHEAD_IN_ROWS)
        return work < _WORTH_LOADING_FOR


def _main_library(library: str) -> str:
    return _BROUGHT_BY.get(library, library)
