"""The same tasks on a Dask cluster."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from typing import Any

from benchmark.errors import InputError, cause, listed
from benchmark.execution.packing import Kinds
from benchmark.execution.tasks import Failure, Finished, Task, distinct_arrays, execute
from benchmark.versions import code_version

_CONNECT_SECONDS = 10
_WAIT_FOR_WORKERS = 60
_ROUNDS = 3


def _execute_remotely(
    function: Callable[..., Any], settings: Any, arrays: dict[str, Any], kinds: Kinds
) -> bytes | Failure:
    import scipy.linalg  # noqa: F401  (loads SciPy's BLAS, so that the limit reaches it)
    from threadpoolctl import threadpool_limits

    # Never restored: other tasks run in this worker's other threads.
    threadpool_limits(1)
    return execute(function, settings, arrays, kinds)


def _connect(address: str) -> Any:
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


def _require_same_code(client: Any, address: str) -> None:
    """Another version on a worker would put other predictions in the cache under this one's key."""
    try:
        client.wait_for_workers(1, timeout=_WAIT_FOR_WORKERS)
    except TimeoutError:
        raise InputError(
            f"--scheduler: {address} has no workers. Start some with: dask worker {address}"
        ) from None
    versions = client.run(code_version, on_error="return")
    if odd := [worker for worker, version in versions.items() if version != code_version()]:
        raise InputError(
            f"--scheduler: {listed(odd, 3)} lack this version of insolbench or its libraries. "
            "Install the same on every worker, with the same constraints.txt."
        )


def run_on_cluster(tasks: list[Task], address: str) -> Finished:
    with _connect(address) as client:
        from distributed import KilledWorker, as_completed

        waiting = list(tasks)
        # A second round is needed only if every worker that held the data was lost.
        for _ in range(_ROUNDS):
            _require_same_code(client, address)
            arrays = distinct_arrays(waiting)
            scattered = client.scatter(list(arrays.values()), broadcast=True, hash=False)
            shipped = dict(zip(arrays, scattered, strict=True))
            futures = {
                client.submit(
                    _execute_remotely,
                    task.function,
                    task.settings,
                    {name: shipped[id(array)] for name, array in task.arrays.items()},
                    task.kinds,
                    pure=False,
                    priority=task.effort,
                ): task
                for task in waiting
            }
            for future in as_completed(futures, loop=client.loop):
                try:
                    outcome = future.result()
                except CancelledError:
                    continue
                except KilledWorker:
                    outcome = Failure("it killed several workers; it may have run out of memory")
                waiting.remove(futures[future])
                yield futures[future], outcome
            if not waiting:
                return
            if client.status != "running":
                break
    raise ConnectionError(
        f"the cluster at {address} keeps losing its work. Finished fits are cached: run again"
    )
