"""`separate_by`: a model for each category of one input, or for each third of its values."""

from collections.abc import Callable

import numpy as np

from benchmark.arrays import Floats
from benchmark.learners.composite import Segmented
from benchmark.learners.learner import Model, Sample

# A segment needs this many training rows of each class to get a model of its own.
_FEWEST_IN_SEGMENT = 10
_MOST_SEGMENTS = 20


def fit_segments(
    fit: Callable[[Sample, Sample], Model], train: Sample, held: Sample, column: int
) -> Segmented:
    """A model fitted on everyone serves the segments that are too small, and unknown values."""
    everyone = fit(train, held)
    values = train.X[:, column]
    known = values[~np.isnan(values)]
    is_category = train.categorical[column]
    if is_category:
        edges = _commonest_codes(known)
        segment_count = len(edges)
    else:
        edges = np.quantile(known, [1 / 3, 2 / 3])
        segment_count = len(edges) + 1

    segmented = Segmented(column, edges, is_category, models=[])
    for segment in range(segment_count):
        own_train = _rows_in(segment, train, segmented)
        own_held = _rows_in(segment, held, segmented)
        if _is_enough_to_fit(own_train, own_held):
            segmented.models.append(fit(own_train, own_held))
        else:
            segmented.models.append(everyone)
    segmented.models.append(everyone)
    return segmented


def _commonest_codes(values: Floats) -> Floats:
    codes, counts = np.unique(values, return_counts=True)
    commonest_first = np.argsort(-counts, kind="stable")
    return np.sort(codes[commonest_first[:_MOST_SEGMENTS]])


def _rows_in(segment: int, sample: Sample, segmented: Segmented) -> Sample:
    is_inside = segmented.segment(sample.X) == segment
    return sample.take(np.flatnonzero(is_inside))


def _is_enough_to_fit(train: Sample, held: Sample) -> bool:
    rarer_class_count = np.bincount(train.y, minlength=2).min()
    held_has_both_classes = len(np.unique(held.y)) == 2
    return rarer_class_count >= _FEWEST_IN_SEGMENT and held_has_both_classes
