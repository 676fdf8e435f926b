"""What a sweep's searches found, and which of them wins."""

from collections.abc import Mapping

import optuna
from optuna.trial import FrozenTrial, TrialState

from benchmark.results.enums import Objective, TrialEnding
from benchmark.results.search_records import SearchRecord, TrialRecord
from benchmark.tuning.problem import SearchPlan
from benchmark.tuning.search import spent_trials
from benchmark.tuning.spaces import edge_warnings

_FEWEST_VALUES_FOR_IMPORTANCE = 3
# A parameter is important if this share of the trials, the best, agree on it.
_SHARE_OF_GOOD_TRIALS = 0.3


def tuned_name(learner: str) -> str:
    return f"{learner}_tuned"


def search_record(study: optuna.Study, plan: SearchPlan) -> SearchRecord:
    return SearchRecord(
        objective=plan.objective,
        value=study.best_value,
        best=study.best_params,
        warnings=edge_warnings(plan.space, study.best_params),
        importance=_parameter_importance(study),
        trials=[trial_record(trial) for trial in spent_trials(study)],
        tuned=tuned_name(study.study_name),
    )


def choose_winner(searches: Mapping[str, SearchRecord], objective: Objective) -> str:
    """By the searches' own values: the held-out rows choose nothing."""

    def value_of(learner: str) -> float:
        return searches[learner].value

    if objective.lower_is_better:
        return min(searches, key=value_of)
    return max(searches, key=value_of)


def trial_record(trial: FrozenTrial) -> TrialRecord:
    seconds = 0.0
    if trial.duration:
        seconds = trial.duration.total_seconds()
    return TrialRecord(
        trial=trial.number,
        state=TrialEnding[trial.state.name],
        value=trial.value,
        seconds=seconds,
        parameters=trial.params,
    )


def _parameter_importance(study: optuna.Study) -> dict[str, float]:
    complete = study.get_trials(deepcopy=False, states=(TrialState.COMPLETE,))
    distinct_values = {trial.value for trial in complete}
    if len(distinct_values) < _FEWEST_VALUES_FOR_IMPORTANCE:
        return {}
    evaluator = optuna.importance.PedAnovaImportanceEvaluator(target_quantile=_SHARE_OF_GOOD_TRIALS)
    return optuna.importance.get_param_importances(study, evaluator=evaluator)
