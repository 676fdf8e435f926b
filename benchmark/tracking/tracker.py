"""MLflow, kept in a process of its own.

That process is the only writer. It starts up while the models are fitted, and if MLflow hangs
or fails, the run does not.
"""

import atexit
import contextlib
import json
import os
import queue
import re
import subprocess
import sys
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

STORE_VARIABLE = "MLFLOW_TRACKING_URI"
_WRITER = "benchmark.tracking.writer_process"
_DEFAULTS = {
    "MLFLOW_DISABLE_TELEMETRY": "true",
    "MLFLOW_HTTP_REQUEST_MAX_RETRIES": "1",
    "MLFLOW_HTTP_REQUEST_BACKOFF_FACTOR": "1",
    "MLFLOW_HTTP_REQUEST_TIMEOUT": "30",
    "MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR": "false",
}
# How long the logging process may go without a sign of progress.
_OPEN_SECONDS = {"local": 180, "remote": 25}
_STEP_SECONDS = 180


class TrackingError(Exception):
    """MLflow could not be written to. The results on disk are whole."""


@dataclass(frozen=True)
class LoggedRun:
    """Where a results folder went in MLflow."""

    run_id: str
    # The address of its saved model, if one was logged.
    model: str | None = None


def store_uri() -> str:
    # In a URI, % and ? in a folder's name would be taken for an escape and a query.
    path = (Path.cwd() / "mlruns" / "mlflow.db").as_posix().replace("%", "%25").replace("?", "%3F")
    return os.environ.get(STORE_VARIABLE) or f"sqlite:///{path}"


def is_local(uri: str) -> bool:
    return uri.startswith(("sqlite:", "file:")) or not re.match(r"[\w+]{2,}:|databricks", uri)


def without_password(text: str) -> str:
    return re.sub(r"(://)[^/@\s]+@", r"\1", text)


def mlflow_environment() -> dict[str, str]:
    return _DEFAULTS | dict(os.environ)


def _start_writer() -> subprocess.Popen[str]:
    package_parent = str(Path(__file__).parents[2])
    start = (
        f"import sys; sys.path.append({package_parent!r}); "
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


_started_early: list[subprocess.Popen[str]] = []


def start_early() -> None:
    """Let MLflow load while this process imports pandas. Unused, the writer touches nothing."""
    _started_early.append(_start_writer())
    atexit.register(_started_early[-1].kill)


class Tracker:
    """This process's end of the line to the writer."""

    def __init__(self) -> None:
        self.uri = store_uri()
        self._replies: queue.Queue[dict[str, Any]] = queue.Queue()
        self._opening = self._writing = False
        self._process = _started_early.pop() if _started_early else _start_writer()
        threading.Thread(target=self._listen, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        assert self._process.stdin is not None
        with contextlib.suppress(OSError):
            self._process.stdin.close()
        # A writer under way closes its runs itself once its input ends. An idle one has none open.
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(20 if self._writing else 0)
        self._process.kill()
        self._process.wait()

    def open(self) -> None:
        """Start opening the store, without waiting for it."""
        if not self._opening:
            self._opening = True
            self._send({"open": self.uri})

    def log(self, folder: Path, upload_rows: bool = False) -> LoggedRun:
        """Log a results folder, and wait until that is done."""
        self.open()
        self._send({"log": str(folder.resolve()), "rows": upload_rows or is_local(self.uri)})
        self._writing, patience = True, _OPEN_SECONDS["local" if is_local(self.uri) else "remote"]
        while True:
            try:
                reply = self._replies.get(timeout=patience)
            except queue.Empty:
                reply = {"error": f"no answer within {patience} seconds"}
            if "error" in reply or "run_id" in reply:
                break
            if "busy" in reply:
                self._send({"go on": True})
            patience = _STEP_SECONDS
        self._writing = False
        if "error" in reply:
            self._replies.put(reply)
            raise TrackingError(
                without_password(f"MLflow at {self.uri} was not written to ({reply['error']}).")
            )
        return LoggedRun(**reply)

    def _send(self, request: dict[str, Any]) -> None:
        assert self._process.stdin is not None
        with contextlib.suppress(OSError):  # it has ended, which _listen reports
            print(json.dumps(request), file=self._process.stdin, flush=True)

    def _listen(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as lines:
            for line in lines:
                self._replies.put(json.loads(line))
        self._replies.put({"error": "the logging process ended"})
