"""Work that waits for a free worker."""

from collections.abc import Collection
from typing import Protocol

from benchmark.execution.tasks import Task

# XGBoost loads scikit-learn, which is all that a task with no library of its own needs.
_BROUGHT_BY = {"": "xgboost"}
# What any fit costs, counted in rows.
_OVERHEAD_IN_ROWS = 500
# In effort times rows. About what one worker does while another is still loading torch.
_WORTH_LOADING_FOR = 600_000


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
