"""`models`: the catalogue."""

import pandas as pd
from rich.markdown import Markdown

from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries import ENSEMBLE
from benchmark.learners.all_learners import LEARNERS
from benchmark.reporting.terminal import Terminal
from benchmark.scores.catalogue import EVERY_FORMULA
from benchmark.scores.markdown import formula_text, rule_text, score_page


def models(name: str | None = None, *, quiet: bool = False) -> pd.DataFrame:
    """Show the catalogue, or one model's formula, inputs, zones and source.

    Parameters
    ----------
    name : str, optional
        The model to show in full. By default all are listed.
    quiet : bool
        Print nothing.

    Returns
    -------
    DataFrame
        A row for each model shown.

    Examples
    --------
    >>> import benchmark
    >>> list(benchmark.models("altman_z", quiet=True)["kind"])
    ['score']
    """
    terminal = Terminal(quiet)
    table = _catalogue_table()
    if name is None:
        terminal.table(table, ["model", "kind", "title"])
        terminal.say("", "`insolbench models NAME` shows one in full.")
        return table
    if name not in set(table["model"]):
        raise InputError(f"There is no model {name!r}. {nearest(name, table['model'])}")

    table = table[table["model"] == name].reset_index(drop=True)
    if name in EVERY_FORMULA:
        terminal.console.print(Markdown(score_page(EVERY_FORMULA[name]), code_theme="ansi_light"))
        return table
    terminal.say(f"{name}: {table['title'][0]}")
    if name in LEARNERS:
        terminal.table(_options_table(name))
    return table


def _catalogue_table() -> pd.DataFrame:
    rows = []
    for score in EVERY_FORMULA.values():
        row = {
            "model": score.name,
            "kind": "to refit",
            "title": score.title,
            "source": score.source,
            "evidence": score.evidence,
        }
        if score.has_weights:
            row["kind"] = "fixed model" if score.is_ours else "score"
            row["formula"] = " ".join(formula_text(score).split())
            row["insolvent_when"] = rule_text(score)
        rows.append(row)
    for learner in LEARNERS.values():
        rows.append({"model": learner.name, "kind": "learner", "title": learner.title})
    ensemble_title = "the learners, combined on training rows"
    rows.append({"model": ENSEMBLE, "kind": "learner", "title": ensemble_title})
    return pd.DataFrame(rows)


def _options_table(learner: str) -> pd.DataFrame:
    rows = []
    for option, field in LEARNERS[learner].parameters.model_fields.items():
        rows.append({"option": option, "default": str(field.default), "meaning": field.description})
    return pd.DataFrame(rows)
