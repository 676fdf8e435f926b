"""The audit of one file, as `run` makes it, without fitting the learners."""

import numpy as np
import pandas as pd

from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.execution.cache import Cache
from benchmark.execution.runner import Runner
from benchmark.results.audit_finding import AuditFinding


def config_for(frame: pd.DataFrame) -> dict:
    """The default models. The firm and the year are set if the file has them by those names."""
    data = {"label": "insolvent"}
    for role in ("firm", "year"):
        if role in frame:
            data[role] = role
    return {"data": data, "tracking": {"enabled": False}}


def audit(frame: pd.DataFrame) -> list[AuditFinding]:
    (config,) = load_configs(config_for(frame), None)
    study = Study.prepare(config, frame)
    fits = Runner(jobs=1, cache=Cache(enabled=False)).run([study.flag_task])
    every_row = np.arange(len(study.firms.label))
    return study.audit(fits[study.flag_task], every_row).findings
