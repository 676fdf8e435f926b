"""A sweep's Optuna studies on disk, one for each learner."""

import dataclasses
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import optuna
from optuna.trial import TrialState
from sqlalchemy.engine import URL

from benchmark.errors import InputError
from benchmark.evaluation.entries import Entry
from benchmark.evaluation.training import Recipe, Training
from benchmark.execution.tasks import Task
from benchmark.storage import digest, require_format
from benchmark.tuning.search import open_study, search, spent_trials
from benchmark.tuning.spaces import edge_warnings

STUDIES_FILE = "studies.db"
STUDY_FORMAT = 1
_BUDGET = ("trials", "seconds", "prune")


@contextmanager
def opened_storage(database: Path) -> Iterator[optuna.storages.RDBStorage]:
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    url = URL.create("sqlite", database=database.as_posix()).render_as_string()
    storage = optuna.storages.RDBStorage(url, engine_kwargs={"connect_args": {"timeout": 120}})
    try:
        yield storage
    finally:
        storage.remove_session()
        storage.engine.dispose()


def study_task(storage: Any, database: Path, entry: Entry, fit: Task) -> Task:
    """Open or resume the entry's study, and return the task that runs its remaining trials."""
    recipe: Recipe = fit.settings
    assert recipe.search is not None
    # What makes trials comparable. The budget and the ranges may change, so that a study can be extended.
    subject = {
        "data": digest(*(fit.arrays[name] for name in ("X", "label", "groups", "role"))),
        "objective": {
            key: value for key, value in recipe.search.items() if key not in {*_BUDGET, "space"}
        },
        "options": {
            key: value
            for key, value in entry.given.items()
            if key not in {"tune", "cutoff", "calibration"}
        },
        "validation": [recipe.seed, recipe.inner_folds, recipe.max_rows, recipe.lag],
        "kinds of range": {
            name: b.get("choices") or [b["log"], b["whole"]]
            for name, b in recipe.search["space"].items()
        },
    }
    study = open_study(recipe.search, entry.name, storage)
    stored = study.user_attrs.get("insolbench")
    if stored and study.get_trials(deepcopy=False):
        require_format(stored["format"], STUDY_FORMAT, database)
        if changed := [
            key for key, value in subject.items() if digest(stored[key]) != digest(value)
        ]:
            raise InputError(
                f"{database} holds trials for {entry.name} with other {' and '.join(changed)}, which cannot be "
                "compared with new ones. Name another folder with --out."
            )
    study.set_user_attr("insolbench", {"format": STUDY_FORMAT, **subject})
    # The caller holds the folder's lock, so these were cut off by a kill.
    for trial in study.get_trials(deepcopy=False, states=(TrialState.RUNNING, TrialState.WAITING)):
        storage.set_trial_state_values(
            storage.get_trial_id_from_study_id_trial_number(
                storage.get_study_id_from_name(entry.name), trial.number
            ),
            TrialState.FAIL,
        )
    settings = {
        "recipe": dataclasses.asdict(recipe),
        "database": str(database.resolve()),
        "name": entry.name,
    }
    return dataclasses.replace(fit, function=_continue_study, settings=settings, cached=False)


def trials_done(storage: Any, names: list[str]) -> int:
    return sum(
        len(spent_trials(optuna.load_study(study_name=name, storage=storage))) for name in names
    )


def _continue_study(settings: dict[str, Any], **arrays: Any) -> dict[str, Any]:
    recipe = Recipe(**settings["recipe"])
    assert recipe.search is not None
    with opened_storage(Path(settings["database"])) as storage:
        study = search(
            Training.select(recipe, **arrays), open_study(recipe.search, settings["name"], storage)
        )
        return {
            "objective": recipe.search["objective"],
            "value": study.best_value,
            "best": study.best_params,
            "warnings": edge_warnings(recipe.search["space"], study.best_params),
            "importance": _importance(study),
            "trials": [
                {
                    "trial": trial.number,
                    "state": trial.state.name.lower(),
                    "value": trial.value,
                    "seconds": trial.duration.total_seconds() if trial.duration else 0.0,
                    "parameters": trial.params,
                }
                for trial in spent_trials(study)
            ],
        }


def _importance(study: optuna.Study) -> dict[str, float]:
    complete = study.get_trials(deepcopy=False, states=(TrialState.COMPLETE,))
    if len({trial.value for trial in complete}) < 3:
        return {}
    return optuna.importance.get_param_importances(
        study, evaluator=optuna.importance.PedAnovaImportanceEvaluator(target_quantile=0.3)
    )
