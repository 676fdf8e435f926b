"""Synthetic samples for the learners' tests."""

import numpy as np
from scipy.special import expit

from benchmark.learners.learner import Sample


def awkward_sample(rows, seed):
    """Heavy tails, gaps, a category, an empty and a constant column, and about 1% failures."""
    random = np.random.default_rng(seed)
    health = random.normal(size=rows)
    sector = random.integers(4, size=rows)
    probability = expit(-7.4 - 2 * health + 2.5 * (sector == 1))
    failed = random.random(rows) < probability

    is_missing = random.random(rows) < 0.1
    heavy_tailed = np.where(is_missing, np.nan, np.sinh(6 * health))
    noise = random.standard_cauchy(rows)
    X = np.column_stack([heavy_tailed, sector, noise, np.full(rows, np.nan), np.ones(rows)])
    return Sample(X.astype(np.float32), failed.astype(np.int8), (False, True, False, False, False))
