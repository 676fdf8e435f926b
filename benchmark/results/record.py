"""run.json: what a results folder records besides its predictions."""

import json
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError

from benchmark.errors import InputError, cause
from benchmark.results.audit_finding import AuditFinding
from benchmark.results.enums import ColumnKind, Family, FolderKind, RatedBy, Scheme
from benchmark.results.file_names import RECORD_FILE
from benchmark.results.model_records import Development, FittedRecord, FormulaRecord, SearchRecord
from benchmark.results.stored_record import StoredRecord
from benchmark.results.verdict_record import WithoutSuspects
from benchmark.storage import require_format, write_whole

# The newest that can be read. A folder is given the oldest that can hold it.
RESULTS_FORMAT = 2


class FolderRecord(StoredRecord):
    """What every results folder records."""

    format: int = 1
    kind: FolderKind
    name: str
    # The MLflow experiment.
    experiment: str
    data_hash: str
    synthetic: bool
    # A caution that goes with every figure from this data, or empty.
    caveat: str
    # Logged to MLflow as the parent run's parameters.
    parameters: dict[str, Any]

    # The folder's files: those of this run, and those that an earlier run left.
    written: list[str] = Field(default_factory=list)
    earlier: list[str] = Field(default_factory=list)
    complete: bool = False
    # True while the predictions are stored, and other files are still to come.
    has_predictions: bool | None = None

    @property
    def format_needed(self) -> int:
        return 1

    def paths_named(self) -> list[str]:
        """Every path that the record points to, relative to its folder."""
        return list(self.written)


class AcrossRecord(FolderRecord):
    """A run on several data sets."""

    # Each data set's name, with the name of its own folder within this one.
    parts: dict[str, str]

    def paths_named(self) -> list[str]:
        return [*super().paths_named(), *self.parts.values()]


class StudyRecord(FolderRecord):
    """One config on one data set. `describe` records just this."""

    # The firms in a few words.
    summary: str
    # The names of the data files.
    files: list[str]
    credit: str
    # A few words that are printed on every figure, or empty.
    stamp: str
    notes: list[str]
    versions: dict[str, str]
    # Logged to MLflow as the parent run's metrics.
    metrics: dict[str, int | float]


class ValidationRecord(StoredRecord):
    """The `validation` section that the splits were made by."""

    scheme: Scheme
    folds: int
    repeats: int
    seed: int
    test_from: int | None
    expanding: bool
    inner_folds: int
    max_training_rows: int
    # The column whose values were left out in turn.
    group: str | None = None


class RunRecord(StudyRecord):
    """A comparison of models, whose predictions are stored beside it."""

    repeats: int
    validation: ValidationRecord
    # Whether a column names the firm.
    has_firms: bool
    # True if a column names matched pairs of firms.
    has_pairs: bool | None = None
    # How learners choose their cut-off by default, in words.
    cutoff_rule: str
    cost_ratio: float
    population_rate: float | None
    # Each grade's highest probability. An older folder has this only in its config.
    grades: dict[str, float] | None = None
    # The type II error at which all models are also compared.
    equal_type_2_error: float
    audit: list[AuditFinding]
    # The comparison made again, if the audit suspects columns or rows.
    without_suspects: WithoutSuspects | None = None
    # The caution, if the results rest on entries of `data.unconfirmed`.
    unconfirmed: str | None = None
    # If the config names the two models that the verdict compares.
    primary_pair: list[str] | None = None

    # Each model is in one of these three: with its record, its reason, or its crash's cause.
    models: dict[str, FormulaRecord | FittedRecord]
    skipped: dict[str, str]
    failed: dict[str, str]
    # What a report calls each of those models. Older folders lack it, so read `Titles`.
    short_titles: dict[str, str] | None = None
    # Those of the skipped models that are plain scores, whose needs `check` lists.
    skipped_scores: list[str] | None = None

    # If a model was saved: its file, its name, and the columns that it reads.
    saved_model: str | None = None
    saved_name: str | None = None
    model_columns: dict[str, ColumnKind] | None = None
    # An imported classifier may hold training rows, as nearest neighbours does.
    model_may_hold_rows: bool | None = None

    @property
    def format_needed(self) -> int:
        """Format 2 adds our own fixed model, the rung of ranks, and `leave_group_out`."""
        for model in self.models.values():
            if model.family is Family.RANKS or (isinstance(model, FormulaRecord) and model.is_ours):
                return 2
        return 2 if self.validation.scheme is Scheme.LEAVE_GROUP_OUT else 1

    @property
    def fitted_models(self) -> dict[str, FittedRecord]:
        return {name: each for name, each in self.models.items() if isinstance(each, FittedRecord)}

    def paths_named(self) -> list[str]:
        paths = super().paths_named()
        paths += [f"figures/{model.folder}" for model in self.models.values()]
        if self.saved_model:
            paths.append(self.saved_model)
        return paths


class SweepRecord(RunRecord):
    """A search for each learner, and a comparison on rows that no search saw."""

    held_out: bool = True
    # Each learner's search, by the learner's name.
    studies: dict[str, SearchRecord]
    # The learner whose search reached the best value.
    winner: str


class BacktestRecord(StudyRecord):
    """A back-test of one model on later firms."""

    model: str
    # What its page calls the model. Without one, it goes by its name.
    short_title: str | None = None
    rated_by: RatedBy
    # What the figures were set against.
    development: Development
    # Each check's name, with `ok`, `warning` or `not tested`.
    checks: dict[str, str]


_RECORD_TYPES: dict[FolderKind, type[FolderRecord]] = {
    FolderKind.RUN: RunRecord,
    FolderKind.SWEEP: SweepRecord,
    FolderKind.DESCRIBE: StudyRecord,
    FolderKind.ACROSS: AcrossRecord,
    FolderKind.VALIDATE: BacktestRecord,
}


def write_record(folder: Path, record: FolderRecord) -> None:
    record.format = record.format_needed
    # Not pydantic's own JSON, which would store NaN as null.
    text = json.dumps(record.model_dump(), indent=1, ensure_ascii=False, default=str)
    write_whole(folder / RECORD_FILE, text)


def read_record(folder: Path, may_lack_report: bool = False) -> FolderRecord:
    """The record of a finished folder, as the type that its kind calls for."""
    path = folder / RECORD_FILE
    if not path.is_file():
        raise InputError(
            f"{folder} is not a results folder: it has no {RECORD_FILE}. "
            "Name the folder that `run` wrote."
        )
    try:
        stored = json.loads(path.read_text(encoding="utf-8"))
        version = stored["format"]
    except (ValueError, KeyError, TypeError) as error:
        raise _damaged(path, cause(error)) from None
    require_format(version, RESULTS_FORMAT, path)
    if not stored.get("complete") and not (may_lack_report and stored.get("has_predictions")):
        raise InputError(
            f"The run in {folder} did not finish. "
            "Run the same command again: it goes on where it stopped."
        )
    return _validated(stored, path)


def read_run_record(folder: Path) -> RunRecord:
    record = read_record(folder)
    if not isinstance(record, RunRecord):
        raise InputError(f"{folder} holds no predictions. Name a folder that `run` wrote.")
    return record


def _validated(stored: dict[str, Any], path: Path) -> FolderRecord:
    try:
        kind = FolderRecord.model_validate(stored).kind
        return _RECORD_TYPES[kind].model_validate(stored)
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(str(part) for part in fault["loc"])
        raise _damaged(path, f"{key}: {fault['msg']}") from None


def _damaged(path: Path, reason: str) -> InputError:
    return InputError(f"{path} is damaged ({reason}). Run its config.yaml again.")
