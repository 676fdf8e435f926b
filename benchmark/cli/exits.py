"""Errors as one message and an exit status: 2 for bad config or input, 1 for anything else."""

import io
import os
import signal
import sys
from collections.abc import Callable

from benchmark.errors import HOW_TO_RESUME, InputError, message_for

_RESUMABLE_COMMANDS = {"run", "demo", "sweep"}


def _stop(*_: object) -> None:
    # The command-line library would turn the interrupt into a bare exit status.
    if _RESUMABLE_COMMANDS.intersection(sys.argv[1:2]):
        print(f"\nStopping. {HOW_TO_RESUME}", file=sys.stderr)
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
        print(f"Error: {message_for(error)}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
