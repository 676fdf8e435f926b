"""A saved view that opens the MLflow UI on the latest run's models, side by side.

Left to itself, the UI folds child runs away and hides their metrics.
"""

import json
from urllib.request import ProxyHandler, build_opener

_VIEW = "leaderboard"
VIEW_TAG = f"mlflow.sharedViewState.{_VIEW}"
_METRICS = ("roc_auc", "type_1_error", "type_2_error", "accuracy")
_SHOWN = 5


def leaderboard_view(parent_run: str) -> str:
    return json.dumps(
        {
            "searchFilter": f"tags.kind = 'model' and tags.mlflow.parentRunId = '{parent_run}'",
            "orderByKey": "metrics.`roc_auc`",
            "orderByAsc": False,
            "selectedColumns": [*(f"metrics.`{name}`" for name in _METRICS), "tags.`family`"],
        }
    )


def leaderboard_links(address: str) -> list[str]:
    """The view's address for each of the newest experiments on the server."""
    search = f"{address}/api/2.0/mlflow/experiments/search?max_results=100"
    try:
        with build_opener(ProxyHandler({})).open(search, timeout=60) as answer:
            experiments = json.load(answer).get("experiments", [])
    except (OSError, ValueError):
        return []
    query = f"workflowType=machine_learning&viewStateShareKey={_VIEW}"
    links = []
    for experiment in experiments:
        tags = [tag["key"] for tag in experiment.get("tags", [])]
        if VIEW_TAG in tags:
            page = f"{address}/#/experiments/{experiment['experiment_id']}/runs?{query}"
            links.append(f"\nThe models of {experiment['name']}:\n{page}")
    return links[:_SHOWN]
