"""Each model's out-of-fold predictions."""

from collections.abc import Iterator, Mapping

from benchmark.evaluation.fit import Fit
from benchmark.evaluation.fitted_predictions import FitsBySplit, FittedPredictor, decide
from benchmark.evaluation.formula_predictions import FormulaPredictor
from benchmark.evaluation.plan import Plan, TasksBySplit
from benchmark.evaluation.splits import Split
from benchmark.execution.tasks import Failure, Task
from benchmark.results.prediction_files import Predicted

__all__ = ["decide", "predict_all"]


def predict_all(
    plan: Plan,
    splits: list[Split],
    tasks: Mapping[str, TasksBySplit],
    results: Mapping[Task, Fit | Failure],
    failed: dict[str, str],
) -> Iterator[Predicted]:
    """One model at a time, to spare memory. Each crash's cause goes into `failed`."""
    for entry in plan.entries:
        if entry.is_fitted:
            fits = _fits_of(tasks[entry.name], results)
            if isinstance(fits, Failure):
                failed[entry.name] = fits.cause
                continue
            predicted = FittedPredictor(plan, entry, fits).predict(splits)
        else:
            predicted = FormulaPredictor(plan, entry).predict(splits)

        scores_both_classes = predicted.table["label"].nunique() == 2
        if scores_both_classes:
            yield predicted
        else:
            plan.skipped[entry.name] = "it could score too few of the test rows"


def _fits_of(tasks: TasksBySplit, results: Mapping[Task, Fit | Failure]) -> FitsBySplit | Failure:
    """All of one entry's fits, or the first of them that crashed."""
    by_split = []
    for parts in tasks:
        fits = []
        for task in parts:
            result = results[task]
            if isinstance(result, Failure):
                return result
            fits.append(result)
        by_split.append(fits)
    return by_split
