"""Errors as one message and an exit status: 2 for bad config or input, 1 for anything else."""

import errno
import io
import os
import signal
import sys
from collections.abc import Callable

from benchmark.errors import InputError, cause

_RESUME = "Finished fits are kept: the same command goes on from here."


def _stop(*_: object) -> None:
    # The command-line library would turn the interrupt into a bare exit status.
    print(
        f"\nStopping. {_RESUME}" if {"run", "demo", "sweep"} & set(sys.argv[1:2]) else "",
        file=sys.stderr,
    )
    raise KeyboardInterrupt


def run_guarded(command: Callable[[], object]) -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot show every firm's name, which is no reason to fail.
            stream.reconfigure(errors="replace")
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _stop)
    try:
        command()
    except Exception as error:
        if os.environ.get("INSOLBENCH_DEBUG"):
            raise
        print(f"Error: {_message(error)}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)


def _message(error: Exception) -> str:
    if (
        isinstance(error, InputError)
        or type(error).__module__.startswith("benchmark.")
        or type(error) is ConnectionError
    ):
        return str(error)
    if isinstance(error, OSError) and error.errno in {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}:
        return f"the disk is full. Free some space. {_RESUME}"
    if isinstance(error, OSError) and error.filename:
        remedy = "Check that the place exists and that you may write there."
        return f"{error.filename}: {error.strerror}. {remedy}"
    if isinstance(error, MemoryError):
        return f"out of memory. Try --jobs 1, or fewer rows. {_RESUME}"
    remedy = "This may be a bug; with the environment variable INSOLBENCH_DEBUG=1 it shows where."
    return f"{cause(error)}. {remedy}"
