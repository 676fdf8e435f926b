"""Which rows train and which test."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats, Ints
from benchmark.data.firms import Firms
from benchmark.data.groups import deal_folds, groups_per_class
from benchmark.errors import InputError, counted
from benchmark.evaluation.settings import Validation

TRAIN, TEST = 1, 2
# A training part is split once more, for the cut-off; each side of that needs a failure and a solvent firm.
_FEWEST_TO_TRAIN = 2


@dataclass(frozen=True)
class Split:
    repeat: int
    fold: int
    # TRAIN, TEST or 0 for each row.
    role: Ints

    @property
    def train(self) -> Ints:
        return np.flatnonzero(self.role == TRAIN)

    @property
    def test(self) -> Ints:
        return np.flatnonzero(self.role == TEST)


def outcome_lag(firms: Firms) -> int:
    """Years until a statement's outcome is known."""
    return max(1, (firms.panel.data.horizon or 0) + firms.panel.about.built_in_horizon)


def make_splits(firms: Firms, validation: Validation) -> list[Split]:
    splits = (
        _by_year(firms, validation)
        if validation.scheme == "out_of_time"
        else _k_fold(firms, validation)
    )
    for split in splits:
        solvent, insolvent = groups_per_class(firms.label[split.train], firms.groups[split.train])
        if min(solvent, insolvent) < _FEWEST_TO_TRAIN:
            remedy = (
                "Set validation.test_from later"
                if validation.test_from
                else "Raise validation.folds"
            )
            raise InputError(
                f"validation: a training part has {counted(insolvent, 'insolvent firm')} and {solvent:,} solvent, but "
                f"needs at least {_FEWEST_TO_TRAIN} of each. {remedy}, or add firms."
            )
    return splits


def _k_fold(firms: Firms, validation: Validation) -> list[Split]:
    counts = dict(
        zip(("solvent", "insolvent"), groups_per_class(firms.label, firms.groups), strict=True)
    )
    for kind, count in sorted(counts.items(), key=lambda pair: pair[1]):
        if count < validation.folds:
            remedy = (
                f"Set validation.folds to {count}, or add" if count > _FEWEST_TO_TRAIN else "Add"
            )
            raise InputError(
                f"validation.folds: there are {validation.folds} folds but only "
                f"{counted(count, f'distinct {kind} firm')}, and every fold needs one. {remedy} more {kind} firms."
            )
    splits = []
    for repeat in range(validation.repeats):
        fold_of = deal_folds(firms.label, firms.groups, validation.folds, [validation.seed, repeat])
        roles = (
            np.where(fold_of == fold, TEST, TRAIN).astype(np.int8)
            for fold in range(validation.folds)
        )
        splits += [Split(repeat, fold, role) for fold, role in enumerate(roles)]
    return splits


def _by_year(firms: Firms, validation: Validation) -> list[Split]:
    year, first = firms.year, validation.test_from
    assert first is not None
    if year is None:
        raise InputError("validation.scheme: `out_of_time` needs the year. Set data.year.")
    if np.isnan(year).any():
        place = firms.panel.table.place(
            int(firms.rows[np.isnan(year).argmax()]), firms.panel.year_column
        )
        raise InputError(
            f"{place}: the year is empty, but `out_of_time` needs it. Fill it in, or remove the row."
        )
    tested = year >= first
    if len(np.unique(firms.label[tested])) < 2 or tested.all():
        raise InputError(
            f"validation.test_from: the years run from {year.min():.0f} to {year.max():.0f}, and from {first} on there "
            f"are {counted(tested.sum(), 'row')}, {firms.label[tested].sum()} insolvent. Choose a year with earlier "
            "years to train on, and both classes after it."
        )
    splits = []
    for fold, start in enumerate(
        np.unique(year[tested]) if validation.expanding else [year[tested].min()]
    ):
        test = year == start if validation.expanding else tested
        # Other firms' copies of a test row would give it away. A dormant firm repeating itself is dropped likewise.
        copied = np.isin(firms.twins, firms.twins[test]) & np.isin(firms.groups, firms.groups[test])
        train = (year <= start - outcome_lag(firms)) & ~copied
        splits.append(Split(0, fold, (TRAIN * train + TEST * test).astype(np.int8)))
    return splits


def inner_splits(label: Ints, groups: Ints, folds: int, seed: int) -> list[tuple[Ints, Ints]]:
    """Folds within a training part, as (learn, held out) positions. A firm stays on one side."""
    folds = min(folds, *groups_per_class(label, groups))
    for attempt in range(20):
        fold_of = deal_folds(label, groups, max(folds, 2), [seed, attempt])
        splits: list[tuple[Ints, Ints]] = [
            (np.flatnonzero(fold_of != fold), np.flatnonzero(fold_of == fold))
            for fold in range(max(folds, 2))
        ]
        if all(len(np.unique(label[rows])) == 2 for split in splits for rows in split):
            return splits
    raise ValueError(
        "too few insolvent or solvent firms among the training rows that this model can use"
    )


def inner_splits_by_year(label: Ints, year: Floats, lag: int) -> list[tuple[Ints, Ints]]:
    """The last two stretches of years, each with about a fifth of the failures, tested on what came before."""
    starts = np.unique(np.quantile(year[label == 1], [0.6, 0.8], method="higher"))
    splits = [
        (np.flatnonzero(year <= start - lag), np.flatnonzero((year >= start) & (year < end)))
        for start, end in zip(starts, [*starts[1:], np.inf], strict=True)
    ]
    return [split for split in splits if all(len(np.unique(label[rows])) == 2 for rows in split)]
