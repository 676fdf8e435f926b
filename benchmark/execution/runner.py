"""Running tasks through the cache, here or on a cluster."""

import dataclasses
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

from benchmark.errors import InputError
from benchmark.execution.cache import Cache
from benchmark.execution.packing import unpack
from benchmark.execution.tasks import Failure, Finished, Task
from benchmark.storage import digest
from benchmark.versions import code_version


@dataclass
class Runner:
    """Runs the tasks whose results are not in the cache, each distinct one once."""

    jobs: int | None = None
    scheduler: str | None = None
    cache: Cache = field(default_factory=Cache)
    # Hears the number done, the total, and the title of the last.
    progress: Callable[[int, int, str], None] = lambda done, total, title: None
    # How many results came from the cache.
    reused: int = 0

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(
                f"jobs must be 1 or more, but got {self.jobs}. Leave it out to use every core."
            )

    def run(self, tasks: list[Task]) -> dict[Task, Any]:
        """Each task's result, or its Failure."""
        keys = _cache_keys(tasks)
        distinct = {key: task for task, key in keys.items()}
        results = self._cached_results(distinct)
        self.reused += len(results)
        self.progress(len(results), len(distinct), "")

        waiting = [task for key, task in distinct.items() if key not in results]
        waiting.sort(key=lambda task: -task.effort)
        # Closing stops the workers at once after Ctrl-C.
        with closing(self._start(waiting)) as finished:
            for task, outcome in finished:
                results[keys[task]] = self._keep(task, keys[task], outcome)
                self.progress(len(results), len(distinct), task.title)
        return {task: results[key] for task, key in keys.items()}

    def _cached_results(self, tasks: dict[str, Task]) -> dict[str, Any]:
        results = {}
        for key, task in tasks.items():
            if task.cached and (found := self.cache.get(key, task.kinds)):
                results[key] = found
        return results

    def _start(self, waiting: list[Task]) -> Finished:
        if not waiting:
            return
        # Imported late, so that a run that is all in the cache does not wait for them.
        if self.scheduler:
            from benchmark.execution.cluster import run_on_cluster

            yield from run_on_cluster(waiting, self.scheduler)
        else:
            from benchmark.execution.workers import run_here

            yield from run_here(waiting, self.jobs)

    def _keep(self, task: Task, key: str, outcome: bytes | Failure) -> Any:
        """Put a packed result in the cache, and return it unpacked."""
        if isinstance(outcome, Failure):
            return outcome
        if task.cached:
            self.cache.put_packed(key, outcome)
        return unpack(outcome, task.kinds)


def _cache_keys(tasks: list[Task]) -> dict[Task, str]:
    # Many tasks share one large array, which is hashed only once.
    digests: dict[int, str] = {}
    keys = {}
    for task in tasks:
        for array in task.arrays.values():
            if id(array) not in digests:
                digests[id(array)] = digest(array)
        arrays = {name: digests[id(array)] for name, array in task.arrays.items()}
        settings = task.settings
        if dataclasses.is_dataclass(type(settings)):
            settings = dataclasses.asdict(settings)
        keys[task] = digest(
            code_version(), task.outside_code, task.function.__qualname__, settings, arrays
        )
    return keys
