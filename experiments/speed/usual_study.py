"""The study that `init` writes for 400 American firms, now and with an earlier commit's code."""

import argparse
import shutil
import subprocess
from functools import partial
from pathlib import Path

import pandas as pd

from benchmark.firms.labelled import select_firms
from benchmark.firms.panel import load_panel
from benchmark.learners.all_learners import DEFAULT_LEARNERS
from benchmark.reading.data_options import Data
from experiments.speed.ratios import Ratio, in_turn
from experiments.speed.timing import CHECKOUT, HERE, INSOLBENCH, run_cold, timed

_SAMPLES = 10


def usual_study(scratch: Path, options: argparse.Namespace) -> list[Ratio]:
    earlier = _code_of(options.baseline, scratch)
    config = _study(_last_statements(), 0, scratch, earlier)
    run_now = partial(run_cold, [INSOLBENCH, "run", config], scratch)
    run_earlier = partial(run_now, code=earlier)
    # Python compiles each file when it is first imported.
    in_turn(1, run_now, run_earlier)
    ours, theirs = in_turn(options.rounds, run_now, run_earlier)
    return [Ratio("400 American firms, as init writes it, s", ours, options.baseline, theirs, 0.6)]


def same_auc(scratch: Path, options: argparse.Namespace) -> list[Ratio]:
    """Speed must not cost accuracy. Each learner's mean AUC over ten such samples."""
    codes = {"now": CHECKOUT, "earlier": _code_of(options.baseline, scratch)}
    statements = _last_statements()
    lines = []
    for seed in range(_SAMPLES):
        config = _study(statements, seed, scratch, codes["earlier"])
        for name, code in codes.items():
            command = [INSOLBENCH, "run", config, "--out", "out", "--set", "tracking.enabled=false"]
            timed([*command, "--set", "models=[all_learners]"], scratch / name, code=code)
            board = pd.read_csv(scratch / name / "out" / "leaderboard.csv", index_col="model")
            lines.append({"sample": seed, "code": name, **board["roc_auc"][list(DEFAULT_LEARNERS)]})
    table = pd.DataFrame(lines)
    table.round(4).to_csv(HERE / "results" / "same_auc_by_sample.csv", index=False)
    means = table.groupby("code").mean()
    return [
        Ratio(f"mean AUC of {name}", means[name]["now"], options.baseline, means[name]["earlier"])
        for name in DEFAULT_LEARNERS
    ]


def _last_statements() -> pd.DataFrame:
    firms = select_firms(load_panel(Data(dataset="american")))
    frame = firms.panel.table.frame.iloc[firms.rows].assign(bankrupt=firms.label)
    last = frame.sort_values("year").groupby("company_name").tail(1)
    return last.drop(columns=["status_label", "year"])


def _study(statements: pd.DataFrame, seed: int, scratch: Path, code: Path) -> Path:
    """100 failed and 300 sound firms. The config is from the earlier code, so both can run it."""
    failed = statements[statements["bankrupt"] == 1].sample(100, random_state=seed)
    sound = statements[statements["bankrupt"] == 0].sample(300, random_state=seed)
    firms = pd.concat([failed, sound]).sample(frac=1, random_state=seed)
    firms.to_csv(scratch / f"firms{seed}.csv", index=False)
    timed([INSOLBENCH, "init", f"firms{seed}.csv"], scratch, code=code)
    return scratch / f"firms{seed}.yaml"


def _code_of(commit: str, scratch: Path) -> Path:
    archive = scratch / "earlier.zip"
    subprocess.run(["git", "archive", "-o", archive, commit, "benchmark"], cwd=CHECKOUT, check=True)
    shutil.unpack_archive(archive, scratch / "earlier")
    return scratch / "earlier"
