"""Work that waits for a free worker."""

from collections.abc import Collection
from typing import Protocol

from benchmark.execution.tasks import Task


class Backlog(Protocol):
    """Gives out tasks. It may have more once the results of earlier ones are known."""

    def take(self, loaded: Collection[str]) -> Task | None:
        """The next task for a worker that has `loaded` these libraries, or None for now."""


class TaskList:
    """Tasks that are all known at the start."""

    def __init__(self, tasks: list[Task]) -> None:
        self._waiting = sorted(tasks, key=lambda task: task.effort, reverse=True)
        self._taken_libraries: set[str] = set()

    def take(self, loaded: Collection[str]) -> Task | None:
        """The heaviest task, but a worker stays with its library as long as it can.

        On a few hundred firms, loading torch takes longer than all the fits that need it.
        """
        if not self._waiting:
            return None

        def rank(task: Task) -> tuple[bool, bool]:
            must_load = task.library not in loaded
            return must_load, must_load and task.library in self._taken_libraries

        task = min(self._waiting, key=rank)
        self._waiting.remove(task)
        self._taken_libraries.add(task.library)
        return task
