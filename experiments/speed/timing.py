"""Timing whole commands."""

import contextlib
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass
class Timed:
    """What one run of a command took."""

    seconds: float
    peak_gb: float
    output: str


def timed(command: list[str | Path], folder: Path, watch_memory: bool = False) -> Timed:
    """Run in `folder`, with the cache and the MLflow store there too.

    Memory is summed over all processes.
    """
    folder.mkdir(exist_ok=True)
    environment = {
        name: value for name, value in os.environ.items() if name != "MLFLOW_TRACKING_URI"
    }
    environment |= {"INSOLBENCH_CACHE": str(folder / "cache"), "MLFLOW_DISABLE_TELEMETRY": "true"}
    with tempfile.TemporaryFile("w+") as output:
        started, peak = time.perf_counter(), 0
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=subprocess.STDOUT
        )
        while watch_memory and process.poll() is None:
            with contextlib.suppress(psutil.Error):
                peak = max(
                    peak,
                    sum(
                        each.memory_info().rss for each in psutil.Process().children(recursive=True)
                    ),
                )
            time.sleep(0.2)
        status = process.wait()
        seconds = time.perf_counter() - started
        output.seek(0)
        text = output.read()
    if status:
        raise SystemExit(f"{command} failed:\n{text[-2000:]}")
    return Timed(seconds, peak / 1e9, text)
