"""MLflow's own server, started on this folder's store."""

import contextlib
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import unquote

import psutil

from benchmark.errors import InputError
from benchmark.tracking.tracker import mlflow_environment, store_uri, without_password
from benchmark.tracking.ui_links import leaderboard_links

_HOST = "127.0.0.1"


def serve_ui(port: int) -> None:
    """Serve the MLflow UI on loopback until interrupted."""
    uri = store_uri()
    if uri.startswith("http"):
        print(f"Your runs are on a server, which has its own UI: {without_password(uri)}")
        return
    if uri.startswith("sqlite:///") and not Path(unquote(uri.removeprefix("sqlite:///"))).is_file():
        raise InputError(
            f"There is no MLflow store at {uri}. "
            "Start this in the folder where you ran `insolbench run`."
        )
    if not 0 < port < 65536 or _answers(port):
        raise InputError(f"Port {port} cannot be used, or is in use. Choose another with --port.")
    command = [
        sys.executable,
        "-P",
        "-m",
        "mlflow",
        "server",
        "--backend-store-uri",
        uri,
        "--workers",
        "1",
    ]
    # MLflow's background jobs serve its language-model features,
    # and would start several more processes.
    environment = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false"} | mlflow_environment()
    print("Starting MLflow...", flush=True)
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        server = psutil.Popen(
            [*command, "--host", _HOST, "--port", str(port)],
            env=environment,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
        try:
            while server.poll() is None and not _answers(port):
                time.sleep(0.3)
            if server.poll() is None:
                address = f"http://{_HOST}:{port}"
                print(
                    f"The MLflow UI is at {address}. Ctrl-C stops it.",
                    *leaderboard_links(address),
                    sep="\n",
                    flush=True,
                )
            server.wait()
            output.seek(0)
            raise ConnectionError(
                f"the MLflow server stopped: {without_password(output.read()[-600:])}"
            )
        except KeyboardInterrupt:
            pass
        finally:
            with contextlib.suppress(psutil.Error):
                for process in [*server.children(recursive=True), server]:
                    process.terminate()


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        probe.settimeout(1)
        return probe.connect_ex((_HOST, port)) == 0
