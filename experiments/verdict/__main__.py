"""How often is the verdict right, in small studies of populations whose truth is known?"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from benchmark.analysis.uncertainty import rate_interval
from benchmark.reporting.drawing import house_style, image
from benchmark.versions import code_version
from experiments.study import Study
from experiments.verdict.figure import failures_needed
from experiments.verdict.outcomes import outcome_of
from experiments.verdict.populations import Kind
from experiments.verdict.replication import Setting, cached_replication
from experiments.verdict.settings import FIRST_SEED, REPLICATIONS


def summary_of(setting: Setting, replications: int, fits: Path) -> dict[str, object]:
    """Each outcome's mean over the studies, with its Monte Carlo error."""
    seeds = range(FIRST_SEED, FIRST_SEED + replications)
    outcomes = pd.DataFrame(outcome_of(cached_replication(setting, seed, fits)) for seed in seeds)
    line: dict[str, object] = {
        "population": setting.kind.value,
        "learners": setting.learners,
        "firms": setting.firms,
        "failures": setting.failures,
        "repeats": setting.repeats,
        "studies": replications,
    }
    for name, values in outcomes.items():
        line[f"{name}"] = values.mean()
        if values.dtype == bool:
            # Wilson's interval, since a rate of 0 has no standard error.
            low, high = rate_interval(values.to_numpy(float), np.arange(replications))
            line[f"{name}_low"] = low
            line[f"{name}_high"] = high
        else:
            line[f"{name}_se"] = values.sem()
    return line


def main() -> None:
    study = Study(__file__)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--fits",
        type=Path,
        default=study.folder / "runs" / code_version(),
        help="The folder that keeps each study's predictions, so that a stopped run can go on.",
    )
    fits = parser.parse_args().fits

    lines = []
    for setting, replications in REPLICATIONS.items():
        print(f"{setting.name}: {replications} studies", flush=True)
        lines.append(summary_of(setting, replications, fits))
    rates = pd.DataFrame(lines)
    study.keep_table("rates", rates)

    is_american = rates["population"] == Kind.AMERICAN
    is_plain = (rates["learners"] == "quick") & (rates["repeats"] == 1)
    with house_style():
        figure = failures_needed(rates[is_american & is_plain])
        (study.results / "failures_needed.svg").write_bytes(image(figure))


if __name__ == "__main__":
    main()
