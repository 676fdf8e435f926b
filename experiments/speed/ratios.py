"""A measure of ours beside that of a peer."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Ratio:
    """One line of the results."""

    measure: str
    ours: float
    against: str
    theirs: float
    # The highest ratio that meets the target, if there is one.
    target: float | None = None

    def line(self) -> dict[str, object]:
        ratio = self.ours / self.theirs
        line: dict[str, object] = {
            "measure": self.measure,
            "ours": round(self.ours, 2),
            "against": self.against,
            "theirs": round(self.theirs, 2),
            "ratio": round(ratio, 3),
        }
        if self.target is not None:
            line["target"] = round(self.target, 3)
            line["met"] = ratio <= self.target
        return line


def in_turn(rounds: int, *jobs: Callable[[], object]) -> list[float]:
    """Each job's median time. They take turns, so that a slow minute hits them alike."""
    seconds: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, times in zip(jobs, seconds, strict=True):
            started = time.perf_counter()
            job()
            times.append(time.perf_counter() - started)
    return [median(times) for times in seconds]
