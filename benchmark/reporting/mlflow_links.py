"""Addresses in the MLflow UI that open on the models side by side."""

import json
from urllib.parse import quote, urlencode
from urllib.request import ProxyHandler, build_opener

_COLUMNS = ("roc_auc", "type_1_error", "type_2_error", "accuracy")
_SHOWN = 3


def leaderboard_links(address: str) -> list[str]:
    """For the latest experiments. Left to itself, the UI folds child runs away and hides their metrics."""
    search = f"{address}/api/2.0/mlflow/experiments/search?max_results=100"
    try:
        with build_opener(ProxyHandler({})).open(search, timeout=60) as answer:
            experiments = json.load(answer).get("experiments", [])
    except (OSError, ValueError):
        return []
    view = {
        "searchFilter": "tags.kind='model'",
        "orderByKey": "metrics.`roc_auc`",
        "orderByAsc": "false",
        "selectedColumns": ",".join([*(f"metrics.`{name}`" for name in _COLUMNS), "tags.`family`"]),
    }
    return [
        f"\nThe models of {experiment['name']}:\n{address}/#/experiments/{experiment['experiment_id']}/runs?"
        + urlencode(view, quote_via=quote)
        for experiment in [e for e in experiments if e["name"] != "Default"][:_SHOWN]
    ]
