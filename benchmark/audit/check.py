"""What a check is. Each one has a file in `statement_checks/` or `label_checks/`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from benchmark.results.audit_finding import AuditFinding
from benchmark.results.enums import Severity

Subject = TypeVar("Subject")


@dataclass(frozen=True)
class Assessment:
    """What a check makes of its subject."""

    severity: Severity
    # NaN if there was nothing to measure.
    value: float
    message: str


def ok(value: float, message: str) -> Assessment:
    return Assessment(Severity.OK, float(value), message)


def warning(value: float, message: str) -> Assessment:
    return Assessment(Severity.WARNING, float(value), message)


@dataclass(frozen=True)
class Check(Generic[Subject]):
    """One way in which data can mislead, and how to look for it."""

    # Stored in audit.csv, so it is never changed.
    name: str
    assess: Callable[[Subject], Assessment]
    # If a warning casts doubt on the ranking itself: a few words for the verdict's caution.
    # They may quote the finding's `{value}`.
    doubt: str = ""

    def run(self, subject: Subject) -> AuditFinding:
        assessment = self.assess(subject)
        return AuditFinding(
            check=self.name,
            severity=assessment.severity,
            value=None if math.isnan(assessment.value) else assessment.value,
            message=assessment.message,
        )
