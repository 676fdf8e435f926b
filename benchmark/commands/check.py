"""`check`: how the file was read, which scores it supports, and the audit."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from benchmark.arrays import Ints
from benchmark.audit.registry import audit_statements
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
from benchmark.data.panel import Panel, load_panel
from benchmark.errors import InputError, counted, listed
from benchmark.evaluation.entries import parse_models
from benchmark.evaluation.splits import make_splits
from benchmark.execution.runner import Runner
from benchmark.reporting.terminal import Terminal
from benchmark.results.audit_finding import audit_table
from benchmark.results.enums import Family
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import PUBLISHED
from benchmark.scores.missing_items import one_more_column
from benchmark.statements.vocabulary import ITEMS


@dataclass
class Checked:
    # A row for each column of the file, for each score, and for each check.
    columns: pd.DataFrame
    scores: pd.DataFrame
    audit: pd.DataFrame
    # Items that the data lacks, each with the scores that it alone would make computable.
    unlocks: dict[str, list[str]]
    notes: list[str]


def check(
    config: ConfigLike,
    data: pd.DataFrame | None = None,
    *,
    overrides: Overrides = None,
    quiet: bool = False,
) -> Checked:
    """Show how the data is read, which scores it supports, and the audit. No learner is fitted.

    The parameters are those of `run`; `config` may also be a data file.
    For several data sets, all are shown and the last one's tables are returned.
    """
    terminal, bare = Terminal(quiet), is_data_file(config)
    with prefix_errors_with_file(config):
        configs = load_configs(
            {"name": Path(str(config)).stem, "data": {"path": config}} if bare else config,
            overrides,
        )
        return [_check_one(each, data, terminal, bare) for each in configs][-1]


def _check_one(
    config: Config, frame: pd.DataFrame | None, terminal: Terminal, guess_roles: bool
) -> Checked:
    panel = load_panel(config.data, frame, guess_roles)
    table, columns = panel.table, _columns(panel)
    rows = counted(len(table), "synthetic row" if panel.about.synthetic else "row")
    size = f"{rows} and {counted(len(columns), 'column')}"
    terminal.introduce(listed(table.files, 2), size, table.notes)
    terminal.say("")
    terminal.table(
        columns.head(100).rename(
            columns={name: f"{name}_as_read" for name in ("min", "median", "max")}
        )
    )
    if len(columns) > 100:
        terminal.say(f"and {len(columns) - 100:,} more columns")
    terminal.say(*(f"Warning: {problem}" for problem in table.problems.values()))
    sources = filter(None, map(panel.statements.source, ITEMS))
    if derived := [
        f"{s.name} = {s.expression.text}"
        for s in sources
        if s.expression and not (s.given or s.stand_in)
    ]:
        terminal.heading("Items from identities")
        terminal.points(derived)

    listed_scores = {
        e.name: e.score for e in parse_models(config.models) if e.family == Family.SCORE and e.score
    }
    applied = {
        name: Applied(score, panel.statements)
        for name, score in (PUBLISHED | listed_scores).items()
    }
    scores = pd.DataFrame([_score_line(name, each, panel) for name, each in applied.items()])
    unlocks = {} if panel.about.no_scores else one_more_column(applied)
    terminal.heading("Scores")
    if len(computable := scores[scores["needs"] == ""]):
        terminal.table(computable, ["score", "coverage", "commonest_gap"])
    terminal.grouped(
        "Stand-ins",
        {s: text for s, text in zip(scores["score"], scores["stand_ins"], strict=True) if text},
    )
    terminal.grouped(
        "Not computable",
        {s: text for s, text in zip(scores["score"], scores["needs"], strict=True) if text},
    )
    if unlocks:
        terminal.heading("One more column would unlock")
        terminal.points(f"{item}: {', '.join(names)}" for item, names in unlocks.items())

    if panel.data.label is None:
        audit = audit_table(audit_statements(panel))
        terminal.audit(audit, warnings_only=False)
        terminal.say(
            "",
            "No label is set, so the checks that need one were left out. `run` needs data.label.",
        )
        return Checked(columns, scores, audit, unlocks, table.notes)
    study = Study.prepare(config, frame, panel)
    terminal.introduce(
        "Outcome", study.firms.summary, [note for note in study.notes if note not in table.notes]
    )
    if fitted := next(
        (entry for entry in study.plan.entries if entry.family == Family.LEARNER), None
    ):
        names = [feature.name for feature in study.plan.inputs(fitted).features]
        terminal.points([f"Learners get {counted(len(names), 'input')}: {listed(names, 12)}."])
    fault = None
    tested: Ints = np.arange(len(study.firms.label))
    try:
        splits = make_splits(study.firms, config.validation)
    except InputError as error:
        fault = error
    else:
        tested = Comparison(study, splits).tested
    flag_model = Runner(jobs=1).run([study.flag_task])[study.flag_task]
    audit = audit_table(study.audit(flag_model, tested))
    terminal.audit(audit, warnings_only=False)
    if panel.about.caveat:
        terminal.say("", f"Caution: {panel.about.caveat}")
    if fault:
        # Not a fault in how the file was read, and a small file may be meant for `score` alone.
        terminal.say("", f"Warning: `run` would stop here. {fault}")
    return Checked(columns, scores, audit, unlocks, study.notes)


def _columns(panel: Panel) -> pd.DataFrame:
    table, lines = panel.table, []
    for header, column in table.frame.items():
        line = {
            "column": header,
            "read_as": "unclear" if header in table.problems else "text",
            "missing": int(column.isna().sum()),
        }
        if header == panel.year_column and panel.year is not None:
            column = pd.Series(panel.year)
        if pd.api.types.is_float_dtype(column):
            line |= {
                "read_as": "number",
                "min": column.min(),
                "median": column.dropna().median(),
                "max": column.max(),
            }
        lines.append(line)
    return pd.DataFrame(lines)


def _score_line(name: str, applied: Applied, panel: Panel) -> dict[str, object]:
    needs = panel.about.no_scores or (applied.needs if applied.missing else "")
    line: dict[str, object] = {
        "score": name,
        "coverage": 0.0,
        "commonest_gap": "",
        "stand_ins": "",
        "needs": needs,
    }
    if not needs:
        undefined = np.isnan(applied.value)
        gap = applied.reasons().value_counts().idxmax() if undefined.any() else ""
        line |= {
            "coverage": 1 - undefined.mean(),
            "commonest_gap": gap,
            "stand_ins": "; ".join(applied.stand_ins),
        }
    return line
