"""What the writer process does with each request."""

import os
import sqlite3
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import requests
from filelock import FileLock
from mlflow import MlflowClient
from mlflow.store.tracking.sqlalchemy_store import SqlAlchemyStore
from sqlalchemy import event
from sqlalchemy.pool import Pool

from benchmark.results.enums import Objective
from benchmark.results.model_records import TrialRecord
from benchmark.results.record import StudyRecord
from benchmark.storage import retry_while_locked
from benchmark.tracking.destination import Destination
from benchmark.tracking.folder_runs import FolderLogger, SweepRuns
from benchmark.tracking.messages import (
    LogAhead,
    LogFolder,
    LoggedRun,
    LogTrial,
    Message,
    Opened,
    OpenStore,
    OpenSweep,
    TrialLogged,
)
from benchmark.tracking.moved_store import follow_move
from benchmark.tracking.run_writer import NewRun, RunStatus, RunWriter
from benchmark.tracking.store import ARTIFACTS, artifact_address, sqlite_file, sqlite_uri
from benchmark.tracking.surroundings import Surroundings

_ANSWER_SECONDS = 8
_SECONDS_BETWEEN_TRIES = 10


# Opening a store for writing, and creating it if need be.


@dataclass(frozen=True)
class Store:
    """A store that can be written to."""

    client: MlflowClient
    # Its file, if it is an SQLite database.
    database: Path | None
    # The folder that it was last used in, if that was another.
    moved_from: str | None


def open_store(uri: str) -> Store:
    database = sqlite_file(uri)
    moved_from = None
    if database:
        database.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(f"{database}.lock"):
            if not database.exists():
                _create_database(database)
            moved_from = follow_move(database)
    _require_answer(uri)
    client = MlflowClient(uri)
    client.search_experiments(max_results=1)
    return Store(client, database, moved_from)


def _create_database(database: Path) -> None:
    """Build it under another name, so that neither a kill nor a second run meets half of one."""
    scratch = database.with_name(f"{database.name}.new")
    for leftover in (scratch, Path(f"{scratch}-journal")):
        retry_while_locked(partial(leftover.unlink, missing_ok=True))
    with _without_waiting_for_the_disk():
        store = SqlAlchemyStore(sqlite_uri(scratch), artifact_address(database.parent / ARTIFACTS))
        store.engine.dispose()
    with scratch.open("r+b") as whole:
        os.fsync(whole.fileno())
    retry_while_locked(lambda: scratch.replace(database))


@contextmanager
def _without_waiting_for_the_disk() -> Iterator[None]:
    """MLflow builds its tables in hundreds of steps, and SQLite would wait after each."""

    def turn_off_waiting(connection: sqlite3.Connection, _record: object) -> None:
        connection.execute("PRAGMA synchronous = OFF")

    event.listen(Pool, "connect", turn_off_waiting)
    try:
        yield
    finally:
        event.remove(Pool, "connect", turn_off_waiting)


def _require_answer(uri: str) -> None:
    """MLflow's own client would wait and retry for much longer."""
    if not uri.startswith(("http:", "https:")):
        return
    try:
        requests.get(f"{uri.rstrip('/')}/health", timeout=_ANSWER_SECONDS)
    except requests.exceptions.SSLError:
        return  # MLflow has settings of its own for certificates
    except requests.RequestException:
        raise ConnectionError("the server does not answer") from None


class RequestHandler:
    """Writes to one store. What cannot be written during an outage waits until it is over."""

    def __init__(self, reply: Callable[[Message], None], pulse: Callable[[], None]) -> None:
        self.uri = ""
        self._reply = reply
        self._pulse = pulse
        self._store: Store | None = None
        self._sweep_request: OpenSweep | None = None
        self._sweep: SweepRuns | None = None
        self._waiting_trials: deque[LogTrial] = deque()
        # The writer that may have left runs open.
        self._runs: RunWriter | None = None
        self._next_try = 0.0

    def take(self, request: Message) -> None:
        """Only a folder that cannot be logged is an error, since the user waits for that."""
        if isinstance(request, LogFolder):
            self._reply(self._log_folder(request))
            return
        if isinstance(request, OpenStore):
            self.uri = request.uri
        elif isinstance(request, OpenSweep):
            self._sweep_request = request
        elif isinstance(request, LogTrial):
            self._waiting_trials.append(request)
        if time.monotonic() < self._next_try:
            return
        try:
            self._catch_up()
            if isinstance(request, LogAhead):
                self._log_ahead(request)
        except Exception:  # if it lasts, logging the folder will meet and report it
            # The next try starts anew, and takes over the runs that are still open.
            self._store = self._sweep = None
            self._next_try = time.monotonic() + _SECONDS_BETWEEN_TRIES

    def end_open_runs(self, status: RunStatus) -> None:
        """No run may stay open once the command has ended. `log` finishes any that must."""
        if self._runs is not None:
            _require_answer(self.uri)
            self._runs.end_open_runs(status)

    def _catch_up(self) -> None:
        if self._store is None:
            self._store = open_store(self.uri)
            self._reply(Opened(self._store.moved_from))
        if self._sweep_request and self._sweep is None:
            self._sweep = self._open_sweep(self._sweep_request)
        while self._waiting_trials:
            self._log_trial(self._waiting_trials[0])
            self._waiting_trials.popleft()
            self._reply(TrialLogged())

    def _open_sweep(self, request: OpenSweep) -> SweepRuns:
        record = StudyRecord.model_validate_json(request.record)
        destination = self._destination(request.surroundings)
        new = NewRun(record.name, {"kind": record.kind}, request.surroundings.outer_run)
        with destination.turn_to_write():
            runs = destination.writer_for(Path(request.folder), record, request.names_experiment)
            self._runs = runs
            return SweepRuns(runs, runs.start(new))

    def _log_trial(self, request: LogTrial) -> None:
        assert self._sweep is not None, "OpenSweep comes first"
        trial = TrialRecord.model_validate_json(request.trial)
        with self._destination(Surroundings()).turn_to_write():
            self._sweep.log_trial(request.learner, Objective(request.objective), trial)

    def _log_ahead(self, request: LogAhead) -> None:
        # The tracker is not listening yet, so it cannot be asked whether to go on.
        destination = replace(self._destination(request.surroundings), pulse=lambda: None)
        logger = FolderLogger(destination, Path(request.folder), with_rows=False)
        self._runs = logger.runs
        logger.write_ahead()

    def _log_folder(self, request: LogFolder) -> LoggedRun:
        self._catch_up()
        destination = self._destination(request.surroundings)
        logger = FolderLogger(destination, Path(request.folder), request.with_rows, self._sweep)
        logged = logger.write()
        self._sweep_request = self._sweep = self._runs = None
        return logged

    def _destination(self, surroundings: Surroundings) -> Destination:
        assert self._store is not None
        return Destination(self._store.client, self._store.database, self._pulse, surroundings)
