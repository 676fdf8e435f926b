"""Which rows train and which test."""

from dataclasses import dataclass

import numpy as np

from benchmark.arrays import Floats, Ints, Mask
from benchmark.errors import InputError, counted
from benchmark.evaluation.inner_splits import TEST, TRAIN
from benchmark.evaluation.run_options import Validation
from benchmark.firms.folds import deal_folds, groups_per_class
from benchmark.firms.labelled import Firms
from benchmark.firms.left_out_groups import left_out_groups
from benchmark.results.enums import Scheme

# A training part is split once more, for the cut-off. Each side of that needs both classes.
_FEWEST_TO_TRAIN = 2


@dataclass(frozen=True)
class Split:
    """One division of the firms' rows into a training part and a test part."""

    repeat: int
    fold: int
    # TRAIN, TEST or 0 for each row.
    role: Ints

    @classmethod
    def all_training(cls, row_count: int) -> "Split":
        """For a model that is to be used, and so has no rows held out."""
        return cls(0, 0, np.full(row_count, TRAIN, np.int8))

    @property
    def train(self) -> Ints:
        return np.flatnonzero(self.role == TRAIN)

    @property
    def test(self) -> Ints:
        return np.flatnonzero(self.role == TEST)


def outcome_lag(firms: Firms) -> int:
    """Years until a statement's outcome is known."""
    panel = firms.panel
    return max(1, panel.data.years_ahead + panel.about.built_in_horizon)


def make_splits(firms: Firms, validation: Validation) -> list[Split]:
    """The splits that every model gets."""
    if validation.scheme is Scheme.OUT_OF_TIME:
        splits = _by_year(firms, validation)
    elif validation.scheme is Scheme.LEAVE_GROUP_OUT:
        splits = _by_group(firms)
    else:
        splits = _k_fold(firms, validation)
    for split in splits:
        _require_enough_to_train(firms, split, validation)
    return splits


def count_repeats(firms: Firms, validation: Validation) -> int:
    """`validation.repeats` as a number, also where it says `auto`."""
    return validation.repeats_for(groups_per_class(firms.label, firms.groups).insolvent)


def _require_enough_to_train(firms: Firms, split: Split, validation: Validation) -> None:
    counts = groups_per_class(firms.label[split.train], firms.groups[split.train])
    if min(counts) >= _FEWEST_TO_TRAIN:
        return
    remedy = "Raise validation.folds"
    if validation.scheme is Scheme.LEAVE_GROUP_OUT:
        group = left_out_groups(firms).categories[split.fold]
        remedy = f"It is the part without {group!r}. Choose another validation.group"
    if validation.scheme is Scheme.OUT_OF_TIME:
        remedy = (
            f"Training ends {counted(outcome_lag(firms), 'year')} before the first test year, so "
            "that its outcomes are known by then. Set validation.test_from later"
        )
    raise InputError(
        f"validation: a training part has {counted(counts.insolvent, 'insolvent firm')} and "
        f"{counts.solvent:,} solvent, but needs at least {_FEWEST_TO_TRAIN} of each. "
        f"{remedy}, or add firms."
    )


def _k_fold(firms: Firms, validation: Validation) -> list[Split]:
    _require_a_firm_for_each_fold(firms, validation.folds)
    splits = []
    for repeat in range(count_repeats(firms, validation)):
        fold_of = deal_folds(firms.label, firms.groups, validation.folds, [validation.seed, repeat])
        for fold in range(validation.folds):
            role = np.where(fold_of == fold, TEST, TRAIN).astype(np.int8)
            splits.append(Split(repeat, fold, role))
    return splits


def _require_a_firm_for_each_fold(firms: Firms, folds: int) -> None:
    counts = groups_per_class(firms.label, firms.groups)
    count = min(counts)
    if count >= folds:
        return
    kind = "solvent" if count == counts.solvent else "insolvent"
    remedy = f"Set validation.folds to {count}, or add" if count > _FEWEST_TO_TRAIN else "Add"
    raise InputError(
        f"validation.folds: there are {folds} folds but only "
        f"{counted(count, f'distinct {kind} firm')}, and every fold needs one. "
        f"{remedy} more {kind} firms."
    )


def _by_group(firms: Firms) -> list[Split]:
    groups = left_out_groups(firms)
    if not set(groups[firms.label == 1]) & set(groups[firms.label == 0]):
        raise InputError(
            f"validation.group: no value of {firms.group_column!r} has both failed and sound "
            "firms, so nothing can be compared within a group. Name another column."
        )
    splits = []
    for fold, group in enumerate(groups.categories):
        test = groups.codes == fold
        # A firm may have changed its sector, or have a copy or a matched firm in another.
        train = ~np.isin(firms.groups, firms.groups[test])
        if train.sum() < (~test).sum() / 2:
            raise InputError(
                f"validation.group: most rows outside {group!r} belong to firms that are also in "
                "it, or to their copies or matched firms. Name a column that stays the same for "
                "a firm, such as its sector. To test on other years, use `scheme: out_of_time`."
            )
        role = (TRAIN * train + TEST * test).astype(np.int8)
        splits.append(Split(0, fold, role))
    return splits


def _by_year(firms: Firms, validation: Validation) -> list[Split]:
    year = _known_years(firms)
    if years_before := firms.panel.data.years_before:
        # By its t-1, so that the same firms are tested at every number of years before failure.
        year = year + years_before - 1
    first = validation.test_from
    assert first is not None
    tested = year >= first
    if len(np.unique(firms.label[tested])) < 2 or tested.all():
        raise InputError(
            f"validation.test_from: the years run from {year.min():.0f} to {year.max():.0f}, and "
            f"from {first} on there are {counted(tested.sum(), 'row')}, "
            f"{firms.label[tested].sum()} insolvent. Choose a year with earlier years to train "
            "on, and both classes after it."
        )
    tests = [tested]
    if validation.expanding:
        tests = [year == test_year for test_year in np.unique(year[tested])]

    splits = []
    for fold, test in enumerate(tests):
        outcome_is_known = year + outcome_lag(firms) <= year[test].min()
        train = outcome_is_known & ~_copies_of(firms, test)
        role = (TRAIN * train + TEST * test).astype(np.int8)
        splits.append(Split(0, fold, role))
    return splits


def _known_years(firms: Firms) -> Floats:
    year = firms.year
    if year is None:
        raise InputError("validation.scheme: `out_of_time` needs the year. Set data.year.")
    if np.isnan(year).any():
        row = int(firms.rows[np.isnan(year).argmax()])
        place = firms.panel.table.place(row, firms.panel.year_column)
        raise InputError(
            f"{place}: the year is empty, but `out_of_time` needs it. "
            "Fill it in, or remove the row."
        )
    return year


def _copies_of(firms: Firms, test: Mask) -> Mask:
    """A copy of a test row would give it away, even one by a dormant firm that repeats itself."""
    is_copy = np.isin(firms.copy_sets, firms.copy_sets[test])
    is_linked = np.isin(firms.groups, firms.groups[test])
    return is_copy & is_linked
