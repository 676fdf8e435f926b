"""`describe`: the descriptive and logit tables of a study."""

import os

import pandas as pd

from benchmark.analysis.description import (
    Description,
    Variable,
    default_variables,
    describe_firms,
    named_variables,
)
from benchmark.commands.log import track, tracker_if
from benchmark.commands.records import joined_description_record, study_record
from benchmark.commands.study import Study
from benchmark.config.loading import (
    ConfigLike,
    Overrides,
    config_files,
    load_configs,
    prefix_errors_with_file,
)
from benchmark.evaluation.splits import make_splits
from benchmark.notes import Note, as_text
from benchmark.reporting.description_report import (
    description_files,
    joined_description_files,
    show_description,
)
from benchmark.reporting.terminal import Terminal
from benchmark.results.enums import AS_STATED_FAMILIES, FolderKind, Scheme
from benchmark.results.file_names import DESCRIPTION_FILE
from benchmark.results.folder import ResultsFolder
from benchmark.results.result import Result
from benchmark.storage import file_name
from benchmark.tracking.tracker import Tracker


def describe(
    config: ConfigLike,
    data: pd.DataFrame | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    overrides: Overrides = None,
    quiet: bool = False,
) -> Result:
    """Describe ratios and scores by outcome, and fit a logit on each ratio and on all together.

    Parameters
    ----------
    config : path or dict
        A YAML file, or its content.
    data : DataFrame, optional
        The firms, in place of the config's file.
    out : path, optional
        The results folder. By default a new one under `results`.
    overrides : dict or list of str, optional
        Config keys to change, as in `{"validation.folds": 10}`.
    quiet : bool
        Print nothing.

    Returns
    -------
    Result
        Its `table` gives "by_outcome", "tests", "correlations", "across_years",
        "variance_inflation", "logits", "coefficients" and "classification". With several data
        sets, each table has a `data` column.

    Examples
    --------
    >>> import benchmark
    >>> config = {
    ...     "data": {"dataset": "synthetic", "rows": 600},
    ...     "models": ["altman_z_private"],
    ...     "tracking": {"enabled": False},
    ... }
    >>> result = benchmark.describe(config, quiet=True)
    >>> "median" in result.table("by_outcome").columns
    True
    """
    terminal = Terminal(quiet)
    with prefix_errors_with_file(config):
        configs = load_configs(config, overrides)
        tracking = configs[0].tracking
        folder = ResultsFolder(out, f"{configs[0].name}-describe", FolderKind.DESCRIBE)
        with folder, tracker_if(tracking.enabled) as tracker:
            studies = [Study.prepare(each, data) for each in configs]
            if len(studies) == 1:
                description = _description(studies[0])
                result = _write_one(studies[0], description, folder, terminal)
                track(tracker, result, tracking.upload_rows, terminal)
                return result
            return _describe_several(studies, folder, tracker, terminal)


def _describe_several(
    studies: list[Study], folder: ResultsFolder, tracker: Tracker | None, terminal: Terminal
) -> Result:
    """Each data set in a folder of its own, and then their tables joined."""
    upload_rows = studies[0].config.tracking.upload_rows
    parts = {}
    descriptions = {}
    for study in studies:
        name = str(study.config.data.name)
        descriptions[name] = _description(study)
        with ResultsFolder(folder.path / file_name(name), name, FolderKind.DESCRIBE) as inner:
            parts[name] = _write_one(study, descriptions[name], inner, terminal)
        track(tracker, parts[name], upload_rows, terminal)

    folder.begin(joined_description_record(studies))
    folder.write(joined_description_files(descriptions))
    folder.complete()
    return Result(folder.path, parts=parts)


def _write_one(
    study: Study, description: Description, folder: ResultsFolder, terminal: Terminal
) -> Result:
    record = study_record(study, FolderKind.DESCRIBE)
    record.notes = as_text(description.notes)
    record.metrics |= description.logit_metrics

    folder.begin(record)
    folder.write(config_files(study.config, record, study.frame))
    folder.write(description_files(record, description.tables))
    folder.complete()

    show_description(record, description.tables, terminal)
    terminal.place("\nAll tables:", folder.path / DESCRIPTION_FILE)
    return Result(folder.path)


def _description(study: Study) -> Description:
    config = study.config
    firms = study.firms
    if config.describe.variables:
        variables = named_variables(firms.panel.statements, config.describe.variables)
    else:
        variables = default_variables(firms, config.features, study.columns_in_use)

    scores = {}
    for entry in study.plan.entries:
        if entry.family in AS_STATED_FAMILIES and entry.name not in variables:
            applied = study.plan.applied(entry)
            scores[entry.name] = Variable(applied.value, applied.stand_ins)

    splits = make_splits(firms, config.validation)
    folds = [(split.train, split.test) for split in splits if split.repeat == 0]
    description = describe_firms(firms, variables, scores, folds, config.describe)
    if study.unconfirmed:
        description.notes.append(study.unconfirmed)
    if config.validation.scheme is Scheme.OUT_OF_TIME:
        first_year = config.validation.test_from
        description.notes.append(
            Note(
                "tested_out_of_time",
                f"Cross-validated here means tested on the years from {first_year}.",
            )
        )
    if group := config.validation.group:
        text = f"Cross-validated here means that each value of {group} was left out in turn."
        description.notes.append(Note("tested_by_group", text))
    return description
