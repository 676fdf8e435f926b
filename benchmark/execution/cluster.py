"""The same tasks on a Dask cluster."""

import logging
import warnings
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from benchmark.errors import HOW_TO_RESUME, InputError, cause
from benchmark.execution.packing import Kinds
from benchmark.execution.tasks import Backlog, Failure, Finished, Task, execute
from benchmark.versions import code_version, library_releases, source_version

if TYPE_CHECKING:
    from distributed import Client, Future

_CONNECT_SECONDS = 10
_WAIT_FOR_WORKERS = 60
_WAIT_SECONDS = 1
# How often a task may be cancelled before the run gives up.
_MOST_LOSSES = 3
# This machine need not have these. A fitted network comes back as NumPy arrays, and the others
# are optional.
_ONLY_ON_WORKERS = ("torch", "lightgbm", "catboost")
_SAME_EVERYWHERE = "Install the same on every machine, with the same constraints.txt."


@dataclass(frozen=True)
class Installation:
    """What one machine runs."""

    source: str
    releases: dict[str, str]


def installation() -> Installation:
    return Installation(source_version(), library_releases())


def worker_releases(address: str) -> dict[str, str]:
    """The workers' libraries. Workers that could give other predictions are refused."""
    with _connected(address) as client:
        _wait_for_a_worker(client, address)
        # A worker without insolbench answers with an exception.
        workers = client.run(installation, on_error="return")
    if not workers:
        raise InputError(_no_workers(address))
    return agreed_releases(installation(), workers)


def agreed_releases(here: Installation, workers: dict[str, object]) -> dict[str, str]:
    """The workers must all have the same, and differ from this machine in a few at most."""
    releases = {}
    for worker, found in workers.items():
        if not isinstance(found, Installation) or found.source != here.source:
            raise InputError(
                f"--scheduler: the worker {worker} lacks this version of insolbench. "
                f"{_SAME_EVERYWHERE}"
            )
        releases[worker] = found.releases

    first_worker, first_releases = next(iter(releases.items()))
    for worker, own in releases.items():
        for library in sorted({*here.releases, *first_releases, *own}):
            if library in _ONLY_ON_WORKERS:
                other_machine = f"the worker {first_worker}"
                wanted = first_releases.get(library)
            else:
                other_machine = "this machine"
                wanted = here.releases.get(library)
            if own.get(library) != wanted:
                raise InputError(
                    f"--scheduler: the worker {worker} has {_named(library, own.get(library))}, "
                    f"but {other_machine} has {_named(library, wanted)}. {_SAME_EVERYWHERE}"
                )
    return first_releases


def run_on_cluster(backlog: Backlog, address: str, version: str) -> Finished:
    """`version` is the `code_version` that the results will be cached under."""
    with _connected(address) as client:
        yield from _ClusterWork(client, address, version).work_through(backlog)


@contextmanager
def _connected(address: str) -> Iterator["Client"]:
    with _without_logged_tracebacks(), _connect(address) as client:
        try:
            yield client
        except InputError:
            raise
        except Exception as error:  # what Dask raises depends on when the line breaks
            if client.status == "running" and not isinstance(error, OSError):
                raise
            raise ConnectionError(
                f"the cluster at {address} was lost, or keeps losing its work. {HOW_TO_RESUME}"
            ) from None


@contextmanager
def _without_logged_tracebacks() -> Iterator[None]:
    """Dask's client logs one for a lost scheduler, which our own error says in a sentence."""

    def has_no_traceback(record: logging.LogRecord) -> bool:
        return not record.exc_info

    loggers = [logging.getLogger(name) for name in ("distributed.client", "distributed.core")]
    for logger in loggers:
        logger.addFilter(has_no_traceback)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(has_no_traceback)


class _ClusterWork:
    """Keeps each thread of a cluster busy with one task."""

    def __init__(self, client: "Client", address: str, version: str) -> None:
        self._client = client
        self._address = address
        self._version = version
        # By `id`. Each array is sent once, however many tasks share it. It is kept here too,
        # so that no other can get the same id.
        self._shipped: dict[int, tuple[np.ndarray, Future]] = {}
        self._running: dict[Future, Task] = {}
        self._losses: Counter[Task] = Counter()

    def work_through(self, backlog: Backlog) -> Finished:
        from distributed import KilledWorker

        self._hand_out(backlog)
        while self._running:
            for future in self._finished_soon():
                task = self._running.pop(future)
                try:
                    outcome = future.result()
                except CancelledError:
                    self._start_again(task)
                    continue
                except KilledWorker:
                    outcome = Failure("it killed several workers; it may have run out of memory")
                yield task, outcome
            self._hand_out(backlog)

    def _hand_out(self, backlog: Backlog) -> None:
        # Asked each time, since workers come and go.
        self._require_connection()
        _wait_for_a_worker(self._client, self._address)
        threads = max(1, sum(self._client.nthreads().values()))
        while len(self._running) < threads:
            # Dask chooses the worker, so its libraries are not known.
            task = backlog.take(loaded=(), elsewhere=())
            if task is None:
                return
            self._start(task)

    def _start(self, task: Task) -> None:
        arrays = {name: self._ship(array) for name, array in task.arrays.items()}
        arguments = (self._version, task.function, task.settings, arrays, task.kinds)
        future = self._client.submit(_execute_remotely, *arguments, pure=False)
        self._running[future] = task

    def _start_again(self, task: Task) -> None:
        """Dask itself repeats a lost worker's task, but not one that a restart cancelled."""
        self._losses[task] += 1
        self._require_connection()
        if self._losses[task] >= _MOST_LOSSES:
            raise ConnectionError
        for array in task.arrays.values():
            self._shipped.pop(id(array), None)
        self._start(task)

    def _ship(self, array: np.ndarray) -> "Future":
        if id(array) not in self._shipped:
            # As a task, so that the scheduler can restore it. Dask's usual `scatter` fails, or
            # never returns, if a worker dies while the array is on its way.
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                future = self._client.submit(np.asarray, array, pure=False)
            self._shipped[id(array)] = (array, future)
        return self._shipped[id(array)][1]

    def _finished_soon(self) -> list["Future"]:
        from distributed import wait

        # `wait` raises if a task was cancelled. The time-out lets new workers get work.
        with self._client.as_current(), suppress(TimeoutError, CancelledError):
            wait(list(self._running), _WAIT_SECONDS, return_when="FIRST_COMPLETED")
        return [future for future in self._running if future.done()]

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise ConnectionError


def _execute_remotely(
    version: str,
    function: Callable[..., object],
    settings: object,
    arrays: dict[str, np.ndarray],
    kinds: Kinds,
) -> bytes | Failure:
    import scipy.linalg  # noqa: F401  (loads SciPy's BLAS, so that the limit reaches it)
    from threadpoolctl import threadpool_limits

    # A worker may have joined since the others were checked.
    if code_version() != version:
        return Failure(f"its worker has other code or libraries. {_SAME_EVERYWHERE}")
    # Never restored: other tasks run in this worker's other threads.
    threadpool_limits(1)
    return execute(function, settings, arrays, kinds)


def _connect(address: str) -> "Client":
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. In the insolbench folder, run: pip install ".[cluster]"'
        ) from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler: no Dask scheduler answers at {address} ({cause(error)})."
        ) from None


def _wait_for_a_worker(client: "Client", address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS)
    except TimeoutError:
        raise InputError(_no_workers(address)) from None


def _no_workers(address: str) -> str:
    return f"--scheduler: {address} has no workers. Start some with: dask worker {address}"


def _named(library: str, release: str | None) -> str:
    if release is None:
        return f"no {library}"
    return f"{library} {release}"
