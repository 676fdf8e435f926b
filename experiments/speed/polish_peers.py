"""A whole run on the Polish file, against a plain script and PyCaret."""

import argparse
import re
import sys
from collections import defaultdict
from pathlib import Path
from statistics import median

import pandas as pd

from benchmark.datasets import polish
from experiments.speed.ratios import Ratio
from experiments.speed.timing import CONFIGS, HERE, INSOLBENCH, timed

_COLD = "cold Polish run without the rerun, s"
_WITH_RERUN = "cold Polish run with the rerun, s"


def polish_peers(scratch: Path, options: argparse.Namespace) -> list[Ratio]:
    commands = _commands(options.pycaret)
    times = defaultdict(list)
    aucs = {}
    for turn in range(options.rounds):
        for name, command in commands.items():
            folder = "cold" if name == "cached" else name
            finished = timed(command, scratch / f"{folder}{turn}")
            times[name].append(finished.seconds)
            if printed := re.findall(r"AUC (\w+) ([\d.]+)$", finished.output, re.M):
                aucs[name] = dict(printed)
    _keep_aucs(aucs, scratch / "cold0" / "results" / "polish" / "leaderboard.csv")

    seconds = {name: median(of_command) for name, of_command in times.items()}
    cold = seconds["cold"]
    ratios = [
        Ratio(_COLD, cold, "plain script", seconds["plain"], 0.5),
        Ratio("the same, cached, s", seconds["cached"], "cold run", cold),
    ]
    if options.pycaret:
        ratios += [
            Ratio(_COLD, cold, "PyCaret", seconds["pycaret"], 1 / 3),
            Ratio(_WITH_RERUN, seconds["with_rerun"], "PyCaret", seconds["pycaret"]),
        ]
    return ratios


def _commands(pycaret: str | None) -> dict[str, list[str | Path]]:
    name, sha256 = polish.FILES[1]
    data = polish.DOWNLOAD.fetch([name], sha256)[0].resolve()
    run: list[str | Path] = [INSOLBENCH, "run", CONFIGS / "polish.yaml"]
    without_rerun = [*run, "--set", "audit.rerun=false"]
    commands = {
        "cold": without_rerun,
        "cached": without_rerun,
        "with_rerun": run,
        "plain": [sys.executable, HERE / "peer_plain.py", data],
    }
    if pycaret:
        commands["pycaret"] = [Path(pycaret).absolute(), HERE / "peer_pycaret.py", data]
    return commands


def _keep_aucs(of_peers: dict[str, dict[str, str]], leaderboard: Path) -> None:
    ours = pd.read_csv(leaderboard, index_col="model")["roc_auc"].round(3)
    table = pd.DataFrame(of_peers).assign(insolbench=ours)
    table.to_csv(HERE / "results" / "auc.csv", index_label="model")
