"""`check`: how the file was read, which scores it supports, and the audit."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from benchmark.arrays import Ints
from benchmark.audit.all_checks import audit_statements
from benchmark.commands.comparison import Comparison
from benchmark.commands.study import Study
from benchmark.config.loading import (
    ConfigLike,
    Overrides,
    is_data_file,
    load_configs,
    prefix_errors_with_file,
)
from benchmark.config.schema import Config
from benchmark.errors import InputError, counted, listed
from benchmark.evaluation.entries import parse_models
from benchmark.evaluation.splits import make_splits
from benchmark.execution.runner import Runner
from benchmark.firms.labelled import Firms
from benchmark.firms.panel import Panel, load_panel
from benchmark.firms.summaries import overview
from benchmark.guessing.guesses import load_without_config
from benchmark.notes import Note, as_text
from benchmark.reporting import screens
from benchmark.reporting.terminal import Terminal
from benchmark.results.audit_finding import audit_table
from benchmark.results.enums import AS_STATED_FAMILIES, Family
from benchmark.scores.applied import Applied, one_more_column, support_table, why_no_score
from benchmark.scores.catalogue import FIXED_MODELS
from benchmark.scores.score_record import Score


@dataclass
class Checked:
    """What `check` found.

    Attributes
    ----------
    columns, scores, audit : DataFrame
        A row for each column of the file, for each score, and for each check.
    unlocks : dict
        Items that the data lacks, each with the scores that it alone would make computable.
    notes : list of str
        How the file was read.
    ratios : DataFrame
        A row for each ratio: its value for one firm, and its median by outcome.
    """

    columns: pd.DataFrame
    scores: pd.DataFrame
    audit: pd.DataFrame
    unlocks: dict[str, list[str]]
    notes: list[str]
    ratios: pd.DataFrame = field(default_factory=pd.DataFrame)


def check(
    config: ConfigLike,
    data: pd.DataFrame | None = None,
    *,
    overrides: Overrides = None,
    quiet: bool = False,
) -> Checked:
    """Show how the data is read, which scores it supports, and the audit. No learner is fitted.

    Parameters
    ----------
    config : path or dict
        A YAML file or its content. A data file will do too: its sure matches are then used.
    data : DataFrame, optional
        The firms, in place of the config's file.
    overrides : dict or list of str, optional
        Config keys to change, as in `{"data.sheet": 2}`.
    quiet : bool
        Print nothing.

    Returns
    -------
    Checked
        With `columns`, `scores`, `ratios`, `audit`, `unlocks` and `notes`. For several data sets,
        all are shown and the last one's tables are returned.

    Examples
    --------
    >>> import benchmark
    >>> checked = benchmark.check({"data": {"dataset": "synthetic", "rows": 400}}, quiet=True)
    >>> checked.unlocks["market_equity"]
    ['altman_z']
    """
    terminal = Terminal(quiet)
    with prefix_errors_with_file(config):
        if is_data_file(config):
            bare = {"name": Path(str(config)).stem, "data": {"path": config}}
            settings = load_configs(bare, overrides)[0]
            return check_panel(settings, load_without_config(settings.data, data), terminal)[0]
        for settings in load_configs(config, overrides):
            checked, _ = check_panel(settings, load_panel(settings.data, data), terminal)
        return checked


def scores_by_name(config: Config) -> dict[str, Score]:
    """Every published score, our own model, and the config's own formulas and variants."""
    scores = dict(FIXED_MODELS)
    for entry in parse_models(config.models):
        if entry.family in AS_STATED_FAMILIES and entry.score:
            scores[entry.name] = entry.score
    return scores


def applied_scores(config: Config, panel: Panel) -> dict[str, Applied]:
    """Each of those scores on this table."""
    scores = scores_by_name(config)
    return {name: Applied(score, panel.statements) for name, score in scores.items()}


def check_panel(config: Config, panel: Panel, terminal: Terminal) -> tuple[Checked, list[Note]]:
    """`check` for one data set that has been read, with its notes as records."""
    applied = applied_scores(config, panel)
    columns = overview.column_table(panel)
    screens.show_reading(terminal, panel, columns, why_no_score(applied))

    scores = support_table(applied, panel.about.no_scores, panel.data.dataset)
    unlocks = {} if panel.about.no_scores else one_more_column(applied)
    screens.show_scores(terminal, scores, unlocks)

    if panel.data.label is None:
        ratios = _show_ratios(panel, applied, None, terminal)
        audit = audit_table(audit_statements(panel))
        terminal.audit(audit, warnings_only=False)
        terminal.say("", "No label is set, so the checks that need one were left out.")
        terminal.say("`score` works without a label, but `run` needs data.label.")
        return Checked(columns, scores, audit, unlocks, as_text(panel.notes), ratios), panel.notes

    study = Study.prepare(config, panel=panel)
    _show_outcome(study, terminal)
    ratios = _show_ratios(panel, applied, study.firms, terminal)
    audit = _show_audit(study, terminal)
    return Checked(columns, scores, audit, unlocks, as_text(study.notes), ratios), study.notes


def _show_outcome(study: Study, terminal: Terminal) -> None:
    already_shown = study.firms.panel.notes
    notes = [note for note in study.notes if note not in already_shown and note.code != "no_score"]
    terminal.introduce("Outcome", study.firms.summary, notes)
    learners = [entry for entry in study.plan.entries if entry.family == Family.LEARNER]
    if learners:
        names = [feature.name for feature in study.plan.inputs(learners[0]).features]
        terminal.points([f"Learners get {counted(len(names), 'input')}: {listed(names, 12)}."])


def _show_ratios(
    panel: Panel, applied: dict[str, Applied], firms: Firms | None, terminal: Terminal
) -> pd.DataFrame:
    in_scores: list[str] = []
    for each in applied.values():
        if not each.missing:
            in_scores += [term.expression for term in each.score.terms]
    values = overview.ratio_values(panel, also=in_scores)
    row = overview.fullest_row(values)
    ratios = overview.ratio_table(values, row, firms)
    if len(ratios):
        terminal.heading("Ratios")
        terminal.points([f"The example is {overview.row_title(panel, row)}. Check one by hand."])
        terminal.table(ratios)
    return ratios


def _show_audit(study: Study, terminal: Terminal) -> pd.DataFrame:
    split_fault = None
    tested: Ints
    try:
        splits = make_splits(study.firms, study.config.validation)
    except InputError as error:
        # Not a fault in how the file was read, and a small file may be meant for `score` alone.
        split_fault = error
        tested = np.arange(len(study.firms.label))
    else:
        tested = Comparison(study, splits).tested
    flag_model = Runner(jobs=1).run([study.flag_task])[study.flag_task]
    audit = audit_table(study.audit(flag_model, tested).findings)

    terminal.audit(audit, warnings_only=False)
    if caveat := study.firms.panel.about.caveat:
        terminal.say("", Note.caution("caveat", caveat))
    if study.unconfirmed:
        terminal.say("", study.unconfirmed)
    if split_fault:
        terminal.say("", Note.warning("cannot_split", f"`run` would stop here. {split_fault}"))
    return audit
