"""A results folder as MLflow runs: a parent for the whole, and a child for each model or trial."""

import csv
import json
import math
import re
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock
from mlflow.entities import Metric, Param, RunTag

from benchmark.storage import ABOUT_FILE
from benchmark.tracking.ui_links import VIEW_TAG, leaderboard_view

_FOLD_METRICS = ("roc_auc", "accuracy", "type_1_error", "type_2_error")
# A row for each firm: these stay on the machine unless the user asks.
_ROW_LEVEL = ("predictions.parquet", "rows.parquet")
_NEVER_LOGGED = ("data.parquet", "model.insolbench")
_TRACKING_FORMAT = "1"


def _key(text: str) -> str:
    """MLflow refuses quotes and brackets in names, and names that look like paths."""
    return re.sub(r"[^\w -]+", "_", text).strip()[:240] or "_"


def _numbers(values: Mapping[str, Any]) -> dict[str, float]:
    numbers = {}
    for name, value in values.items():
        with suppress(ValueError, TypeError):
            if math.isfinite(float(value)):
                numbers[name] = float(value)
    return numbers


@dataclass
class Writer:
    client: Any
    database: Path | None
    folder: Path
    with_rows: bool
    # Called between steps; raises KeyboardInterrupt once the user has stopped the command.
    pulse: Callable[[], None]

    def write(self) -> dict[str, Any]:
        self.about = about = json.loads((self.folder / ABOUT_FILE).read_text(encoding="utf-8"))
        self.shared_tags = {
            "data_hash": about["data_hash"],
            "synthetic": about["synthetic"],
            "insolbench_format": _TRACKING_FORMAT,
        }
        self.shared_tags |= {"caveat": about["caveat"]} if about["caveat"] else {}
        verdict = self.folder / "verdict.txt"
        tags = {
            "kind": about["kind"],
            "mlflow.note.content": verdict.read_text("utf-8") if verdict.exists() else "",
        }
        # SQLite takes one writer, so two runs at once take turns.
        with FileLock(f"{self.database}.lock") if self.database else nullcontext():
            self.experiment = self._experiment(about["experiment"])
            with self._run(about["name"], tags) as parent:
                audit = {
                    f"audit_{check['check']}": check["value"] for check in about.get("audit", [])
                }
                self._record(parent, about["parameters"], audit | about.get("metrics", {}))
                for name in about["written"]:
                    is_shown = "/" not in name or re.fullmatch(r"figures/[^/]+", name)
                    if (
                        is_shown
                        and name not in _NEVER_LOGGED
                        and (self.with_rows or name not in _ROW_LEVEL)
                    ):
                        self.client.log_artifact(
                            parent, str(self.folder / name), "figures" if "/" in name else None
                        )
                self._models(parent)
                self._trials(parent)
                return {"run_id": parent, "model": self._saved_model(parent)}

    def _experiment(self, name: str) -> str:
        found = self.client.get_experiment_by_name(name)
        if found is None:
            # Beside the database, so that the UI finds the files from whichever folder it is started.
            place = (self.database.parent / "artifacts").as_uri() if self.database else None
            kind = {"mlflow.experimentKind": "custom_model_development"}
            return self.client.create_experiment(name, place, kind)
        # A deleted experiment keeps its name taken.
        return (
            found.experiment_id
            if found.lifecycle_stage == "active"
            else self._experiment(f"{name} (new)")
        )

    @contextmanager
    def _run(self, name: str, tags: Mapping[str, Any], status: str = "FINISHED") -> Iterator[str]:
        self.pulse()
        texts = {key: str(value)[:5000] for key, value in {**self.shared_tags, **tags}.items()}
        run = self.client.create_run(self.experiment, tags=texts, run_name=name[:240]).info.run_id
        try:
            yield run
        except BaseException as error:
            status = (
                "KILLED" if isinstance(error, KeyboardInterrupt | BrokenPipeError) else "FAILED"
            )
            raise
        finally:
            self.client.set_terminated(run, status)

    def _record(
        self,
        run: str,
        parameters: Mapping[str, Any],
        metrics: Mapping[str, Any],
        steps: Iterable[Metric] = (),
    ) -> None:
        now = int(time.time() * 1000)
        values = [Metric(_key(name), value, now, 0) for name, value in _numbers(metrics).items()]
        texts = {_key(name): str(value)[:500] for name, value in parameters.items()}
        self.client.log_batch(
            run, [*values, *steps], [Param(name, text) for name, text in texts.items()]
        )

    def _table(self, name: str) -> list[dict[str, str]]:
        if name not in self.about["written"]:
            return []
        with (self.folder / name).open(encoding="utf-8-sig", newline="") as file:
            return [
                line | {"model": re.sub(r"^'(?=[=+\-@])", "", line["model"])}
                for line in csv.DictReader(file)
            ]

    def _models(self, parent: str) -> None:
        if "models" not in self.about:
            return
        self.client.set_experiment_tag(self.experiment, VIEW_TAG, leaderboard_view(parent))
        folds, now = self._table("folds.csv"), int(time.time() * 1000)
        # The UI lists the newest first, so the best model is written last.
        for line in reversed(self._table("leaderboard.csv")):
            name, facts = line["model"], self.about["models"][line["model"]]
            tags = {
                "mlflow.parentRunId": parent,
                "kind": "model",
                "model": name,
                "family": facts["family"],
            }
            steps = [
                Metric(f"fold_{key}", value, now, step)
                for step, fold in enumerate(fold for fold in folds if fold["model"] == name)
                for key, value in _numbers({key: fold[key] for key in _FOLD_METRICS}).items()
            ]
            with self._run(name, tags | {"stand_ins": line["stand_ins"]}) as run:
                parameters = facts["parameters"] | {
                    "model": name,
                    "cutoff_rule": facts["cutoff_rule"],
                }
                self._record(
                    run,
                    parameters,
                    line | {"model": None, "fit_seconds": facts.get("seconds")},
                    steps,
                )
                for image in ("roc.png", "confusion.png"):
                    self.client.log_artifact(
                        run, str(self.folder / "figures" / facts["folder"] / image)
                    )
        for name, why in self.about.get("failed", {}).items():
            with self._run(
                name, {"mlflow.parentRunId": parent, "kind": "model", "model": name}, "FAILED"
            ) as run:
                self.client.log_batch(run, tags=[RunTag("error", why)])

    def _trials(self, parent: str) -> None:
        for name, study in self.about.get("studies", {}).items():
            tags = {"mlflow.parentRunId": parent, "kind": "study", "model": name}
            with self._run(f"{name} search", tags) as search:
                self._record(
                    search, study["best"], {f"search_{study['objective']}": study["value"]}
                )
                for trial in study["trials"]:
                    tags = {
                        "mlflow.parentRunId": search,
                        "kind": "trial",
                        "model": name,
                        "state": trial["state"],
                    }
                    status = "FAILED" if trial["state"] == "fail" else "FINISHED"
                    with self._run(f"{name} trial {trial['trial']}", tags, status) as run:
                        # A pruned trial's value is over fewer folds, so it does not stand beside the others.
                        key = "search" if trial["state"] == "complete" else "pruned"
                        figures = {
                            f"{key}_{study['objective']}": trial["value"],
                            "seconds": trial["seconds"],
                        }
                        self._record(run, trial["parameters"], figures)

    def _saved_model(self, parent: str) -> str | None:
        # An imported classifier may hold training rows, as nearest neighbours does.
        if not self.about.get("saved_model") or (
            self.about["model_may_hold_rows"] and not self.with_rows
        ):
            return None
        from benchmark.tracking.logged_model import write_pyfunc

        with tempfile.TemporaryDirectory() as scratch:
            write_pyfunc(
                Path(scratch) / "model",
                self.folder / self.about["saved_model"],
                self.about["model_columns"],
            )
            self.client.log_artifacts(parent, str(Path(scratch) / "model"), "model")
        return f"runs:/{parent}/model"
