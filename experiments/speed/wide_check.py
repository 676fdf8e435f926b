"""`check` on a wide table, against the same rows with a tenth of the columns."""

import argparse
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import benchmark
from benchmark.datasets.synthetic import synthetic_panel
from experiments.speed.ratios import Ratio, in_turn
from experiments.speed.timing import INSOLBENCH, run_cold


def wide_check(scratch: Path, options: argparse.Namespace) -> list[Ratio]:
    ratios = []
    # Where no header is known, `check` also seeks the fewest columns that would give a score.
    for headers in ("known", "unknown"):
        configs = [_config(columns, headers, scratch) for columns in (200, 20)]
        commands = [partial(run_cold, [INSOLBENCH, "check", each], scratch) for each in configs]
        wide, narrow = in_turn(options.rounds, *commands)
        measure = f"check on 1,000 synthetic rows by 200 columns, {headers} headers, s"
        ratios.append(Ratio(measure, wide, "20 columns", narrow, 12))
    return ratios


def _config(columns: int, headers: str, scratch: Path) -> Path:
    table = _table(columns)
    if headers == "unknown":
        table.columns = [*table.columns[:3], *(f"v{number}" for number in range(3, columns))]
    path = scratch / f"{headers}{columns}.csv"
    table.to_csv(path, index=False)
    return benchmark.init(path, out=path.with_suffix(".yaml"), quiet=True)


def _table(columns: int) -> pd.DataFrame:
    """Statements, and further columns as a vendor's export has them, with gaps and zeros."""
    random = np.random.default_rng(0)
    panel = synthetic_panel(1000)
    roles = ["firm", "year", "insolvent"]
    amounts = panel.drop(columns=roles).select_dtypes(float)
    table = dict(panel[[*roles, *amounts][:columns]].items())
    while len(table) < columns:
        values = amounts[random.choice(amounts.columns)] * random.lognormal(-1, 0.5, len(panel))
        values = values.round().mask(random.random(len(panel)) < random.uniform(0, 0.5), 0)
        table[f"Other item {len(table)}"] = values.mask(random.random(len(panel)) < 0.1)
    return pd.DataFrame(table)
