"""Units of work, and running them through the cache, here or on a cluster."""

import dataclasses
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from benchmark.errors import InputError, cause
from benchmark.evaluation.cache import Cache
from benchmark.evaluation.packing import pack, unpack
from benchmark.storage import code_version, digest


@dataclass(frozen=True, eq=False)
class Task:
    """`function(settings, **arrays)`. The same arguments must give the same result."""

    title: str
    function: Callable[..., Any]
    settings: Any
    arrays: dict[str, np.ndarray] = field(default_factory=dict)
    effort: float = 1.0
    library: str = ""
    cached: bool = True


@dataclass(frozen=True)
class Failure:
    cause: str


Finished = Iterator[tuple[Task, bytes | Failure]]


def execute(
    function: Callable[..., Any], settings: Any, arrays: dict[str, np.ndarray]
) -> bytes | Failure:
    try:
        with warnings.catch_warnings():
            # Libraries' warnings about single inner fits would bury the progress bar.
            warnings.simplefilter("ignore")
            return pack(function(settings, **arrays))
    except Exception as error:  # one model's crash must not cost the others' results
        return Failure(str(error) if isinstance(error, InputError) else cause(error))


@dataclass
class Runner:
    jobs: int | None = None
    scheduler: str | None = None
    cache: Cache = field(default_factory=Cache)
    # Hears the number done, the total, and the title of the last.
    progress: Callable[[int, int, str], None] = lambda done, total, title: None
    reused: int = 0

    def __post_init__(self) -> None:
        if self.jobs is not None and self.jobs < 1:
            raise InputError(
                f"jobs must be 1 or more, but got {self.jobs}. Leave it out to use every core."
            )

    def run(self, tasks: list[Task]) -> dict[Task, Any]:
        """Each task's result, or its Failure."""
        hashes = {id(array): array for task in tasks for array in task.arrays.values()}
        digests = {identity: digest(array) for identity, array in hashes.items()}
        keys = {task: _key(task, digests) for task in tasks}
        distinct = {key: task for task, key in keys.items()}
        results = {
            key: found
            for key, task in distinct.items()
            if task.cached and (found := self.cache.get(key))
        }
        waiting = sorted(
            (task for key, task in distinct.items() if key not in results),
            key=lambda task: -task.effort,
        )
        self.reused += len(results)
        self.progress(len(results), len(distinct), "")
        finished = self._start(waiting)
        try:
            for task, outcome in finished:
                if isinstance(outcome, bytes) and task.cached:
                    self.cache.put_packed(keys[task], outcome)
                results[keys[task]] = unpack(outcome) if isinstance(outcome, bytes) else outcome
                self.progress(len(results), len(distinct), task.title)
        finally:
            # Stops the workers at once after Ctrl-C.
            getattr(finished, "close", lambda: None)()
        return {task: results[key] for task, key in keys.items()}

    def _start(self, waiting: list[Task]) -> Finished:
        if not waiting:
            return iter(())
        if self.scheduler:
            from benchmark.evaluation.cluster import run_on_cluster

            return run_on_cluster(waiting, self.scheduler)
        from benchmark.evaluation.workers import run_here

        return run_here(waiting, self.jobs)


def _key(task: Task, digests: dict[int, str]) -> str:
    settings = task.settings
    plain = dataclasses.asdict(settings) if dataclasses.is_dataclass(type(settings)) else settings
    arrays = {name: digests[id(array)] for name, array in task.arrays.items()}
    return digest(code_version(), task.function.__qualname__, plain, arrays)
