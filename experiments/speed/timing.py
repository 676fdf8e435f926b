"""Timing whole commands."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import psutil

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
CONFIGS = CHECKOUT / "configs"
INSOLBENCH = Path(sys.executable).with_name("insolbench")


@dataclass
class Timed:
    """What one run of a command took."""

    seconds: float
    peak_gb: float
    output: str


def timed(
    command: list[str | Path], folder: Path, watch_memory: bool = False, code: Path = CHECKOUT
) -> Timed:
    """Run in `folder`, with the cache and the MLflow store there too.

    `code` is the folder that holds the package. Memory is summed over all processes.
    """
    folder.mkdir(exist_ok=True)
    environment = os.environ | {
        "INSOLBENCH_CACHE": str(folder / "cache"),
        "MLFLOW_DISABLE_TELEMETRY": "true",
        "PYTHONPATH": str(code),
    }
    environment.pop("MLFLOW_TRACKING_URI", None)
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        peak = 0
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdout=output, stderr=subprocess.STDOUT
        )
        while watch_memory and process.poll() is None:
            with contextlib.suppress(psutil.Error):
                children = psutil.Process().children(recursive=True)
                peak = max(peak, sum(child.memory_info().rss for child in children))
            time.sleep(0.2)
        status = process.wait()
        seconds = time.perf_counter() - started
        output.seek(0)
        text = output.read()
    if status:
        raise SystemExit(f"{command} failed:\n{text[-2000:]}")
    return Timed(seconds, peak / 1e9, text)


def run_cold(command: list[str | Path], scratch: Path, code: Path = CHECKOUT) -> Timed:
    """With an empty cache and no MLflow store."""
    return timed(command, Path(tempfile.mkdtemp(dir=scratch)), code=code)


def on_one_core(job: Callable[[], object]) -> None:
    """The processes that the job starts are kept to one core too. macOS cannot do this."""
    process = psutil.Process()
    cores = process.cpu_affinity()
    process.cpu_affinity(cores[:1])
    try:
        job()
    finally:
        process.cpu_affinity(cores)
