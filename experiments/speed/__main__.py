"""Time insolbench against its peers, in turn and in one run. See README.md beside this file."""

import argparse
import re
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import numpy as np
import pandas as pd

from benchmark.data.datasets import polish
from benchmark.data.datasets.synthetic import synthetic_panel
from benchmark.data.files.formats import read_file
from benchmark.data.options import Reading
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import PUBLISHED
from benchmark.statements.statements import Statements, rows_in_year
from experiments.speed.timing import timed
from tests.scores.reference_formulas import bare_scores, with_every_input

HERE = Path(__file__).resolve().parent
CONFIGS = HERE.parents[1] / "configs"
INSOLBENCH = Path(sys.executable).with_name("insolbench")
Line = dict[str, object]


def ratio(measure: str, ours: float, against: str, theirs: float, target: float) -> Line:
    figures = {
        "ours": round(ours, 2),
        "against": against,
        "theirs": round(theirs, 2),
        "ratio": round(ours / theirs, 3),
    }
    return {
        "measure": measure,
        **figures,
        "target": round(target, 3),
        "met": ours / theirs <= target,
    }


def in_turn(rounds: int, *jobs: Callable[[], object]) -> list[float]:
    seconds: list[list[float]] = [[] for _ in jobs]
    for _ in range(rounds):
        for job, times in zip(jobs, seconds, strict=True):
            started = time.perf_counter()
            job()
            times.append(time.perf_counter() - started)
    return [median(times) for times in seconds]


def commands(scratch: Path, options: argparse.Namespace) -> list[Line]:
    name, sha256 = polish.FILES[1]
    data = polish.DOWNLOAD.fetch([name], sha256)[0].resolve()
    jobs = {
        "cold": [INSOLBENCH, "run", CONFIGS / "polish.yaml"],
        "plain": [sys.executable, HERE / "peer_plain.py", data],
    }
    jobs["cached"] = jobs["cold"]
    if options.pycaret:
        jobs["pycaret"] = [Path(options.pycaret).absolute(), HERE / "peer_pycaret.py", data]
    seconds: dict[str, list[float]] = {name: [] for name in jobs}
    aucs = {}
    for turn in range(options.rounds):
        for name, command in jobs.items():
            found = timed(command, scratch / f"{'cold' if name == 'cached' else name}{turn}")
            seconds[name].append(found.seconds)
            aucs[name] = {
                model: float(auc)
                for model, auc in re.findall(r"AUC (\w+) ([\d.]+)$", found.output, re.M)
            }
    board = pd.read_csv(
        scratch / "cold0" / "results" / "polish" / "leaderboard.csv", index_col="model"
    )
    table = pd.DataFrame({name: found for name, found in aucs.items() if found})
    table.assign(insolbench=board["roc_auc"].round(3)).to_csv(
        HERE / "results" / "auc.csv", index_label="model"
    )
    typical = {name: median(times) for name, times in seconds.items()}
    lines = [ratio("cold Polish run, s", typical["cold"], "plain script", typical["plain"], 0.5)]
    if options.pycaret:
        lines.append(ratio("cold Polish run, s", typical["cold"], "PyCaret", typical["pycaret"], 1))
        lines.append(
            ratio(
                "cold Polish run, s",
                typical["cold"],
                "PyCaret (the aim)",
                typical["pycaret"],
                1 / 3,
            )
        )
    starts = ([INSOLBENCH, "--help"], [sys.executable, "-c", "import pandas"])
    ours, theirs = in_turn(
        9, *(lambda command=command: timed(command, scratch) for command in starts)
    )
    lines.append(
        ratio("cached Polish run, s", typical["cached"], "cold run", typical["cold"], 0.25)
    )
    return [*lines, ratio("insolbench --help, s", ours, "import pandas", theirs, 1)]


def million_rows(scratch: Path, options: argparse.Namespace) -> list[Line]:
    panel = synthetic_panel(1_000_000)
    panel.to_csv(path := scratch / "million.csv", index=False)
    reading = in_turn(5, lambda: read_file(path, Reading()), lambda: pd.read_csv(path))
    items = {name: column.to_numpy() for name, column in with_every_input(panel).items()}
    previous = rows_in_year(pd.factorize(panel["firm"])[0], panel["year"].to_numpy(float), -1)

    def all_scores() -> object:
        money = {"usd_per_unit": 1000, "price_index": 700}
        statements = Statements(
            items, items.__getitem__, len(panel), previous_row=previous, declared=money
        )
        return [Applied(score, statements).value for score in PUBLISHED.values()]

    with np.errstate(all="ignore"):
        scoring = in_turn(7, all_scores, lambda: bare_scores(items, previous, 1000, 700))
    return [
        ratio("read a million synthetic rows, s", reading[0], "pandas.read_csv", reading[1], 2),
        ratio("all scores on a million synthetic rows, s", scoring[0], "bare NumPy", scoring[1], 3),
    ]


def scaling(scratch: Path, options: argparse.Namespace) -> list[Line]:
    command = [INSOLBENCH, "run", CONFIGS / "demo.yaml", "--set"]
    small, large = (
        timed([*command, f"data.rows={n}"], scratch / str(n), True) for n in (100_000, 1_000_000)
    )
    # By default learners see a sample of a large table, which flatters the ratio.
    every_row = [*command, "data.rows=1000000", "--set", "validation.max_training_rows=1000000"]
    uncapped = timed(every_row, scratch / "uncapped", True)
    return [
        ratio(
            "run on a million synthetic rows, s", large.seconds, "100,000 rows", small.seconds, 12
        ),
        ratio("its peak memory over all processes, GB", large.peak_gb, "the limit", 6, 1),
        ratio(
            "the same, fitted on every training row, s",
            uncapped.seconds,
            "100,000 rows",
            small.seconds,
            12,
        ),
        ratio("its peak memory over all processes, GB", uncapped.peak_gb, "the limit", 6, 1),
    ]


def main() -> None:
    parts = {part.__name__: part for part in (commands, million_rows, scaling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=list(parts), help="run one part")
    parser.add_argument("--pycaret", metavar="PYTHON", help="the Python of a venv that has PyCaret")
    parser.add_argument(
        "--rounds", type=int, default=3, help="of the whole commands; the median is reported"
    )
    options = parser.parse_args()
    (HERE / "results").mkdir(exist_ok=True)
    for name in [options.only] if options.only else parts:
        with tempfile.TemporaryDirectory() as scratch:
            table = pd.DataFrame(parts[name](Path(scratch), options))
        table.to_csv(HERE / "results" / f"{name}.csv", index=False)
        print(table.to_string(index=False), flush=True)


if __name__ == "__main__":
    main()
