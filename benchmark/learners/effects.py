"""How much each input matters to a model's prediction, whatever kind of model it is."""

import numpy as np

from benchmark.arrays import Floats
from benchmark.learners.learner import Model

# Each call to a model has a fixed cost, so several inputs are tried in one call, up to this size.
_CELLS_IN_ONE_CALL = 2_000_000


def input_effects(model: Model, X: Floats, typical: Floats) -> Floats:
    """For each row and input: how far the log-odds would fall if that input alone were typical."""
    row_count, input_count = X.shape
    inputs_in_one_call = max(1, _CELLS_IN_ONE_CALL // max(X.size, 1))
    actual = model.log_odds(X)

    effects = np.empty((row_count, input_count))
    for start in range(0, input_count, inputs_in_one_call):
        columns = range(start, min(start + inputs_in_one_call, input_count))
        if_typical = _log_odds_if_typical(model, X, typical, columns)
        effects[:, columns] = (actual - if_typical).T
    return effects


def _log_odds_if_typical(model: Model, X: Floats, typical: Floats, columns: range) -> Floats:
    """A line for each of the columns: the log-odds of all rows with that column made typical."""
    row_count, input_count = X.shape
    copies = np.tile(X, (len(columns), 1, 1))
    for copy, column in zip(copies, columns, strict=True):
        copy[:, column] = typical[column]
    log_odds = model.log_odds(copies.reshape(-1, input_count))
    return log_odds.reshape(len(columns), row_count)
