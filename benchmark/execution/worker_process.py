"""One worker process on this machine, and what it runs."""

import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np
import psutil
from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor, process_executor

from benchmark.execution.tasks import Failure, Task, execute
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
_PACKAGE = Path(__file__).parents[1]
_lean_modules: list[str] = []


class WorkerProcess:
    """A pool of one, so that a task can be sent to the process that already has its library."""

    def __init__(self, scratch: Path) -> None:
        # loky starts fresh interpreters, as spawn does,
        # but needs no __main__ guard in scripts and notebooks.
        self._pool = ProcessPoolExecutor(
            1, initializer=_follow_parent, initargs=(os.getpid(), scratch), env=_ONE_THREAD
        )
        # The libraries of the tasks that it was given.
        self.loaded: set[str] = set()

    def start(self, task: Task, arrays: dict[str, np.ndarray | Path]) -> Future[bytes | Failure]:
        """If the process dies, the future raises BrokenProcessPool."""
        self.loaded.add(task.library)
        try:
            # loky starts the process when it is given a task.
            with own_copy_first():
                return self._pool.submit(_execute, replace(task, arrays={}), arrays)
        except BrokenProcessPool as death_while_idle:
            refused: Future[bytes | Failure] = Future()
            refused.set_exception(death_while_idle)
            return refused

    def stop(self) -> None:
        self._pool.shutdown(wait=True, kill_workers=True)


def _execute(task: Task, arrays: dict[str, np.ndarray | Path]) -> bytes | Failure:
    if task.runs_outside_code:
        _forget_lean_xgboost()
    elif task.library == "xgboost":
        # If this fails, the task meets the same error, and reports it.
        with suppress(Exception):
            _import_lean_xgboost()
    loaded = {}
    for name, array in arrays.items():
        if isinstance(array, Path):
            loaded[name] = np.load(array, mmap_mode="r")
        else:
            loaded[name] = array
    return execute(task.function, task.settings, loaded, task.kinds)


def _import_lean_xgboost() -> None:
    """XGBoost imports scikit-learn if it can, which takes a second. Our trees do not need it."""
    if "xgboost" in sys.modules or "sklearn" in sys.modules:
        return
    sys.modules["sklearn"] = None  # type: ignore[assignment]
    try:
        import_module("xgboost")
    finally:
        del sys.modules["sklearn"]
    _lean_modules.extend(name for name in sys.modules if name.partition(".")[0] == "xgboost")


def _forget_lean_xgboost() -> None:
    """A user's classifier may be XGBoost's own, which does need it. So it is imported anew."""
    while _lean_modules:
        del sys.modules[_lean_modules.pop()]


def _follow_parent(parent_id: int, scratch: Path) -> None:
    """Leave Ctrl-C to the parent, and leave nothing behind if the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_garbage_rarely()
    # loky takes a worker that grows by 300 MB for leaking, and replaces it with a warning.
    # Ours grow so much by loading a library or a large table.
    process_executor._MAX_MEMORY_LEAK_SIZE = sys.maxsize

    def watch() -> None:
        try:
            parent = psutil.Process(parent_id)
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        except psutil.NoSuchProcess:
            pass
        shutil.rmtree(scratch, ignore_errors=True)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


# Making a new process import the same copy of this package as the one that is running.
#
# Workers inherit `sys.path`, and another copy may have come first on it since we were imported.
# `mlflow.pyfunc.load_model` puts there the copy that travels with a logged model.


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
