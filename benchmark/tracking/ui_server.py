"""MLflow's own server, started on this folder's store."""

import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import IO

import psutil

from benchmark.errors import InputError
from benchmark.streams import printable
from benchmark.tracking import server_guard
from benchmark.tracking.moved_store import UnknownSchema, follow_move, move_note
from benchmark.tracking.store import shown_uri, sqlite_file, without_password
from benchmark.tracking.surroundings import Surroundings
from benchmark.tracking.tracker import mlflow_environment
from benchmark.tracking.ui_links import leaderboard_links

_HOST = "127.0.0.1"
_HIGHEST_PORT = 65535
# How much of a stopped server's output is shown.
_LAST_CHARACTERS = 600


def serve_ui(port: int, or_any_free: bool) -> None:
    """Serve the MLflow UI on loopback until interrupted."""
    uri = Surroundings.of_this_process().store_uri()
    if uri.startswith("http"):
        _say(f"Your runs are on a server, which has its own UI: {shown_uri(uri)}")
        return
    database = sqlite_file(uri)
    if database and not database.is_file():
        raise InputError(
            f"There is no MLflow store at {uri}. "
            "Start this in the folder where you ran `insolbench run`."
        )
    port = _usable_port(port, or_any_free)

    if database:
        _find_files_again(database)
    _say("Starting MLflow...")
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        server = _start_server(uri, port, output)
        guard = _start_guard(server)
        try:
            _announce_when_ready(server, port)
            # In short steps, since on Windows a long wait does not hear Ctrl-C.
            while server.poll() is None:
                time.sleep(0.3)
        except KeyboardInterrupt:
            return
        finally:
            server_guard.stop_with_children(server)
            guard.communicate()
        output.seek(0)
        last_words = without_password(output.read(), uri)[-_LAST_CHARACTERS:]
    raise ConnectionError(f"the MLflow server stopped: {last_words}")


def _say(text: str) -> None:
    print(printable(text, sys.stdout), flush=True)


def _usable_port(wanted: int, or_any_free: bool) -> int:
    if 0 < wanted <= _HIGHEST_PORT and _is_free(wanted):
        return wanted
    if not or_any_free:
        raise InputError(f"Port {wanted} cannot be used, or is in use. Choose another with --port.")
    with socket.create_server((_HOST, 0)) as listener:
        port: int = listener.getsockname()[1]
    _say(f"Port {wanted} is in use, so the UI takes port {port}.")
    return port


def _is_free(port: int) -> bool:
    try:
        # Windows reserves some ports, on which nothing answers.
        socket.create_server((_HOST, port)).close()
    except OSError:
        return False
    # On macOS the line above succeeds beside a program that listens on all addresses.
    return not _answers(port)


def _find_files_again(database: Path) -> None:
    try:
        if moved_from := follow_move(database):
            _say(move_note(moved_from))
    except UnknownSchema as error:
        _say(f"Warning: {error}")
    except sqlite3.Error as error:
        # A store that can only be read still shows its figures.
        _say(
            f"Warning: {database} could not be updated ({error}). "
            "If its folder was moved, the UI will not find the runs' files."
        )


def _start_server(uri: str, port: int, output: IO[str]) -> psutil.Popen:
    command = [sys.executable, "-P", "-m", "mlflow", "server", "--workers", "1"]
    command += ["--host", _HOST, "--port", str(port)]
    environment = mlflow_environment()
    # Not among the arguments, where other users of the machine could read its password.
    environment["MLFLOW_BACKEND_STORE_URI"] = uri
    # MLflow's background jobs serve its language-model features,
    # and would start several more processes.
    environment.setdefault("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
    return psutil.Popen(command, env=environment, stdout=output, stderr=subprocess.STDOUT)


def _start_guard(server: psutil.Popen) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-P", server_guard.__file__, str(server.pid)]
    return subprocess.Popen(
        command, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True
    )


def _announce_when_ready(server: psutil.Popen, port: int) -> None:
    while not _answers(port):
        if server.poll() is not None:
            return
        time.sleep(0.3)
    address = f"http://{_HOST}:{port}"
    lines = [f"The MLflow UI is at {address}. Ctrl-C stops it.", *leaderboard_links(address)]
    _say("\n".join(lines))


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(1)
        return probe.connect_ex((_HOST, port)) == 0
