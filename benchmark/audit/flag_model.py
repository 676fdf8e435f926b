"""Does the way in which the figures were recorded tell more of the outcome than their size?"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from benchmark.analysis.uncertainty import AucEstimate
from benchmark.arrays import Floats, Ints, Mask
from benchmark.audit.audit_sample import AuditSample
from benchmark.audit.strength import auc_estimate
from benchmark.execution.tasks import Task
from benchmark.firms.folds import deal_folds, groups_per_class

_FOLDS = 3
_ROUNDS = 40
_TREE_SETTINGS = {
    "objective": "binary:logistic",
    "max_depth": 4,
    "eta": 0.3,
    "nthread": 1,
    "verbosity": 0,
}
_FLAGS_NAMED = 4
_LEAST_SHARE_OF_GAIN = 0.02
_TELLING_AUC = 0.7
# The interval must also stay above this, so that a small sample does not warn by chance.
_TELLING_AUC_LOW = 0.55
_TELLING_ADDITION = 0.03
_STANDARD_ERRORS = 2.5
_MOST_DROPPED = 40
_MOST_FLAGS = 400
_FEWEST_ROWS = 5
_PAIR_CELLS = 2_000_000
# In a column with fewer values, such as a grade, a zero is information and no habit of recording.
_FEWEST_VALUES = 11
_NEGATIVE_IF_SIGNED = 0.1


# How the figures were recorded, apart from their size: missing, zero, or equal to another.


@dataclass(frozen=True)
class Flag:
    """Something that holds for some rows."""

    title: str
    columns: tuple[str, ...]
    holds: Mask

    @property
    def rarer_side(self) -> int:
        count = int(self.holds.sum())
        return min(count, len(self.holds) - count)


def recording_flags(X: Floats, names: list[str]) -> list[Flag]:
    """The flags that divide the rows most evenly. They are chosen without looking at the label."""
    flags = []
    for name, column in zip(names, X.T, strict=True):
        flags.append(Flag(f"{name} is missing", (name,), np.isnan(column)))
    varied = np.flatnonzero([_is_varied(column) for column in X.T])
    for position in varied:
        name = names[position]
        flags.append(Flag(f"{name} is zero", (name,), X[:, position] == 0))
    for first, second in varied[_equal_pairs(X[:, varied])]:
        pair = (names[first], names[second])
        flags.append(Flag(" equals ".join(pair), pair, X[:, first] == X[:, second]))

    distinct: dict[bytes, Flag] = {}
    for flag in flags:
        if flag.rarer_side >= _FEWEST_ROWS:
            distinct.setdefault(flag.holds.tobytes(), flag)
    return sorted(distinct.values(), key=lambda flag: -flag.rarer_side)[:_MOST_FLAGS]


def _is_varied(column: Floats) -> bool:
    return len(np.unique(column[~np.isnan(column)][:5000])) >= _FEWEST_VALUES


def _equal_pairs(X: Floats) -> Ints:
    """Pairs of columns that are often equal. Sorting each row spares trying every pair."""
    n_columns = X.shape[1]
    if n_columns < 2:
        return np.empty((0, 2), int)
    some = X[:: max(1, X.size // _PAIR_CELLS)]
    order = np.argsort(some, axis=1, kind="stable")
    values = np.take_along_axis(some, order, axis=1)
    found = []
    # Looking a few places ahead also finds the pairs within three or four equal columns.
    for gap in range(1, min(4, n_columns)):
        equal = (values[:, gap:] == values[:, :-gap]) & (values[:, gap:] != 0)
        found.append(order[:, :-gap][equal] * n_columns + order[:, gap:][equal])
    pairs, counts = np.unique(np.concatenate(found), return_counts=True)
    commonest = np.argsort(-counts, kind="stable")[: 2 * _MOST_FLAGS]
    return np.column_stack(np.divmod(pairs[commonest], n_columns))


def coarse_sizes(X: Floats) -> Floats:
    """Each figure's sign and quarter, in which no flag can be seen.

    A loss that is not taxed makes net income equal pre-tax profit. That flag predicts failure,
    but says no more than the sign does.
    """
    random = np.random.default_rng(0)
    sizes = np.zeros(X.shape, np.float32)
    for position, column in enumerate(X.T):
        known = ~np.isnan(column)
        nonzero = column[known & (column != 0)]
        if len(nonzero) == 0:
            continue
        edges = np.unique(column[known])
        if _is_varied(column):
            # A zero shares its band with the smallest positive values. Where losses are shown
            # with their sign, an exact zero is no size at all, and is hidden like a gap.
            edges = np.unique([0, *np.quantile(nonzero, [0.25, 0.5, 0.75])])
            if np.mean(nonzero < 0) >= _NEGATIVE_IF_SIGNED:
                known &= column != 0
        band = np.searchsorted(edges, column, side="right")
        band[~known] = random.choice(band[known], (~known).sum())
        sizes[:, position] = band
    return sizes


@dataclass
class FlagModel:
    """How well boosted trees do, in cross-validation, on the recording flags."""

    # On the flags alone. NaN if there are too few firms to tell.
    auc: float
    # What the flags add to the AUC of the coarse sizes. None if they are too weak to matter.
    added: float | None = None
    added_error: float = 0.0
    # The flags that the trees lean on, the strongest first.
    main_flags: list[str] = field(default_factory=list)
    # The column that most of their gain comes from.
    main_column: str | None = None

    @property
    def predicts_outcome(self) -> bool:
        if self.added is None:
            return False
        return self.added >= max(_TELLING_ADDITION, _STANDARD_ERRORS * self.added_error)


@dataclass
class FlaggedColumns:
    """The columns without which the flags fall quiet, in the order in which they were dropped."""

    names: list[str]
    is_quiet: bool


def flag_model_task(sample: AuditSample) -> Task:
    """The fit of the flag model, which runs beside the learners' fits and is cached like them."""
    return _task(fit_flag_model, sample)


def flagged_columns_task(sample: AuditSample) -> Task:
    return _task(drop_flagged_columns, sample)


def _task(function: Callable[..., object], sample: AuditSample) -> Task:
    numeric = [column for column in sample.columns if not column.is_text]
    X = np.empty((len(sample.label), len(numeric)))
    for position, column in enumerate(numeric):
        X[:, position] = column.values
    return Task(
        title="audit",
        function=function,
        settings=[column.name for column in numeric],
        arrays={"X": X, "label": sample.label, "groups": sample.groups},
        effort=30,
        library="xgboost",
        kinds={"flag_model": FlagModel, "flagged_columns": FlaggedColumns},
    )


def fit_flag_model(names: list[str], X: Floats, label: Ints, groups: Ints) -> FlagModel:
    if not names or min(groups_per_class(label, groups)) < _FOLDS:
        return FlagModel(auc=np.nan)
    X = np.asarray(X)
    flags = recording_flags(X, names)
    if not flags:
        return FlagModel(auc=0.5)

    matrix = np.column_stack([flag.holds for flag in flags]).astype(np.float32)
    alone, _ = _cross_validate(matrix, label, groups)
    low, _ = alone.interval()
    if alone.value < _TELLING_AUC or low <= _TELLING_AUC_LOW:
        return FlagModel(alone.value)

    sizes = coarse_sizes(X)
    sizes_alone, _ = _cross_validate(sizes, label, groups)
    together, gain = _cross_validate(np.hstack([sizes, matrix]), label, groups)
    added = together - sizes_alone
    # Beside the sizes, the trees lean only on the flags that tell something new.
    gain = gain[len(names) :]
    return FlagModel(
        auc=alone.value,
        added=added.value,
        added_error=added.standard_error,
        main_flags=_main_flags(flags, gain),
        main_column=_main_column(flags, gain),
    )


def drop_flagged_columns(names: list[str], X: Floats, label: Ints, groups: Ints) -> FlaggedColumns:
    """Drop the column behind the strongest flags, again and again, until they fall quiet."""
    dropped: list[str] = []
    while True:
        kept = [position for position, name in enumerate(names) if name not in dropped]
        model = fit_flag_model([names[position] for position in kept], X[:, kept], label, groups)
        if not model.predicts_outcome or len(dropped) == _MOST_DROPPED:
            return FlaggedColumns(dropped, is_quiet=not model.predicts_outcome)
        assert model.main_column is not None
        dropped.append(model.main_column)


def _main_flags(flags: list[Flag], gain: Floats) -> list[str]:
    strongest = np.argsort(-gain, kind="stable")[:_FLAGS_NAMED]
    least_gain = _LEAST_SHARE_OF_GAIN * gain.sum()
    return [flags[position].title for position in strongest if gain[position] > least_gain]


def _main_column(flags: list[Flag], gain: Floats) -> str:
    by_column: Counter[str] = Counter()
    for flag, own_gain in zip(flags, gain, strict=True):
        by_column.update(dict.fromkeys(flag.columns, own_gain))
    return max(by_column, key=lambda name: by_column[name])


def _cross_validate(matrix: Floats, label: Ints, groups: Ints) -> tuple[AucEstimate, Floats]:
    """The out-of-fold AUC, and each input's total gain."""
    import xgboost

    fold_of = deal_folds(label, groups, _FOLDS, 0)
    risk = np.empty(len(label))
    gain = np.zeros(matrix.shape[1])
    for fold in range(_FOLDS):
        test = fold_of == fold
        training = xgboost.DMatrix(matrix[~test], label[~test], nthread=1)
        booster = xgboost.train(_TREE_SETTINGS, training, _ROUNDS)
        risk[test] = booster.inplace_predict(matrix[test])
        for key, value in booster.get_score(importance_type="total_gain").items():
            gain[int(key.removeprefix("f"))] += value
    return auc_estimate(risk, label, groups), gain
