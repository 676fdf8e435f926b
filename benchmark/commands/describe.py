"""`describe`: the descriptive and logit tables of a study."""

import os
from contextlib import nullcontext

import numpy as np
import pandas as pd

from benchmark.analysis import descriptive
from benchmark.analysis.logit_tables import logit_tables
from benchmark.commands.report import track
from benchmark.commands.study import Study
from benchmark.config.loading import ConfigLike, Overrides, load_configs, prefix_errors_with_file
from benchmark.data.features import banned_columns
from benchmark.errors import InputError, counted, nearest
from benchmark.evaluation.splits import make_splits
from benchmark.reporting.description import description_files, show_description
from benchmark.reporting.terminal import Terminal
from benchmark.results.enums import Family
from benchmark.results.folder import ResultsFolder
from benchmark.results.result import Result
from benchmark.statements.statements import rows_in_year
from benchmark.statements.vocabulary import RATIOS
from benchmark.storage import file_name
from benchmark.tracking.tracker import Tracker

_ALL = "all together"
_MOST_VARIABLES = 200


def describe(
    config: ConfigLike,
    data: pd.DataFrame | None = None,
    *,
    out: str | os.PathLike[str] | None = None,
    overrides: Overrides = None,
    quiet: bool = False,
) -> Result:
    """Describe ratios and scores by outcome, and fit a logit on each ratio and on all together.

    The parameters are those of `run`. The result's `table` gives "by_outcome", "tests", "correlations",
    "across_years", "variance_inflation", "logits", "coefficients" and "classification".
    """
    terminal = Terminal(quiet)
    with prefix_errors_with_file(config):
        configs = load_configs(config, overrides)
        tracking = configs[0].tracking
        folder = ResultsFolder(out, f"{configs[0].name}-describe", "describe")
        with Tracker() if tracking.enabled else nullcontext() as tracker:
            parts = {}
            for study in [Study.prepare(each, data) for each in configs]:
                tables, notes = _tables(study)
                name = str(study.config.data.name)
                place = (
                    folder
                    if len(configs) == 1
                    else ResultsFolder(folder.path / file_name(name), name, "describe")
                )
                parts[name] = _write(study, tables, notes, place, terminal)
                track(tracker, parts[name], tracking.upload_rows, terminal)
            return Result(folder.path, parts=parts) if len(parts) > 1 else parts.popitem()[1]


def _variables(study: Study) -> dict[str, str]:
    firms, statements, given = (
        study.firms,
        study.firms.panel.statements,
        study.config.describe.variables,
    )
    if given:
        for text in given.values():
            statements.require_known(text, "describe.variables")
            if lacking := statements.missing(text):
                raise InputError(
                    f"describe.variables: {text} needs {', '.join(lacking)}. Map it under data.columns."
                )
        return given
    banned = banned_columns(firms, study.config.features)
    sources = [
        source
        for name, ratio in RATIOS.items()
        if ratio.group and (source := statements.source(name))
    ]
    names = [
        source.name for source in sources if not banned.intersection([source.name, *source.columns])
    ]
    if len(names) < 3 or firms.panel.about.no_scores:
        names = [header for header in study.columns_in_use if firms.panel.table.is_numeric(header)]
    if not 0 < len(names) <= _MOST_VARIABLES:
        raise InputError(
            f"describe.variables: the data offers {len(names)}. Name from 1 to {_MOST_VARIABLES} of them."
        )
    return {name: name for name in names}


def _trimmed(
    values: pd.DataFrame, limit: float | None, what: str, notes: list[str]
) -> pd.DataFrame:
    if limit is None:
        return values
    beyond = values.abs() > limit
    notes.append(
        f"{counted(beyond.sum().sum(), 'value')} of the {what} beyond ±{limit:g} left out."
    )
    return values.mask(beyond)


def _tables(study: Study) -> tuple[dict[str, pd.DataFrame], list[str]]:
    firms, panel, settings, plan = study.firms, study.firms.panel, study.config.describe, study.plan
    notes, variables = list(firms.notes), _variables(study)
    index = pd.RangeIndex(len(panel.table))
    ratios = pd.DataFrame(
        {name: panel.statements.values(text) for name, text in variables.items()}, index
    )
    applied = {
        entry.name: plan.applied(entry)
        for entry in plan.entries
        if entry.family == Family.SCORE and entry.name not in variables
    }
    scores = pd.DataFrame({name: each.value for name, each in applied.items()}, index)
    used = {
        name: source.stand_ins
        for name, text in variables.items()
        if (source := panel.statements.source(text))
    }
    used |= {name: each.stand_ins for name, each in applied.items()}
    notes += [
        f"Stand-ins in {name}: {'; '.join(stand_ins)}."
        for name, stand_ins in used.items()
        if stand_ins
    ]
    ratios = _trimmed(ratios, settings.trim_ratios, "variables", notes)
    everything = pd.concat(
        [ratios, _trimmed(scores, settings.trim_scores, "scores", notes)], axis=1
    )
    sample, own = everything.iloc[firms.rows], ratios.iloc[firms.rows]
    earlier = {}
    if panel.firm is not None and panel.year is not None:
        earlier = {
            years: everything.reindex(rows_in_year(panel.firm, panel.year, -years)[firms.rows])
            for years in (1, 2)
        }
        if len(np.unique(panel.firm[firms.rows])) < len(firms.rows):
            notes.append(
                "These tests take rows for independent, as SPSS does. Firms recur here, so p-values are too small."
            )
    for name in settings.logit or ():
        if name not in variables:
            raise InputError(
                f"describe.logit: {name!r} is not among the variables. {nearest(name, variables)}"
            )
    chosen = own[settings.logit or list(variables)]
    splits = [
        (split.train, split.test)
        for split in make_splits(firms, study.config.validation)
        if split.repeat == 0
    ]
    models = {name: chosen[[name]] for name in chosen} | (
        {_ALL: chosen} if chosen.shape[1] > 1 else {}
    )
    logits = [
        logit_tables(name, part, firms.label, splits, settings.cutoff)
        for name, part in models.items()
    ]
    notes.append(
        f"The classification tables cut at a probability of {settings.cutoff:g} (describe.cutoff)."
    )
    if study.config.validation.scheme == "out_of_time":
        notes.append(
            f"Cross-validated here means tested on the years from {study.config.validation.test_from}."
        )
    tables = {
        "by_outcome": descriptive.by_outcome(sample, firms.label),
        "tests": descriptive.group_tests(sample, firms.label),
        "correlations": descriptive.correlations(own),
        "across_years": descriptive.year_correlations(sample, earlier),
        "variance_inflation": descriptive.variance_inflation(chosen),
        "logits": pd.DataFrame(logit.summary for logit in logits),
        "coefficients": pd.DataFrame(line for logit in logits for line in logit.coefficients),
        "classification": pd.DataFrame(line for logit in logits for line in logit.classification),
    }
    return {name: table for name, table in tables.items() if len(table)}, notes


def _write(
    study: Study,
    tables: dict[str, pd.DataFrame],
    notes: list[str],
    folder: ResultsFolder,
    terminal: Terminal,
) -> Result:
    about = {**study.about(), "notes": notes}
    last = tables["logits"].drop(columns=["model", "message"]).iloc[-1].dropna()
    about["metrics"] |= {f"logit_{name}": float(value) for name, value in last.items()}
    folder.begin(about)
    study.write_config(folder)
    folder.write(description_files(about, tables))
    folder.complete()
    folder.remove_stale()
    show_description(about, tables, terminal)
    terminal.place("\nAll tables:", folder.path / "describe.html")
    return Result(folder.path)
