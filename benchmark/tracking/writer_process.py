"""The process that writes to MLflow: requests come on its input, and replies go to its output."""

import os
import signal
import sys

from benchmark.startup import collect_garbage_rarely
from benchmark.tracking.messages import (
    Busy,
    Failed,
    Message,
    from_line,
    to_line,
)
from benchmark.tracking.store import without_password

_LONGEST_CAUSE = 400


class _Pipe:
    """The writer's end of the line to the tracker."""

    def __init__(self) -> None:
        self._replies = os.fdopen(os.dup(1), "w")
        # Whatever a library prints must not pass for a reply.
        sys.stdout = sys.stderr
        os.dup2(2, 1)

    def receive(self) -> Message | None:
        """The next request, or None once the tracker has closed the line."""
        if line := sys.stdin.readline():
            return from_line(line)
        return None

    def reply(self, message: Message) -> None:
        print(to_line(message), file=self._replies, flush=True)

    def pulse(self) -> None:
        # In lock-step, not from a thread:
        # on Windows a read that waits on stdin can block the loading of libraries.
        self.reply(Busy())
        if self.receive() is None:
            raise KeyboardInterrupt


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    line = _Pipe()
    collect_garbage_rarely()
    # These load MLflow, which prints and makes much garbage, so they come after the lines above.
    from benchmark.tracking.request_handler import RequestHandler
    from benchmark.tracking.run_writer import RunStatus

    handler = RequestHandler(line.reply, line.pulse)
    # The status of a sweep that is still open when the line closes.
    status = RunStatus.KILLED
    try:
        while request := line.receive():
            handler.take(request)
    except Exception as error:  # whatever MLflow raises goes to the user as one line
        status = RunStatus.after(error)
        line.reply(failure(error, handler.uri))
    finally:
        handler.end_open_runs(status)


def failure(error: Exception, uri: str) -> Failed:
    # The password goes first, since half of one would no longer be recognised.
    lines = without_password(str(error), uri).strip().splitlines()
    if not lines:
        return Failed(type(error).__name__)
    return Failed(f"{type(error).__name__}: {lines[0][:_LONGEST_CAUSE]}")
