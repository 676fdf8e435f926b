"""Tasks on this machine's cores: one single-threaded fit a core."""

import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor
from threadpoolctl import threadpool_limits

from benchmark.execution.import_path import own_copy_first
from benchmark.execution.packing import Kinds
from benchmark.execution.tasks import Failure, Finished, Task, distinct_arrays, execute
from benchmark.startup import collect_garbage_rarely

_ONE_THREAD = dict.fromkeys(
    (
        "OMP_NUM_THREADS",
        "OPENBLAS_NUM_THREADS",
        "MKL_NUM_THREADS",
        "VECLIB_MAXIMUM_THREADS",
        "NUMEXPR_NUM_THREADS",
    ),
    "1",
)
# Each worker loads torch or XGBoost, so more than this by default
# would cost more memory than it saves time.
_MOST_BY_DEFAULT = 16
_SHARED_FROM_BYTES = 2**22


def keeps_libraries_apart() -> bool:
    """On macOS torch and XGBoost bring OpenMP runtimes that crash in one process."""
    return sys.platform == "darwin"


def run_here(tasks: list[Task], jobs: int | None) -> Finished:
    if jobs == 1 and not keeps_libraries_apart():
        yield from _in_this_process(tasks)
        return
    # joblib's count heeds a container's quota and the process's affinity.
    jobs = jobs or min(cpu_count(), _MOST_BY_DEFAULT)
    with tempfile.TemporaryDirectory(prefix="insolbench-", ignore_cleanup_errors=True) as folder:
        shared = _SharedArrays(tasks, Path(folder))
        for batch in _batches(tasks):
            yield from _in_workers(batch, jobs, shared)


class _SharedArrays:
    """Large arrays as files, which all workers map into memory in place of getting a copy each."""

    def __init__(self, tasks: list[Task], folder: Path) -> None:
        self.folder = folder
        self._files: dict[int, Path] = {}
        for array in distinct_arrays(tasks).values():
            if array.nbytes > _SHARED_FROM_BYTES:
                file = folder / f"{len(self._files)}.npy"
                np.save(file, array)
                self._files[id(array)] = file

    def of(self, task: Task) -> dict[str, np.ndarray | Path]:
        """A task's arrays, with its file in place of each large one."""
        return {name: self._files.get(id(array), array) for name, array in task.arrays.items()}


def _batches(tasks: list[Task]) -> list[list[Task]]:
    """The groups of tasks that may share a process."""
    if not keeps_libraries_apart():
        return [tasks]
    by_library: dict[str, list[Task]] = {}
    for task in tasks:
        by_library.setdefault(task.library, []).append(task)
    return list(by_library.values())


def _in_this_process(tasks: list[Task]) -> Finished:
    import scipy.linalg  # noqa: F401  (loads SciPy's BLAS, so that the limit reaches it)

    with threadpool_limits(1):
        for task in tasks:
            yield task, execute(task.function, task.settings, task.arrays, task.kinds)


def _in_workers(tasks: list[Task], jobs: int, shared: _SharedArrays) -> Finished:
    waiting = list(tasks)
    while waiting:
        suspects: list[Task] = []
        yield from _in_pool(waiting, suspects, jobs, shared)
        # If a worker died, each task that was under way gets a process to itself,
        # which shows whose fault it was.
        for task in suspects:
            guilty: list[Task] = []
            yield from _in_pool([task], guilty, 1, shared)
            if guilty:
                yield task, Failure("its worker process died twice; it may have run out of memory")


def _in_pool(
    waiting: list[Task], suspects: list[Task], jobs: int, shared: _SharedArrays
) -> Finished:
    """Work through `waiting`. If a worker dies, stop and put the tasks under way in `suspects`."""
    jobs = min(jobs, len(waiting))
    # loky starts fresh interpreters, as spawn does,
    # but needs no __main__ guard in scripts and notebooks.
    pool = ProcessPoolExecutor(
        jobs, initializer=_follow_parent, initargs=(os.getpid(), shared.folder), env=_ONE_THREAD
    )
    running: dict[Future[bytes | Failure], Task] = {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                task = waiting[0]
                # loky starts its workers when it is given a task.
                with own_copy_first():
                    future = pool.submit(
                        _execute_shared, task.function, task.settings, shared.of(task), task.kinds
                    )
                # Only now, so that a task that a broken pool refused is still waiting.
                running[future] = waiting.pop(0)
            # The time-out lets Ctrl-C through on Windows.
            for future in wait(running, 0.5, FIRST_COMPLETED).done:
                outcome = future.result()
                yield running.pop(future), outcome
    except BrokenProcessPool:
        suspects += running.values()
    finally:
        pool.shutdown(wait=True, kill_workers=True)


def _execute_shared(
    function: Callable[..., Any], settings: Any, arrays: dict[str, np.ndarray | Path], kinds: Kinds
) -> bytes | Failure:
    loaded = {}
    for name, array in arrays.items():
        if isinstance(array, Path):
            loaded[name] = np.load(array, mmap_mode="r")
        else:
            loaded[name] = array
    return execute(function, settings, loaded, kinds)


def _follow_parent(parent_id: int, folder: Path) -> None:
    """Leave Ctrl-C to the parent, and leave nothing behind if the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_garbage_rarely()

    def watch() -> None:
        try:
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        except psutil.NoSuchProcess:
            pass
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
