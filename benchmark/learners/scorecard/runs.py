"""Runs of neighbouring fine bins, and what joining two of them costs."""

import math
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

import numpy as np

from benchmark.arrays import Ints


@dataclass(frozen=True)
class Run:
    """Neighbouring fine bins that have been joined."""

    # The position of its first fine bin.
    start: int
    rows: int
    failures: int

    def joined_with(self, following: "Run") -> "Run":
        return Run(self.start, self.rows + following.rows, self.failures + following.failures)

    @property
    def log_likelihood(self) -> float:
        total = 0.0
        for count in (self.failures, self.rows - self.failures):
            if count:
                total += count * math.log(count / self.rows)
        return total


def runs_of(rows: Ints, failures: Ints) -> list[Run]:
    """A run for each fine bin that holds rows."""
    runs = []
    for position in np.flatnonzero(rows):
        runs.append(Run(int(position), int(rows[position]), int(failures[position])))
    return runs


def monotone_runs(fine: list[Run], sign: int) -> list[Run]:
    """Joins neighbours until the failure rate only rises, or only falls."""
    from scipy.optimize import isotonic_regression

    if not fine:
        return []
    rates = [run.failures / run.rows for run in fine]
    sizes = [run.rows for run in fine]
    fitted = isotonic_regression(rates, weights=sizes, increasing=sign > 0)
    runs = []
    for first, end in pairwise(fitted.blocks):
        runs.append(reduce(Run.joined_with, fine[first:end]))
    return runs


def total_log_likelihood(runs: list[Run]) -> float:
    return sum(run.log_likelihood for run in runs)


def loss_of_joining(first: Run, second: Run) -> float:
    """How much worse one failure rate fits the two than a rate for each."""
    return total_log_likelihood([first, second]) - first.joined_with(second).log_likelihood
