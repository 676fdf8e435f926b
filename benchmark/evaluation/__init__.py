"""Splits, one fit, cut-offs and predictions."""
