"""What one check of the audit found, as run.json and audit.csv store it."""

from collections.abc import Iterable

import pandas as pd

from benchmark.results.enums import Severity
from benchmark.results.stored_record import StoredRecord


class AuditFinding(StoredRecord):
    """One line of the audit."""

    # The name of the check.
    check: str
    severity: Severity
    # What the check measured, or None if it could measure nothing.
    value: float | None
    message: str

    @property
    def warns(self) -> bool:
        return self.severity is Severity.WARNING


def audit_table(findings: Iterable[AuditFinding]) -> pd.DataFrame:
    """A row for each finding."""
    return pd.DataFrame(finding.model_dump(mode="json") for finding in findings)
