"""What the commands return."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from benchmark.errors import InputError, nearest
from benchmark.results.csv_tables import read_csv_table
from benchmark.results.file_names import PREDICTIONS_FILE, VERDICT_FILE
from benchmark.results.record import RunRecord


@dataclass
class Result:
    """A results folder. Its tables are read when asked for."""

    folder: Path
    verdict: list[str] = field(default_factory=list)
    # Model names, each with the reason or the cause.
    skipped: dict[str, str] = field(default_factory=dict)
    failed: dict[str, str] = field(default_factory=dict)
    saved_model: Path | None = None
    mlflow_run_id: str | None = None
    # Where a config lists several data sets: each one's own result.
    parts: dict[str, "Result"] = field(default_factory=dict)

    def table(self, name: str) -> pd.DataFrame:
        """One of the folder's CSV tables, such as "zones" or "breakdown"."""
        path = self.folder / f"{name}.csv"
        if not path.is_file():
            names = [table.stem for table in self.folder.glob("*.csv")]
            raise InputError(f"{self.folder} has no table {name!r}. {nearest(name, names)}")
        return read_csv_table(path)

    @property
    def leaderboard(self) -> pd.DataFrame:
        return self.table("leaderboard")

    @property
    def comparisons(self) -> pd.DataFrame:
        return self.table("comparisons")

    @property
    def audit(self) -> pd.DataFrame:
        return self.table("audit")

    @property
    def predictions(self) -> pd.DataFrame:
        if self.parts:
            return pd.concat(
                [part.predictions.assign(data=name) for name, part in self.parts.items()],
                ignore_index=True,
            )
        return pd.read_parquet(self.folder / PREDICTIONS_FILE)


def run_result(folder: Path, record: RunRecord) -> Result:
    """The result of a run or a sweep whose report has been written."""
    return Result(
        folder,
        verdict=(folder / VERDICT_FILE).read_text(encoding="utf-8").splitlines(),
        skipped=dict(record.skipped),
        failed=dict(record.failed),
        saved_model=folder / record.saved_model if record.saved_model else None,
    )


def across_result(folder: Path, parts: dict[str, Result]) -> Result:
    """The result of a run on several data sets, from each one's own."""
    result = Result(folder, parts=parts)
    for name, part in parts.items():
        result.verdict += [f"{name}: {sentence}" for sentence in part.verdict]
        result.failed |= {f"{model} ({name})": why for model, why in part.failed.items()}
    return result
