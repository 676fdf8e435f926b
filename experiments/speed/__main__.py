"""Time insolbench against its peers, in turn and in one run. See README.md beside this file."""

import argparse
import sys
import tempfile
from functools import partial
from pathlib import Path

import pandas as pd

from experiments.speed.large_tables import million_rows, scaling
from experiments.speed.polish_peers import polish_peers
from experiments.speed.ratios import Ratio, in_turn
from experiments.speed.timing import CONFIGS, HERE, INSOLBENCH, on_one_core, run_cold
from experiments.speed.usual_study import same_auc, usual_study
from experiments.speed.wide_check import wide_check


def start(scratch: Path, options: argparse.Namespace) -> list[Ratio]:
    show_help = partial(run_cold, [INSOLBENCH, "--help"], scratch)
    import_pandas = partial(run_cold, [sys.executable, "-c", "import pandas"], scratch)
    ours, theirs = in_turn(9, show_help, import_pandas)
    return [Ratio("insolbench --help, s", ours, "import pandas", theirs, 1)]


def sweep(scratch: Path, options: argparse.Namespace) -> list[Ratio]:
    command = [INSOLBENCH, "sweep", CONFIGS / "polish.yaml", "--set", "models=[xgboost]"]
    command += ["--set", "sweep.trials=100", "--set", "audit.rerun=false"]
    two_workers = partial(run_cold, command, scratch)
    one_core = partial(on_one_core, partial(run_cold, [*command, "--jobs", "1"], scratch))
    ours, of_one_core = in_turn(options.rounds, two_workers, one_core)
    return [
        Ratio("a sweep of XGBoost, 100 trials, on 2 cores, s", ours, "1 core", of_one_core, 0.65)
    ]


_PARTS = (usual_study, same_auc, polish_peers, start, sweep, wide_check, million_rows, scaling)


def main() -> None:
    parts = {part.__name__: part for part in _PARTS}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(parts), help="run only these parts")
    parser.add_argument("--pycaret", metavar="PYTHON", help="the Python of a venv that has PyCaret")
    parser.add_argument("--baseline", default="7207d69", help="the commit to compare with")
    parser.add_argument(
        "--rounds", type=int, default=3, help="of the whole commands; the median is reported"
    )
    options = parser.parse_args()
    for name in options.only or parts:
        with tempfile.TemporaryDirectory() as scratch:
            ratios = parts[name](Path(scratch), options)
        table = pd.DataFrame(ratio.line() for ratio in ratios)
        table.to_csv(HERE / "results" / f"{name}.csv", index=False)
        print(table.to_string(index=False), flush=True)


if __name__ == "__main__":
    main()
