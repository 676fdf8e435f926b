"""MLflow, kept in a process of its own.

That process is the only writer. It works while the report is drawn, and if MLflow hangs
or fails, the run does not.
"""

import contextlib
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Self

from benchmark.notes import Note
from benchmark.tracking.messages import (
    Busy,
    Failed,
    GoOn,
    LogAhead,
    LogFolder,
    LoggedRun,
    LogTrial,
    Message,
    Opened,
    OpenStore,
    OpenSweep,
    from_line,
    to_line,
)
from benchmark.tracking.moved_store import move_note
from benchmark.tracking.store import is_local, project_store_uri, shown_uri
from benchmark.tracking.surroundings import Surroundings

if TYPE_CHECKING:
    from benchmark.results.model_records import TrialRecord
    from benchmark.results.record import StudyRecord

_WRITER = "benchmark.tracking.writer_process"
_DEFAULTS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    # About half a minute in all. After a longer outage, the writer catches up by itself.
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "5",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "30",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
}
# How long the writer may go without a sign of progress.
_STEP_SECONDS = 180
_REMOTE_OPENING_SECONDS = 25
# How long it may take to close its runs once the command is stopped.
_CLOSING_SECONDS = 20
# On Windows, Ctrl-C is heard only between two waits.
_PAUSE_SECONDS = 0.005


class TrackingError(Exception):
    """MLflow could not be written to. The results on disk are whole."""


def mlflow_environment() -> dict[str, str]:
    return _DEFAULTS | dict(os.environ)


def _wait_until(is_done: Callable[[], bool], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not is_done():
        if time.monotonic() > deadline:
            return False
        time.sleep(_PAUSE_SECONDS)
    return True


def _start_writer() -> subprocess.Popen[str]:
    package_parent = str(Path(__file__).parents[2])
    # This copy of the package, even if another is installed. Its folder then leaves the path
    # again, so that nothing else in it is imported in place of a library.
    start = (
        f"import sys; sys.path.insert(0, {package_parent!r}); import benchmark; del sys.path[0]; "
        f"import {_WRITER} as writer; writer.serve()"
    )
    # -P: a user's own benchmark.py or mlflow.py in the working folder must not be imported instead.
    return subprocess.Popen(
        [sys.executable, "-P", "-c", start],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=mlflow_environment() | {"OPENBLAS_NUM_THREADS": "1"},
        text=True,
        start_new_session=True,
    )


class Tracker:
    """This process's end of the line to the writer."""

    def __init__(self) -> None:
        self._surroundings = Surroundings.of_this_process()
        self.uri = self._surroundings.store_uri()
        self._replies: queue.Queue[Message] = queue.Queue()
        # None closes the line.
        self._requests: queue.Queue[Message | None] = queue.Queue()
        self._notes: list[Note] = []
        self._is_writing = False
        self._process: subprocess.Popen[str] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        process = self._process
        if process is None:
            return
        self._requests.put(None)
        # A writer under way closes its runs itself once its input ends. An idle one has none open.
        try:
            if self._is_writing:
                _wait_until(lambda: process.poll() is not None, _CLOSING_SECONDS)
        finally:
            process.kill()
            process.wait()

    def open(self) -> None:
        """Start the writer and let it open the store, without waiting for either."""
        if self._process is None:
            self._process = process = _start_writer()
            threading.Thread(target=self._listen, args=[process], daemon=True).start()
            threading.Thread(target=self._speak, args=[process], daemon=True).start()
            self._send(OpenStore(self.uri))

    def open_sweep(self, folder: Path, record: "StudyRecord", names_experiment: bool) -> None:
        """Start the parent run that `log_trial` logs under, and that `log` will finish."""
        self.open()
        self._is_writing = True
        content = record.model_dump_json()
        self._send(OpenSweep(str(folder.resolve()), content, names_experiment, self._surroundings))

    def log_trial(self, learner: str, objective: str, trial: "TrialRecord") -> None:
        """Does not wait. If MLflow is down, the trial is logged when it returns."""
        self._send(LogTrial(learner, objective, trial.model_dump_json()))

    def log_ahead(self, folder: Path) -> None:
        """For a run whose tables are written. Does not wait, and `log` must follow."""
        self.open()
        self._is_writing = True
        self._send(LogAhead(str(folder.resolve()), self._surroundings))

    def log(self, folder: Path, upload_rows: bool = False) -> LoggedRun:
        """Log a results folder, and wait until that is done."""
        self.open()
        with_rows = upload_rows or is_local(self.uri)
        self._send(LogFolder(str(folder.resolve()), with_rows, self._surroundings))

        self._is_writing = True
        outcome = self._wait_for_outcome()
        self._is_writing = False

        if isinstance(outcome, Failed):
            # The next folder then fails at once, and for the same reason.
            self._replies.put(outcome)
            raise TrackingError(
                f"MLflow at {shown_uri(self.uri)} was not written to ({outcome.cause})."
            )
        return outcome

    @property
    def is_found_by_ui(self) -> bool:
        """Whether `insolbench ui`, started in this folder with no settings, shows these runs."""
        return self.uri == project_store_uri()

    def take_notes(self) -> list[Note]:
        """What the user should be told of the store, and has not been told yet."""
        notes = self._notes
        self._notes = []
        return notes

    def _wait_for_outcome(self) -> LoggedRun | Failed:
        patience = _STEP_SECONDS if is_local(self.uri) else _REMOTE_OPENING_SECONDS
        while True:
            if not _wait_until(lambda: not self._replies.empty(), patience):
                return Failed(f"no answer within {patience} seconds")
            reply = self._replies.get()
            if isinstance(reply, LoggedRun | Failed):
                return reply
            if isinstance(reply, Opened) and reply.moved_from:
                self._notes.append(Note("store_moved", move_note(reply.moved_from)))
            if isinstance(reply, Busy):
                self._send(GoOn())
            patience = _STEP_SECONDS

    def _send(self, request: Message) -> None:
        self._requests.put(request)

    def _speak(self, process: subprocess.Popen[str]) -> None:
        """In a thread, so that a full pipe to a slow MLflow does not hold up a sweep."""
        assert process.stdin is not None
        # After an OSError the writer has ended, which _listen reports.
        with contextlib.suppress(OSError), process.stdin as lines:
            while request := self._requests.get():
                print(to_line(request), file=lines, flush=True)

    def _listen(self, process: subprocess.Popen[str]) -> None:
        assert process.stdout is not None
        with process.stdout as lines:
            for line in lines:
                self._replies.put(from_line(line))
        self._replies.put(Failed("the logging process ended"))
