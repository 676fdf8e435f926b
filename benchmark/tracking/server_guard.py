"""A small process that stops MLflow's servers once `ui` has ended, even if that was killed."""

import contextlib
import sys

import psutil


def stop_with_children(server: psutil.Process) -> None:
    processes = [server]
    with contextlib.suppress(psutil.Error):
        processes += server.children(recursive=True)
    for process in reversed(processes):
        with contextlib.suppress(psutil.Error):
            process.terminate()


if __name__ == "__main__":
    guarded = psutil.Process(int(sys.argv[1]))
    # Only `ui` holds the other end of this pipe, so the read ends when `ui` does.
    sys.stdin.read()
    stop_with_children(guarded)
