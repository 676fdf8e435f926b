"""Ways to give rare failures more say. They touch training rows only."""

from dataclasses import replace
from typing import Literal

import numpy as np

from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Sample

Imbalance = Literal["none", "weights", "undersample", "smote"]
_NEIGHBOURS = 5


def class_weighted(sample: Sample, rate: float) -> Sample:
    return replace(sample, weight=np.where(sample.y == 1, 0.5 / rate, 0.5 / (1 - rate)))


def rebalanced(sample: Sample, method: Imbalance, seed: int) -> Sample:
    rare, common = sorted((np.flatnonzero(sample.y == 1), np.flatnonzero(sample.y == 0)), key=len)
    random = np.random.default_rng(seed)
    if method == "weights":
        return class_weighted(sample, float(sample.y.mean()))
    if method == "undersample":
        return sample.take(
            np.sort(np.concatenate([rare, random.choice(common, len(rare), replace=False)]))
        )
    if method == "none" or len(rare) < 2:
        return sample
    # imbalanced-learn's SMOTE takes no missing cells, and raw amounts would decide alone who is a neighbour.
    from sklearn.neighbors import NearestNeighbors

    rows = sample.X[rare]
    search = NearestNeighbors(n_neighbors=min(_NEIGHBOURS, len(rare) - 1))
    neighbours = search.fit(Encoder.fit(sample, normalise=True).transform(rows)).kneighbors(
        return_distance=False
    )
    base = random.integers(len(rare), size=len(common) - len(rare))
    other = neighbours[base, random.integers(neighbours.shape[1], size=len(base))]
    between = rows[base] + random.random((len(base), 1)) * (rows[other] - rows[base])
    made = np.where(np.isnan(between) | np.array(sample.categorical), rows[base], between)
    return replace(
        sample,
        X=np.vstack([sample.X, made], dtype=sample.X.dtype),
        y=np.append(sample.y, sample.y[rare[base]]),
    )
