import numpy as np
import pytest

from benchmark.analysis.gap import answer_from_risks

LABEL = np.repeat([1, 0], 150)
FIRM = np.arange(300)


def signal(strength, seed):
    """Its true AUC is the normal distribution function at strength / sqrt(2)."""
    return strength * LABEL + np.random.default_rng(seed).normal(size=len(LABEL))


@pytest.mark.parametrize(
    ("learner", "score", "answer"),
    [(2.5, 0.5, "learners"), (0.5, 2.5, "scores"), (1.0, 1.0, "inconclusive")],
)
def test_the_answer_follows_the_true_strengths(learner, score, answer):
    learners = {"logit": signal(learner, 1)}
    scores = {"strong": signal(score, 2), "useless": signal(0, 3)}
    assert answer_from_risks(LABEL, FIRM, learners, scores) == answer


def test_one_side_alone_is_not_compared():
    assert answer_from_risks(LABEL, FIRM, {"logit": signal(2, 1)}, {}) == "not_compared"
    assert answer_from_risks(LABEL, FIRM, {}, {"altman": signal(2, 1)}) == "not_compared"
