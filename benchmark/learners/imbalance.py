"""Ways to give rare failures more say. They touch training rows only."""

from dataclasses import replace
from typing import Literal

import numpy as np

from benchmark.arrays import Ints
from benchmark.learners.encoding import Encoder
from benchmark.learners.learner import Sample

# The words of the config option `imbalance`.
Imbalance = Literal["none", "weights", "undersample", "smote"]
_NEIGHBOURS = 5


def rebalanced(sample: Sample, method: Imbalance, seed: int) -> Sample:
    """The sample with as much weight on the failures as on the solvent rows."""
    random = np.random.default_rng(seed)
    match method:
        case "none":
            return sample
        case "weights":
            return class_weighted(sample, float(sample.y.mean()))
        case "undersample":
            return _undersampled(sample, random)
        case "smote":
            return _with_synthetic_rows(sample, random)


def class_weighted(sample: Sample, rate: float) -> Sample:
    """At this failure rate, each class gets half of the weight."""
    weight = np.where(sample.y == 1, 0.5 / rate, 0.5 / (1 - rate))
    return replace(sample, weight=weight)


def _rare_and_common_rows(sample: Sample) -> tuple[Ints, Ints]:
    insolvent = np.flatnonzero(sample.y == 1)
    solvent = np.flatnonzero(sample.y == 0)
    if len(insolvent) <= len(solvent):
        return insolvent, solvent
    return solvent, insolvent


def _undersampled(sample: Sample, random: np.random.Generator) -> Sample:
    rare, common = _rare_and_common_rows(sample)
    kept = random.choice(common, len(rare), replace=False)
    return sample.take(np.sort(np.concatenate([rare, kept])))


def _with_synthetic_rows(sample: Sample, random: np.random.Generator) -> Sample:
    """SMOTE: new rows of the rare class, each between one of its rows and a near neighbour.

    imbalanced-learn's SMOTE takes no missing cells, and there the raw amounts alone would decide
    who is a neighbour.
    """
    rare, common = _rare_and_common_rows(sample)
    if len(rare) < 2:
        return sample

    new_count = len(common) - len(rare)
    neighbours = _nearest_neighbours(sample, rare)
    origins = random.integers(len(rare), size=new_count)
    which_neighbour = random.integers(neighbours.shape[1], size=new_count)
    start = sample.X[rare[origins]]
    end = sample.X[rare[neighbours[origins, which_neighbour]]]

    between = start + random.random((new_count, 1)) * (end - start)
    # Nothing lies between two categories, or between a number and a missing cell.
    keeps_its_value = np.isnan(between) | np.array(sample.categorical)
    new_rows = np.where(keeps_its_value, start, between)
    return replace(
        sample,
        X=np.vstack([sample.X, new_rows], dtype=sample.X.dtype),
        y=np.append(sample.y, sample.y[rare[origins]]),
    )


def _nearest_neighbours(sample: Sample, rows: Ints) -> Ints:
    """For each of the rows, the positions in `rows` of those nearest to it in normal scores."""
    from sklearn.neighbors import NearestNeighbors

    encoder = Encoder.fit(sample, normalise=True)
    search = NearestNeighbors(n_neighbors=min(_NEIGHBOURS, len(rows) - 1))
    search.fit(encoder.transform(sample.X[rows]))
    return search.kneighbors(return_distance=False)
