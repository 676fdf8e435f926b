"""What the studies share: running a config beside them, and keeping its small results."""

import shutil
from pathlib import Path

import pandas as pd

import benchmark

ERRORS = ["accuracy", "type_1_error", "type_2_error"]
FIGURES = ["model", "n_scored", "roc_auc", "roc_auc_low", "roc_auc_high", *ERRORS]
_PUBLISHED = Path(__file__).with_name("published.csv")


class Study:
    """The folder of one experiment, with its configs and its kept results."""

    def __init__(self, script: str) -> None:
        self.folder = Path(script).parent
        self.results = self.folder / "results"
        self.results.mkdir(exist_ok=True)

    def run(self, config: str) -> benchmark.Result:
        """The whole output goes to runs/, which git ignores."""
        result = benchmark.run(self.folder / f"{config}.yaml", out=self.folder / "runs" / config)
        if result.failed:
            raise SystemExit(f"Models crashed: {result.failed}")
        return result

    def keep_table(self, name: str, table: pd.DataFrame) -> None:
        table.round(4).to_csv(self.results / f"{name}.csv", index=False)

    def keep_figure(self, result: benchmark.Result, figure: str, name: str) -> None:
        shutil.copyfile(result.folder / "figures" / f"{figure}.svg", self.results / f"{name}.svg")

    def keep_beside_published(self, boards: pd.DataFrame, studies: list[str]) -> None:
        """Our error rates under those that the regional studies printed for the same models."""
        theirs = pd.read_csv(_PUBLISHED).query("data in @studies")
        counts = theirs[["tp", "fn", "fp", "tn"]]
        theirs = theirs.assign(
            n_scored=counts.sum(axis=1),
            accuracy=(counts.tp + counts.tn) / counts.sum(axis=1),
            type_1_error=counts.fn / (counts.tp + counts.fn),
            type_2_error=counts.fp / (counts.fp + counts.tn),
        )
        both = pd.concat([theirs, boards[boards["model"].isin(theirs["model"])]]).sort_values(
            "model", kind="stable"
        )
        self.keep_table("beside_published", both[["model", "data", "n_scored", *ERRORS]])


def with_caveat(table: pd.DataFrame) -> pd.DataFrame:
    """A Polish figure is never quoted without its warning."""
    polish = table["data"].str.contains("polish", case=False)
    return table.assign(
        caveat=polish.map({True: "learners gain from a recording artefact", False: ""})
    )
