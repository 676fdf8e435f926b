"""A study's models on given splits: fit, store the predictions, and only then report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from benchmark.analysis.results import BREAKDOWN_PREFIX
from benchmark.analysis.verdict import best_of
from benchmark.arrays import Ints
from benchmark.audit.flag_model import FlagModel
from benchmark.commands.report import result_of, write_report
from benchmark.commands.study import Study
from benchmark.data.breakdowns import breakdown_groups
from benchmark.evaluation.predictions import Predicted, predict_all
from benchmark.evaluation.splits import Split
from benchmark.execution.runner import Runner
from benchmark.execution.tasks import Failure
from benchmark.reporting.terminal import Terminal
from benchmark.results.enums import LEARNER_FAMILIES
from benchmark.results.file_names import MODEL_FILE
from benchmark.results.folder import ResultsFolder
from benchmark.results.result import Result
from benchmark.saved.refitting import fit_final
from benchmark.storage import file_name, replacing

_PREDICTIONS = pa.schema(
    {
        "row": pa.int32(), "repeat": pa.int16(), "fold": pa.int16(), "model": pa.string(), "label": pa.int8(),
        "risk": pa.float64(), "probability": pa.float64(), "verdict": pa.int8(),
    }
)  # fmt: skip


class EveryModelFailed(RuntimeError):
    """Nothing is left to report."""


@dataclass
class Comparison:
    study: Study
    splits: Sequence[Split]

    def __post_init__(self) -> None:
        # All that can be wrong with the config shows here, before anything is fitted.
        self.study.plan.require_models()
        self.tasks = self.study.plan.tasks(list(self.splits))
        self.groups = breakdown_groups(self.study.firms, self.study.config.report.by)
        self.tested: Ints = np.unique(np.concatenate([split.test for split in self.splits]))

    def run(
        self,
        folder: ResultsFolder,
        runner: Runner,
        terminal: Terminal,
        extra: dict[str, Any] | None = None,
    ) -> Result:
        study, plan = self.study, self.study.plan
        fits = [task for by_split in self.tasks.values() for parts in by_split for task in parts]
        with terminal.progress("Fitting") as runner.progress:
            results = runner.run([*fits, study.flag_task])
        about = self._about(results[study.flag_task]) | (extra or {})
        failed = about["failed"]
        folder.begin(about)
        study.write_config(folder)
        folder.about["models"] = self._write_predictions(
            folder, predict_all(plan, list(self.splits), self.tasks, results, failed)
        )
        if not folder.about["models"]:
            reasons = "; ".join(f"{name}: {why}" for name, why in (failed or plan.skipped).items())
            raise EveryModelFailed(f"no model gave predictions. {reasons}")
        folder.write({"rows.parquet": self._rows().to_parquet(index=False)})
        folder.complete()
        write_report(folder, runner.cache)
        folder.remove_stale()
        return result_of(folder)

    def _about(self, flags: FlagModel | Failure) -> dict[str, Any]:
        study, config = self.study, self.study.config
        about, most = study.about(), config.validation.max_training_rows
        largest = max(len(split.train) for split in self.splits)
        if self.tasks and largest > most:
            about["notes"].append(
                f"Learners were fitted on {most:,} of up to {largest:,} training rows, failures first "
                "(validation.max_training_rows). Every test row was scored."
            )
        if len(self.tested) < len(study.firms.label):
            about["summary"] += (
                f"; tested on {len(self.tested):,}, {study.firms.label[self.tested].sum():,} insolvent"
            )
        return about | {
            "repeats": 1 + max(split.repeat for split in self.splits),
            "validation": config.validation.model_dump(),
            "has_firms": study.firms.firm is not None,
            "cutoff_rule": config.cutoff.describe(),
            "cost_ratio": config.cost,
            "population_rate": config.population_rate,
            "equal_type_2_error": config.report.type_2_error,
            "audit": [f.model_dump(mode="json") for f in study.audit(flags, self.tested)],
            "skipped": study.plan.skipped,
            "failed": {},
        }

    def _write_predictions(
        self, folder: ResultsFolder, models: Iterable[Predicted]
    ) -> dict[str, Any]:
        facts: dict[str, Any] = {}
        folder.claim("predictions.parquet")
        with (
            replacing(folder.path / "predictions.parquet") as scratch,
            pq.ParquetWriter(
                scratch,
                _PREDICTIONS,
                use_dictionary=["model", "repeat", "fold", "label", "verdict"],
            ) as writer,
        ):
            for predicted in models:
                name = predicted.entry.name
                writer.write_table(
                    pa.Table.from_pandas(
                        predicted.table.assign(model=name), _PREDICTIONS, preserve_index=False
                    )
                )
                taken = {other["folder"].casefold() for other in facts.values()}
                place = file_name(name) + (
                    f"_{len(facts)}" if file_name(name).casefold() in taken else ""
                )
                facts[name] = predicted.facts | {"folder": place}
        return facts

    def _rows(self) -> pd.DataFrame:
        firms, table = self.study.firms, self.study.firms.panel.table
        columns: dict[str, Any] = {
            "row": firms.rows,
            "file": pd.Index(table.files, dtype="str").take(table.file_of_row[firms.rows]),
            "line": table.lines[firms.rows],
            "label": firms.label,
            "cluster": firms.groups,
        }
        if firms.panel.firm_column:
            columns["firm"] = table.text(firms.panel.firm_column).array.take(firms.rows)
        if firms.year is not None:
            columns["year"] = firms.year
        columns |= {BREAKDOWN_PREFIX + name: groups for name, groups in self.groups.items()}
        return pd.DataFrame(columns).iloc[self.tested]


def save_model(
    study: Study,
    name: str,
    result: Result,
    folder: ResultsFolder,
    runner: Runner,
    terminal: Terminal,
) -> None:
    """Refit one model on all rows and put it in the folder. If that fails, the results stand."""
    if name == "best":
        board = result.leaderboard
        best = best_of(board, LEARNER_FAMILIES)
        best = best_of(board, ("refit",)) if best is None else best
        name = name if best is None else best["model"]
    entry = next((entry for entry in study.plan.entries if entry.name == name), None)
    with terminal.progress("Refitting on all rows") as runner.progress:
        model = (
            fit_final(study.plan, entry, runner, study.config.grades)
            if entry
            else Failure("it did not run")
        )
    if isinstance(model, Failure):
        result.failed[f"saving {name}"] = model.cause
        return
    assert entry is not None
    imported = any("classifier" in part.given for part in entry.members or [entry])
    folder.about |= {
        "saved_model": MODEL_FILE,
        "saved_name": name,
        "model_columns": model.columns,
        "model_may_hold_rows": imported,
    }
    folder.claim(MODEL_FILE)
    result.saved_model = folder.path / MODEL_FILE
    model.save(result.saved_model)
