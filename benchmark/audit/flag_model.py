"""Can the outcome be told from how the figures were recorded, without seeing their size?"""

from dataclasses import dataclass

import numpy as np

from benchmark.analysis.ranking import Ranking
from benchmark.analysis.uncertainty import AucEstimate
from benchmark.arrays import Floats, Ints
from benchmark.audit.sample import AuditSample
from benchmark.data.groups import deal_folds, groups_per_class
from benchmark.execution.tasks import Task

_MOST_FLAGS = 400
_FEWEST_ROWS = 5
_PAIR_CELLS = 2_000_000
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


@dataclass
class FlagModel:
    """How well boosted trees do, in cross-validation, on the recording flags alone."""

    auc: float
    # The lower end of its 95% interval.
    auc_low: float
    # The flags that the trees lean on, the strongest first.
    main_flags: list[str]


def _equal_pairs(X: Floats) -> Ints:
    """Pairs of columns that are often equal. Sorting each row finds them without trying every pair."""
    some = X[:: max(1, X.size // _PAIR_CELLS)]
    order = np.argsort(some, axis=1, kind="stable")
    values = np.take_along_axis(some, order, axis=1)
    found = []
    # Looking a few places ahead also finds the pairs within three or four equal columns.
    for gap in range(1, min(4, X.shape[1])):
        equal = (values[:, gap:] == values[:, :-gap]) & (values[:, gap:] != 0)
        found.append(order[:, :-gap][equal] * X.shape[1] + order[:, gap:][equal])
    pairs, counts = np.unique(np.concatenate([np.empty(0, int), *found]), return_counts=True)
    commonest = np.argsort(-counts, kind="stable")[: 2 * _MOST_FLAGS]
    return np.column_stack(np.divmod(pairs[commonest], X.shape[1]))


def recording_flags(X: Floats, names: list[str]) -> dict[str, np.ndarray]:
    """Cell missing, cell zero, two columns equal. They are chosen without looking at the label."""
    # In a yes/no or grade column, a zero is information, not a habit of recording.
    varied = np.flatnonzero(
        [len(np.unique(column[~np.isnan(column)][:5000])) > 10 for column in X.T]
    )
    flags = {
        f"{name} is missing": np.isnan(column) for name, column in zip(names, X.T, strict=True)
    }
    flags |= {f"{names[j]} is zero": X[:, j] == 0 for j in varied}
    for first, second in varied[_equal_pairs(X[:, varied])] if len(varied) > 1 else ():
        flags[f"{names[first]} equals {names[second]}"] = X[:, first] == X[:, second]
    rarer_side = {name: min(int(flag.sum()), int((~flag).sum())) for name, flag in flags.items()}
    distinct = {
        flags[name].tobytes(): name for name in reversed(flags) if rarer_side[name] >= _FEWEST_ROWS
    }
    return {
        name: flags[name]
        for name in sorted(distinct.values(), key=lambda name: -rarer_side[name])[:_MOST_FLAGS]
    }


def flag_model_task(sample: AuditSample) -> Task:
    """The fit of the flag model, which runs beside the learners' fits and is cached like them."""
    numeric = np.flatnonzero(~np.array(sample.is_text, bool))
    return Task(
        title="audit",
        function=fit_flag_model,
        settings=[sample.names[position] for position in numeric],
        arrays={"X": sample.X[:, numeric], "label": sample.label, "groups": sample.groups},
        effort=30,
        library="xgboost",
        kinds={"flag_model": FlagModel},
    )


def fit_flag_model(names: list[str], X: Floats, label: Ints, groups: Ints) -> FlagModel:
    flags = recording_flags(np.asarray(X), names)
    if not flags or min(groups_per_class(label, groups)) < _FOLDS:
        return FlagModel(auc=0.5, auc_low=0.0, main_flags=[])

    matrix = np.column_stack(list(flags.values())).astype(np.float32)
    risk, gain = _cross_validate(matrix, label, groups)
    placements = Ranking(risk, label).placements(np.ones(len(label), bool))
    estimate = AucEstimate.of(placements, label == 1, groups)
    low, _ = estimate.interval()

    flag_names = list(flags)
    strongest = np.argsort(-gain, kind="stable")[:_FLAGS_NAMED]
    least_gain = _LEAST_SHARE_OF_GAIN * gain.sum()
    main_flags = [flag_names[position] for position in strongest if gain[position] > least_gain]
    return FlagModel(estimate.value, low, main_flags)


def _cross_validate(matrix: Floats, label: Ints, groups: Ints) -> tuple[Floats, Floats]:
    """Each row's out-of-fold risk, and each flag's total gain."""
    import xgboost

    fold_of = deal_folds(label, groups, _FOLDS, 0)
    risk = np.empty(len(label))
    gain = np.zeros(matrix.shape[1])
    for fold in range(_FOLDS):
        test = fold_of == fold
        training = xgboost.QuantileDMatrix(matrix[~test], label[~test], nthread=1)
        booster = xgboost.train(_TREE_SETTINGS, training, _ROUNDS)
        risk[test] = booster.inplace_predict(matrix[test])
        for key, value in booster.get_score(importance_type="total_gain").items():
            gain[int(key.removeprefix("f"))] += value
    return risk, gain
