"""Metrics, intervals, paired tests, the audit and descriptive statistics."""
