"""The top level of a config."""

from typing import Any

from pydantic import Field, field_validator

from benchmark.analysis.describe_options import Describe
from benchmark.audit.audit_options import AuditOptions
from benchmark.backtest.backtest_options import BacktestOptions
from benchmark.evaluation.run_options import Rules, Validation
from benchmark.reading.data_options import Data, Features, Names
from benchmark.section import Section, as_list
from benchmark.tuning.tune_options import Tune

CONFIG_FORMAT = 1


class Report(Section):
    """The `report` section."""

    by: Names | None = Field(
        None,
        description="Columns to break the results down by, or `size`. "
        "Default: year, sector and size, if there.",
    )
    type_2_error: float = Field(
        0.2, gt=0, lt=1, description="The type II error at which all models are also compared."
    )
    primary_pair: Names | None = Field(
        None,
        description="Any two models, chosen before you see any result, "
        "for the verdict to compare. Default: the learners' average against every score.",
    )

    @field_validator("primary_pair")
    @classmethod
    def _two_models(cls, given: list[str] | None) -> list[str] | None:
        if given is not None and (len(given) != 2 or given[0] == given[1]):
            raise ValueError("name two models, as in [xgboost, altman_z].")
        return given


class Tracking(Section):
    """The `tracking` section."""

    enabled: bool = Field(True, description="Log to MLflow.")
    experiment: str | None = Field(
        None, description="The MLflow experiment. Default: the config's name."
    )
    upload_rows: bool = Field(
        False, description="Send the row-level predictions to a remote server too."
    )


class Config(Rules):
    """A whole config, for one data set."""

    format: int = Field(CONFIG_FORMAT, description="The version of the config format.")
    name: str = Field(
        "study",
        min_length=1,
        description="Names the results folder and the MLflow run. Default: the file's.",
    )
    data: Data = Field(
        default_factory=Data, description="The firms. A list runs each data set in turn."
    )
    features: Features = Field(default_factory=Features, description="What learners see.")
    models: list[Any] | None = Field(
        None, min_length=1, description="Default: every score, `portable`, and the four learners."
    )
    validation: Validation = Field(default_factory=Validation, description="How models are tested.")
    audit: AuditOptions = Field(
        default_factory=AuditOptions, description="What the audit suspects, and its second answer."
    )
    report: Report = Field(default_factory=Report, description="What the report shows.")
    tracking: Tracking = Field(default_factory=Tracking, description="MLflow.")
    save: str | None = Field(
        None,
        description="A learner's name, `best`, or `average` for the learners' average: refit it "
        "on all rows and save it.",
    )
    grades: dict[str, float] | None = Field(
        None,
        min_length=1,
        description="The grades of a probability, each with its highest one. Default: BONPLUS.",
    )
    sweep: Tune = Field(default_factory=Tune, description="The search of `insolbench sweep`.")
    describe: Describe = Field(
        default_factory=Describe, description="The tables of `insolbench describe`."
    )
    backtest: BacktestOptions = Field(
        default_factory=BacktestOptions, description="What `insolbench validate` tests."
    )
    provenance: dict[str, Any] = Field(
        {}, description="Written by a run: its data hash and library versions."
    )

    @field_validator("format")
    @classmethod
    def _known_format(cls, given: int) -> int:
        if not 1 <= given <= CONFIG_FORMAT:
            raise ValueError(
                f"this release reads configs up to format {CONFIG_FORMAT}. Upgrade insolbench."
            )
        return given

    @field_validator("save", mode="before")
    @classmethod
    def _true_is_best(cls, given: Any) -> Any:
        if given is True:
            return "best"
        return given or None

    @field_validator("models", mode="before")
    @classmethod
    def _one_or_many(cls, given: Any) -> Any:
        if isinstance(given, dict):
            return [{name: options} for name, options in given.items()]
        return as_list(given)

    @field_validator("grades")
    @classmethod
    def _are_probabilities(cls, given: dict[str, float] | None) -> dict[str, float] | None:
        if given and (min(given.values()) <= 0 or max(given.values()) != 1):
            raise ValueError(
                "give each grade's highest probability as a fraction, and 1 for the worst grade."
            )
        return given
