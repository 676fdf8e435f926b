"""What the warnings of the audit would leave out."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from benchmark.arrays import Ints
from benchmark.audit.check import Assessment


@dataclass(frozen=True)
class Suspects:
    """The columns and rows that may flatter the learners."""

    columns: list[str]
    # Positions among the firms.
    rows: Ints
    # Whether more columns must go until the recording flags fall quiet. Finding them takes fits.
    recording_flags: bool

    @classmethod
    def of(cls, assessments: Iterable[Assessment], recording_flags: bool) -> Self:
        columns: list[str] = []
        rows: Ints = np.empty(0, int)
        for assessment in assessments:
            columns += assessment.columns
            if assessment.rows is not None:
                rows = np.union1d(rows, assessment.rows)
        return cls(list(dict.fromkeys(columns)), rows, recording_flags)

    def __bool__(self) -> bool:
        return bool(self.columns or len(self.rows) or self.recording_flags)
