"""Every check, in the order of audit.csv. A new check is one file and one entry here."""

from benchmark.audit.check import Check
from benchmark.audit.evidence import Evidence
from benchmark.audit.label_checks import (
    constant_label,
    coverage,
    duplicate_rows,
    few_failures,
    giveaway_column,
    recording_artefacts,
    recurring_firms,
    reversed_score,
)
from benchmark.audit.statement_checks import balance_sheet, percent_ratios, repeated_firm_years
from benchmark.data.panel import Panel
from benchmark.results.audit_finding import AuditFinding

LABEL_CHECKS: tuple[Check[Evidence], ...] = (
    recording_artefacts.CHECK,
    duplicate_rows.CHECK,
    giveaway_column.CHECK,
    constant_label.CHECK,
    recurring_firms.CHECK,
    few_failures.CHECK,
    reversed_score.CHECK,
    coverage.CHECK,
)
STATEMENT_CHECKS: tuple[Check[Panel], ...] = (
    balance_sheet.CHECK,
    percent_ratios.CHECK,
    repeated_firm_years.CHECK,
)


def audit_statements(panel: Panel) -> list[AuditFinding]:
    """The findings of the checks that need no label."""
    return [check.run(panel) for check in STATEMENT_CHECKS]


def audit_firms(evidence: Evidence) -> list[AuditFinding]:
    """The findings of all checks."""
    findings = [check.run(evidence) for check in LABEL_CHECKS]
    return findings + audit_statements(evidence.firms.panel)


def doubts_raised(findings: list[AuditFinding]) -> list[str]:
    """A few words for each warning that casts doubt on the ranking itself."""
    wording = {check.name: check.doubt for check in LABEL_CHECKS}
    wording |= {check.name: check.doubt for check in STATEMENT_CHECKS}
    doubts = []
    for finding in findings:
        doubt = wording.get(finding.check)
        if not (finding.warns and doubt):
            continue
        # With no value to quote, the check itself crashed, which says nothing about the data.
        if finding.value is None and "{value" in doubt:
            continue
        doubts.append(doubt.format(value=finding.value))
    return doubts
