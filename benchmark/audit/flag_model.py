"""Can the outcome be told from how the figures were recorded, without looking at their size?"""

from typing import Any

import numpy as np

from benchmark.analysis.ranking import Ranking
from benchmark.analysis.uncertainty import AucEstimate
from benchmark.arrays import Floats, Ints
from benchmark.data.groups import deal_folds, groups_per_class

_MOST_FLAGS = 400
_FEWEST_ROWS = 5
_PAIR_CELLS = 2_000_000
_FOLDS = 3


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


def flag_model(names: list[str], X: Floats, label: Ints, groups: Ints) -> dict[str, Any]:
    """The cross-validated AUC of boosted trees on the flags alone, and the flags that they lean on."""
    flags = recording_flags(np.asarray(X), names)
    if not flags or min(groups_per_class(label, groups)) < _FOLDS:
        return {"auc": 0.5, "low": 0.0, "flags": []}
    import xgboost

    matrix = np.column_stack(list(flags.values())).astype(np.float32)
    fold_of, risk, gain = (
        deal_folds(label, groups, _FOLDS, 0),
        np.empty(len(label)),
        np.zeros(len(flags)),
    )
    settings = {
        "objective": "binary:logistic",
        "max_depth": 4,
        "eta": 0.3,
        "nthread": 1,
        "verbosity": 0,
    }
    for test in (fold_of == fold for fold in range(_FOLDS)):
        booster = xgboost.train(
            settings, xgboost.QuantileDMatrix(matrix[~test], label[~test], nthread=1), 40
        )
        risk[test] = booster.inplace_predict(matrix[test])
        for key, value in booster.get_score(importance_type="total_gain").items():
            gain[int(key[1:])] += value
    placements = Ranking(risk, label).placements(np.ones(len(label), bool))
    estimate = AucEstimate.of(placements, label == 1, groups)
    leaned_on = [
        list(flags)[j] for j in np.argsort(-gain, kind="stable")[:4] if gain[j] > 0.02 * gain.sum()
    ]
    return {"auc": estimate.value, "low": estimate.interval()[0], "flags": leaned_on}
