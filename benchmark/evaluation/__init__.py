"""Splits, single fits, cut-offs, tuning, and running many fits."""
