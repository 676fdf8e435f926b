"""Every published score by name. A new file of scores is registered here, and nowhere else."""

from benchmark.errors import InputError, nearest
from benchmark.scores.portable import PORTABLE
from benchmark.scores.published import (
    altman,
    beaver,
    bex,
    chesser,
    coric,
    distance_to_default,
    fp_rating,
    fulmer,
    gajdka_stos,
    grover,
    holda,
    kralicek,
    maczynska,
    neumaier,
    ohlson,
    poznan,
    prusak,
    rapo,
    shumway,
    springate,
    taffler,
    variable_sets,
    zmijewski,
)
from benchmark.scores.score_record import Score

# What a learner gets from `with_scores`. One more here would change such learners' predictions.
LEARNER_INPUTS = (
    *altman.SCORES,
    *zmijewski.SCORES,
    *springate.SCORES,
    *fulmer.SCORES,
    *ohlson.SCORES,
    *chesser.SCORES,
    *beaver.SCORES,
    *taffler.SCORES,
    *grover.SCORES,
    *bex.SCORES,
    *rapo.SCORES,
    *kralicek.SCORES,
    *neumaier.SCORES,
    *fp_rating.SCORES,
    *coric.SCORES,
)

# In the order in which they are shown. A new score goes here.
_SCORES = (
    *LEARNER_INPUTS,
    *poznan.SCORES,
    *prusak.SCORES,
    *holda.SCORES,
    *gajdka_stos.SCORES,
    *maczynska.SCORES,
    *shumway.SCORES,
    *distance_to_default.SCORES,
    *variable_sets.SCORES,
)

CATALOGUE = {score.name: score for score in _SCORES}

# Those that can be applied as they were published. The others can only be refitted.
PUBLISHED = {score.name: score for score in _SCORES if score.has_weights}

# All that need no training: the published scores, and our own model.
FIXED_MODELS = PUBLISHED | {PORTABLE.name: PORTABLE}
EVERY_FORMULA = CATALOGUE | FIXED_MODELS


def find_score(name: str) -> Score:
    if name not in EVERY_FORMULA:
        raise InputError(f"there is no score {name!r}. {nearest(name, EVERY_FORMULA)}")
    return EVERY_FORMULA[name]
