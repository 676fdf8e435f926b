"""Errors as one message and an exit status: 2 for bad config or input, 1 for anything else."""

import errno
import io
import os
import signal
import sys
from collections.abc import Callable

from benchmark.errors import InputError, cause

_RESUME = "Finished fits are kept: the same command goes on from here."
_RESUMABLE_COMMANDS = {"run", "demo", "sweep"}
_DISK_FULL = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}


def _stop(*_: object) -> None:
    # The command-line library would turn the interrupt into a bare exit status.
    if _RESUMABLE_COMMANDS.intersection(sys.argv[1:2]):
        print(f"\nStopping. {_RESUME}", file=sys.stderr)
    else:
        print(file=sys.stderr)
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
    if _is_written_for_users(error):
        return str(error)
    if isinstance(error, OSError) and error.errno in _DISK_FULL:
        return f"the disk is full. Free some space. {_RESUME}"
    if isinstance(error, OSError) and error.filename:
        remedy = "Check that the place exists and that you may write there."
        return f"{error.filename}: {error.strerror}. {remedy}"
    if isinstance(error, MemoryError):
        return f"out of memory. Try --jobs 1, or fewer rows. {_RESUME}"
    remedy = "This may be a bug; with the environment variable INSOLBENCH_DEBUG=1 it shows where."
    return f"{cause(error)}. {remedy}"


def _is_written_for_users(error: Exception) -> bool:
    """Our own errors are, and so is the plain ConnectionError that we raise."""
    is_ours = type(error).__module__.startswith("benchmark.")
    return is_ours or isinstance(error, InputError) or type(error) is ConnectionError
