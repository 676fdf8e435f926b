"""A sweep's searches, set beside what their winners did on rows that no search saw."""

from typing import Any

import numpy as np
import pandas as pd


def trials(about: dict[str, Any]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "model": name,
            **{key: trial[key] for key in ("trial", "state", "value", "seconds")},
            **trial["parameters"],
        }
        for name, study in about.get("studies", {}).items()
        for trial in study["trials"]
    )


def summary(about: dict[str, Any], board: pd.DataFrame) -> pd.DataFrame:
    auc = board.set_index("model")["roc_auc"]
    return pd.DataFrame(
        {
            "model": name,
            "trials": len(study["trials"]),
            "seconds": round(sum(trial["seconds"] for trial in study["trials"])),
            "search_default": study["trials"][0]["value"],
            "search_best": study["value"],
            "held_out_auc_default": auc.get(name, np.nan),
            "held_out_auc_tuned": auc.get(study["tuned"], np.nan),
        }
        for name, study in about.get("studies", {}).items()
    )


def sentences(about: dict[str, Any], table: pd.DataFrame) -> list[str]:
    if not about.get("winner"):
        return []
    study, line = about["studies"][about["winner"]], table.set_index("model").loc[about["winner"]]
    return [
        f"The search chose {study['tuned']}. Its own best {study['objective']}, {study['value']:.3f}, is flattered by "
        f"the choosing. On held-out rows that no search saw, its AUC is {line['held_out_auc_tuned']:.3f}, against "
        f"{line['held_out_auc_default']:.3f} untuned."
    ]
