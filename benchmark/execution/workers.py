"""Tasks on this machine's cores: one single-threaded fit a core."""

import atexit
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

import numpy as np
from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool
from threadpoolctl import threadpool_limits

from benchmark.execution.tasks import Backlog, Failure, Finished, Task, execute
from benchmark.execution.worker_process import WorkerProcess

# Each worker loads torch or XGBoost, so more than this by default
# would cost more memory than it saves time.
_MOST_BY_DEFAULT = 16
_SHARED_FROM_BYTES = 2**22
# A wait that ends now and then lets Ctrl-C through on Windows.
_WAIT_SECONDS = 0.5
_DIED_TWICE = Failure("its worker process died twice; it may have run out of memory")


def keeps_libraries_apart() -> bool:
    """On macOS torch and XGBoost bring OpenMP runtimes that crash in one process."""
    return sys.platform == "darwin"


class _SharedArrays:
    """Large arrays as files, which all workers map into memory in place of getting a copy each."""

    def __init__(self) -> None:
        self._scratch = tempfile.TemporaryDirectory(
            prefix="insolbench-", ignore_cleanup_errors=True
        )
        self.folder = Path(self._scratch.name)
        # By `id`. The array is kept, so that no other can get the same id.
        self._saved: dict[int, np.ndarray] = {}

    def of(self, task: Task) -> dict[str, np.ndarray | Path]:
        """A task's arrays, with its file in place of each large one."""
        return {name: self._to_send(array) for name, array in task.arrays.items()}

    def _to_send(self, array: np.ndarray) -> np.ndarray | Path:
        if array.nbytes <= _SHARED_FROM_BYTES:
            return array
        file = self.folder / f"{id(array)}.npy"
        if id(array) not in self._saved:
            np.save(file, array)
            self._saved[id(array)] = array
        return file

    def remove(self) -> None:
        self._scratch.cleanup()


@dataclass(frozen=True)
class _UnderWay:
    """A task, and the worker that has it."""

    task: Task
    worker: WorkerProcess


class Workers:
    """Processes that are started when there is work for them, and stay until `close`."""

    def __init__(self, jobs: int | None) -> None:
        self._is_in_this_process = jobs == 1 and not keeps_libraries_apart()
        # joblib's count heeds a container's quota and the process's affinity.
        self._most = jobs or min(cpu_count(), _MOST_BY_DEFAULT)
        self._shared = _SharedArrays()
        self._idle: list[WorkerProcess] = []
        self._running: dict[Future[bytes | Failure], _UnderWay] = {}

    def work_through(self, backlog: Backlog) -> Finished:
        """Ends when nothing is under way and the backlog has no more."""
        if self._is_in_this_process:
            yield from _in_this_process(backlog)
            return

        self._hand_out(backlog)
        while self._running:
            lost: list[Task] = []
            yield from self._next_results(lost)
            if lost:
                yield from self._try_again_alone(lost)
            self._hand_out(backlog)

    def warm_up(self, library: str, module: str) -> None:
        """Start a worker that loads a module and its library, before there is any task for it."""
        if len(self._idle) >= self._most:
            return
        worker = WorkerProcess(self._shared.folder)
        worker.start(Task("", _load, module, library=library), {})
        self._idle.append(worker)

    def close(self) -> None:
        busy = [each.worker for each in self._running.values()]
        for worker in [*busy, *self._idle]:
            worker.stop()
        self._running.clear()
        self._idle.clear()
        self._shared.remove()

    def _hand_out(self, backlog: Backlog) -> None:
        """Give a task to each idle worker, and then to as many new ones as are allowed."""
        while len(self._running) < self._most:
            loaded = self._idle[-1].loaded if self._idle else set()
            elsewhere: set[str] = set()
            for each in self._running.values():
                elsewhere |= each.worker.loaded
            task = backlog.take(loaded, elsewhere)
            if task is None:
                return
            self._start(task, self._worker_for(task))

    def _worker_for(self, task: Task) -> WorkerProcess:
        for worker in reversed(self._idle):
            if task.library in worker.loaded:
                self._idle.remove(worker)
                return worker
        if self._idle:
            worker = self._idle.pop()
            if not keeps_libraries_apart():
                return worker
            worker.stop()
        return WorkerProcess(self._shared.folder)

    def _start(self, task: Task, worker: WorkerProcess) -> None:
        future = worker.start(task, self._shared.of(task))
        self._running[future] = _UnderWay(task, worker)

    def _next_results(self, lost: list[Task]) -> Iterator[tuple[Task, bytes | Failure]]:
        """Wait a moment for results. A task whose worker has died is put in `lost`."""
        for future in wait(self._running, _WAIT_SECONDS, FIRST_COMPLETED).done:
            finished = self._running.pop(future)
            try:
                outcome = future.result()
            except BrokenProcessPool:
                finished.worker.stop()
                lost.append(finished.task)
            else:
                self._idle.append(finished.worker)
                yield finished.task, outcome

    def _try_again_alone(self, lost: list[Task]) -> Finished:
        """A worker may have died because the others took the memory, so they end first."""
        while self._running:
            yield from self._next_results(lost)
        while self._idle:
            self._idle.pop().stop()

        for task in lost:
            lost_again: list[Task] = []
            self._start(task, self._worker_for(task))
            while self._running:
                yield from self._next_results(lost_again)
            if lost_again:
                yield task, _DIED_TWICE


_started_early: list[Workers] = []


def start_early(module_by_library: dict[str, str]) -> None:
    """Let a worker load each library while this process imports pandas and reads the file."""
    workers = Workers(jobs=None)
    for library, module in module_by_library.items():
        workers.warm_up(library, module)
    _started_early.append(workers)
    atexit.register(workers.close)


def take_workers(jobs: int | None) -> Workers:
    if _started_early and jobs is None:
        return _started_early.pop()
    return Workers(jobs)


def _load(module: str) -> None:
    import_module(module)


def _in_this_process(backlog: Backlog) -> Finished:
    import scipy.linalg  # noqa: F401  (loads SciPy's BLAS, so that the limit reaches it)

    loaded: set[str] = set()
    with threadpool_limits(1):
        while task := backlog.take(loaded, elsewhere=()):
            loaded.add(task.library)
            yield task, execute(task.function, task.settings, task.arrays, task.kinds)
