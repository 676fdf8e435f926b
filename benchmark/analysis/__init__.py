"""Metrics, intervals, paired tests, the verdict and descriptive tables."""
