"""Rows that belong together, folds that keep them so, and samples of too many rows."""

import numpy as np
import pandas as pd

from benchmark.arrays import Ints


def identical_rows(frame: pd.DataFrame) -> Ints:
    """A number for each row, shared by identical rows. Wholly empty rows are not taken for copies of each other."""
    if frame.shape[1] == 0:
        return np.arange(len(frame))
    codes = pd.factorize(pd.util.hash_pandas_object(frame, index=False))[0]
    empty = frame.isna().all(axis=1).to_numpy()
    return np.where(empty, len(frame) + np.arange(len(frame)), codes)


def linked_groups(firm: Ints | None, twins: Ints) -> Ints:
    """Number the sets of rows that are joined by a firm or by being identical."""
    n = len(twins)
    firm = np.arange(n) if firm is None else pd.factorize(firm)[0]
    twins = pd.factorize(twins)[0]
    if twins.max() == n - 1:
        return firm
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    # With few, coarse columns many firms look alike without being copies. Tying them all would leave no folds.
    copies = np.bincount(twins)[twins] <= max(10, n / 20)
    links = coo_array(
        (np.ones(copies.sum(), bool), (firm[copies], n + twins[copies])), shape=(2 * n, 2 * n)
    )
    groups = pd.factorize(connected_components(links, directed=False)[1][firm])[0]
    return groups if np.bincount(groups).max() <= max(np.bincount(firm).max(), 10, n / 5) else firm


def deal_folds(label: Ints, groups: Ints, folds: int, seed: int | list[int]) -> Ints:
    """Each row's fold, with whole groups dealt so that failures and rows spread evenly.

    scikit-learn's StratifiedGroupKFold loops over groups in Python, which takes minutes on a national register.
    """
    codes = pd.factorize(groups)[0]
    size, failures = np.bincount(codes), np.bincount(codes, weights=label)
    shuffled = np.random.default_rng(seed).permutation(len(size))
    order = np.lexsort((shuffled, -size, failures == size, -np.minimum(failures, 1)))
    fold = np.empty(len(size), int)
    fold[order] = np.arange(len(size)) % folds
    return fold[codes]


def groups_per_class(label: Ints, groups: Ints) -> tuple[int, int]:
    """How many groups hold a solvent row, and how many an insolvent one."""
    return len(np.unique(groups[label == 0])), len(np.unique(groups[label == 1]))


def rare_class_first(label: Ints, most: int, seed: int) -> Ints:
    """At most so many positions, in order: the rarer class up to half of them, and the other at random."""
    random = np.random.default_rng(seed)
    rare, common = sorted(
        (random.permutation(np.flatnonzero(label == outcome)) for outcome in (1, 0)), key=len
    )
    rare = rare[: most // 2]
    return np.sort(np.concatenate([rare, common[: most - len(rare)]]))
