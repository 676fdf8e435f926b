"""The process that writes to MLflow: one JSON request a line in, replies out."""

import json
import os
import signal
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from benchmark.errors import cause
from benchmark.startup import collect_garbage_rarely
from benchmark.tracking.tracker import is_local


def sqlite_file(uri: str) -> Path | None:
    from sqlalchemy.engine import make_url

    return Path(make_url(uri).database or "").resolve() if uri.startswith("sqlite:") else None


def open_store(uri: str) -> Any:
    from filelock import FileLock
    from mlflow import MlflowClient

    if database := sqlite_file(uri):
        database.parent.mkdir(parents=True, exist_ok=True)
        # MLflow builds a new database in many steps. It is built under another name,
        # by one process at a time, so that neither a kill nor a second run ever meets half of one.
        with FileLock(f"{database}.lock"):
            if not database.exists():
                _create_database(database)
    elif not is_local(uri) and uri.startswith("http"):
        _require_answer(uri)
    client = MlflowClient(uri)
    client.search_experiments(max_results=1)
    return client


def _create_database(database: Path) -> None:
    from mlflow.store.tracking.sqlalchemy_store import SqlAlchemyStore
    from sqlalchemy.engine import URL

    scratch = database.with_name(f"{database.name}.new")
    for leftover in (scratch, Path(f"{scratch}-journal")):
        leftover.unlink(missing_ok=True)
    uri = URL.create("sqlite", database=scratch.as_posix()).render_as_string()
    SqlAlchemyStore(uri, (database.parent / "artifacts").as_uri()).engine.dispose()
    scratch.replace(database)


def _require_answer(uri: str) -> None:
    """MLflow's own client would wait and retry for much longer."""
    import requests

    try:
        requests.get(f"{uri.rstrip('/')}/health", timeout=8)
    except requests.exceptions.SSLError:
        return  # MLflow has settings of its own for certificates
    except requests.RequestException:
        raise ConnectionError("the server does not answer") from None


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    replies, sys.stdout = os.fdopen(os.dup(1), "w"), sys.stderr
    os.dup2(2, 1)
    collect_garbage_rarely()
    from benchmark.tracking.runs import FolderLogger

    def reply(message: dict[str, Any]) -> None:
        print(json.dumps(message), file=replies, flush=True)

    def pulse() -> None:
        # In lock-step, not from a thread:
        # on Windows a read that waits on stdin can block the loading of libraries.
        reply({"busy": True})
        if not sys.stdin.readline():
            raise KeyboardInterrupt

    try:
        uri = json.loads(sys.stdin.readline())["open"]
        client, database = open_store(uri), sqlite_file(uri)
        reply({"opened": True})
        while line := sys.stdin.readline():
            request = json.loads(line)
            logger = FolderLogger(client, database, Path(request["log"]), request["rows"], pulse)
            reply(asdict(logger.write()))
    except Exception as error:  # whatever MLflow raises goes to the user as one line
        reply({"error": cause(error)})
