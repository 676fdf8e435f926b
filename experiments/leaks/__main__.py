"""Audits files with one planted leak each, and clean files. An argument sets another seed."""

import sys
from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from benchmark.results.audit_finding import AuditFinding
from experiments.leaks.auditing import audit
from experiments.leaks.files import CLEAN, LEAKS, Kind, Maker
from experiments.leaks.populations import SIZES, american, synthetic
from experiments.study import Study

# The thresholds were set on seeds under 100.
REPORTED_SEED = 1000
FILES_WITH_A_LEAK = 10
CLEAN_FILES = 20
CELL = ["kind", "population", "size"]


def is_caught(kind: Kind, findings: list[AuditFinding]) -> bool:
    for finding in findings:
        if finding.check not in kind.checks or not finding.caution:
            continue
        if not kind.columns or any(column in finding.caution for column in kind.columns):
            return True
    return False


def audited_files(seed: int) -> Iterator[dict]:
    """A row for each file, each of which has a random stream of its own."""
    cells = product([*LEAKS, *CLEAN], [american(), synthetic(seed)], SIZES)
    for number, (kind, population, size) in enumerate(cells):
        print(f"{kind.name}; {population.name}; {size}", flush=True)
        for file in range(CLEAN_FILES if kind in CLEAN else FILES_WITH_A_LEAK):
            maker = Maker(population, size, np.random.default_rng([seed, number, file]))
            findings = audit(kind.make(maker))
            yield {
                "kind": kind.name,
                "population": population.name,
                "size": str(size),
                "is_clean": kind in CLEAN,
                "caught": is_caught(kind, findings),
                "cautions": " ".join(each.check for each in findings if each.caution),
                "warnings": " ".join(each.check for each in findings if each.warns),
            }


def caught_table(files: pd.DataFrame) -> pd.DataFrame:
    cells = files.groupby(CELL, sort=False)["caught"]
    return cells.agg(files="size", caught="sum").reset_index()


def clean_table(files: pd.DataFrame) -> pd.DataFrame:
    def count_filled(checks: pd.Series) -> int:
        return int((checks != "").sum())

    def names(checks: pd.Series) -> str:
        return " ".join(sorted(set(" ".join(checks).split())))

    table = files.groupby(CELL, sort=False).agg(
        files=("cautions", "size"),
        with_a_caution=("cautions", count_filled),
        with_a_warning=("warnings", count_filled),
        checks=("warnings", names),
    )
    return table.reset_index()


def main() -> None:
    seed = int(sys.argv[1]) if len(sys.argv) > 1 else REPORTED_SEED
    files = pd.DataFrame(audited_files(seed))
    study = Study(__file__)
    study.keep_table("caught", caught_table(files[~files["is_clean"]]))
    study.keep_table("clean", clean_table(files[files["is_clean"]]))


main()
