"""The same tasks on a Dask cluster."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from benchmark.errors import InputError, cause
from benchmark.execution.packing import Kinds
from benchmark.execution.tasks import Failure, Finished, Task, distinct_arrays, execute
from benchmark.versions import code_version, library_releases, source_version

if TYPE_CHECKING:
    from distributed import Client, Future

_CONNECT_SECONDS = 10
_WAIT_FOR_WORKERS = 60
# A second round is needed only if every worker that held the data was lost.
_ROUNDS = 3
# A fitted network comes back as NumPy arrays, so this machine's torch plays no part.
_ONLY_ON_WORKERS = "torch"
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
    with _connect(address) as client:
        _wait_for_a_worker(client, address)
        # A worker without insolbench answers with an exception.
        workers = client.run(installation, on_error="return")
    if not workers:
        raise InputError(_no_workers(address))
    return agreed_releases(installation(), workers)


def agreed_releases(here: Installation, workers: dict[str, object]) -> dict[str, str]:
    """The workers must all have the same, and differ from this machine in torch at most."""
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
            if library == _ONLY_ON_WORKERS:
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


def run_on_cluster(tasks: list[Task], address: str, version: str) -> Finished:
    """`version` is the `code_version` that the results will be cached under."""
    with _connect(address) as client:
        waiting = list(tasks)
        for _ in range(_ROUNDS):
            _wait_for_a_worker(client, address)
            for task, outcome in _one_round(client, list(waiting), version):
                waiting.remove(task)
                yield task, outcome
            if not waiting:
                return
            if client.status != "running":
                break
    raise ConnectionError(
        f"the cluster at {address} keeps losing its work. Finished fits are cached: run again"
    )


def _one_round(client: "Client", tasks: list[Task], version: str) -> Finished:
    """Tasks whose data was lost with its workers are left unfinished."""
    from distributed import KilledWorker, as_completed

    shipped = _ship_arrays(client, tasks)
    task_of_future = {}
    for task in tasks:
        arrays = {name: shipped[id(array)] for name, array in task.arrays.items()}
        arguments = (version, task.function, task.settings, arrays, task.kinds)
        future = client.submit(_execute_remotely, *arguments, pure=False, priority=task.effort)
        task_of_future[future] = task

    for future in as_completed(task_of_future, loop=client.loop):
        try:
            outcome = future.result()
        except CancelledError:
            continue
        except KilledWorker:
            outcome = Failure("it killed several workers; it may have run out of memory")
        yield task_of_future[future], outcome


def _ship_arrays(client: "Client", tasks: list[Task]) -> dict[int, "Future"]:
    """Send each array once, however many tasks share it. The keys are the arrays' ids."""
    arrays = distinct_arrays(tasks)
    futures = client.scatter(list(arrays.values()), broadcast=True, hash=False)
    return dict(zip(arrays, futures, strict=True))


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
