"""Thinning out a sample whose classes come from different years or sizes."""

import numpy as np
import pandas as pd

from benchmark.arrays import Floats, Ints


def unmatched_rows(band: Floats, label: Ints) -> Ints:
    """The rows to leave out so that every band has the same mix of failed and sound rows.

    Of all such mixes, the one that leaves the most precise comparison is taken.
    """
    codes, _ = pd.factorize(band, use_na_sentinel=False)
    failed = np.bincount(codes, weights=label)
    sound = np.bincount(codes) - failed
    has_both = (failed > 0) & (sound > 0)
    if not has_both.any():
        return np.arange(len(label))

    def failures_kept(sound_a_failure: float) -> Floats:
        return np.minimum(failed, sound / sound_a_failure)

    def precision(sound_a_failure: float) -> float:
        return failures_kept(sound_a_failure).sum() / (1 + 1 / sound_a_failure)

    mix = max(sound[has_both] / failed[has_both], key=precision)
    quota = np.round(failures_kept(mix)[codes] * np.where(label == 1, 1, mix))

    shuffled = np.random.default_rng(0).permutation(len(label))
    cell = pd.Series(2 * codes[shuffled] + label[shuffled])
    place_in_cell = cell.groupby(cell).cumcount().to_numpy()
    return np.sort(shuffled[place_in_cell >= quota[shuffled]])
