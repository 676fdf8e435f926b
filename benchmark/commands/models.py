"""`models`: the catalogue."""

import pandas as pd
from rich.markdown import Markdown

from benchmark.errors import InputError, nearest
from benchmark.evaluation.entries import ENSEMBLE
from benchmark.learners.registry import LEARNERS
from benchmark.reporting.terminal import Terminal
from benchmark.scores.catalogue import CATALOGUE
from benchmark.scores.markdown import formula_text, rule_text, score_page


def models(name: str | None = None, *, quiet: bool = False) -> pd.DataFrame:
    """Show the catalogue, or one model's formula, inputs, zones and source. Returns a row for each model shown."""
    lines = [
        {
            "model": score.name,
            "kind": "score" if score.has_weights else "to refit",
            "title": score.title,
        }
        | {"source": score.source, "evidence": score.evidence}
        | (
            {"formula": " ".join(formula_text(score).split()), "insolvent_when": rule_text(score)}
            if score.has_weights
            else {}
        )
        for score in CATALOGUE.values()
    ]
    lines += [
        {"model": learner.name, "kind": "learner", "title": learner.title}
        for learner in LEARNERS.values()
    ]
    lines.append(
        {"model": ENSEMBLE, "kind": "learner", "title": "the learners, combined on training rows"}
    )
    table, terminal = pd.DataFrame(lines), Terminal(quiet)
    if name is None:
        terminal.table(table, ["model", "kind", "title"])
        terminal.say("", "`insolbench models NAME` shows one in full.")
        return table
    if name not in set(table["model"]):
        raise InputError(f"There is no model {name!r}. {nearest(name, table['model'])}")
    table = table[table["model"] == name].reset_index(drop=True)
    if name in CATALOGUE:
        terminal.console.print(Markdown(score_page(CATALOGUE[name]), code_theme="ansi_light"))
        return table
    terminal.say(f"{name}: {table['title'][0]}")
    if name in LEARNERS:
        fields = LEARNERS[name].parameters.model_fields
        terminal.table(
            pd.DataFrame(
                {"option": k, "default": str(f.default), "meaning": f.description}
                for k, f in fields.items()
            )
        )
    return table
