from dataclasses import replace

import numpy as np
import pandas as pd

from benchmark.analysis.uncertainty import Risks, Z
from benchmark.scores.applied import Applied
from benchmark.scores.catalogue import PUBLISHED
from benchmark.scores.portable import PORTABLE
from experiments.portable.countries import load_countries, ratios_of
from experiments.portable.curves import fit_curves
from experiments.study import Study


def with_curves(curves):
    terms = [replace(term, curve=tuple(curves[term.name])) for term in PORTABLE.terms]
    return replace(PORTABLE, terms=tuple(terms))


def figures(score, firms, ours):
    """On the rows that the score can be computed for. None if the data lacks its items."""
    applied = Applied(score, firms.panel.statements)
    if applied.missing:
        return None
    value = applied.value[firms.rows]
    risks = Risks(firms.label, firms.groups, score.direction * value[None])
    auc = risks.auc(risks.scored)
    line = {"model": score.name, "n_scored": risks.scored.sum(), "roc_auc": auc.value}
    line["roc_auc_low"], line["roc_auc_high"] = auc.interval()
    verdict = pd.Series(score.verdict(value))
    line["type_1_error"] = 1 - verdict[firms.label == 1].mean()
    line["type_2_error"] = verdict[firms.label == 0].mean()

    shared = risks.scored & ours.scored
    lead = ours.auc(shared) - risks.auc(shared)
    margin = Z * lead.standard_error
    return line | {
        "lead": lead.value,
        "lead_low": lead.value - margin,
        "lead_high": lead.value + margin,
    }


study = Study(__file__)
countries = load_countries()
ratios = ratios_of(countries)

rows = []
for ratio, curve in fit_curves(ratios).items():
    rows += [(ratio, value, points) for value, points in curve]
study.keep_table("curves", pd.DataFrame(rows, columns=["ratio", "value", "points"]))

boards = []
for country, firms in countries.items():
    without_it = with_curves(fit_curves(ratios[ratios["country"] != country]))
    value = Applied(without_it, firms.panel.statements).value[firms.rows]
    ours = Risks(firms.label, firms.groups, np.atleast_2d(value))
    lines = [figures(score, firms, ours) for score in (without_it, *PUBLISHED.values())]
    board = pd.DataFrame(filter(None, lines)).sort_values("roc_auc", ascending=False)
    board.insert(0, "data", country)
    boards.append(board)
study.keep_table("left_out", pd.concat(boards))
