"""What holds for every learner, and the parts that they share."""

import numpy as np
import pytest
import statsmodels.api as sm
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.metrics import roc_auc_score

from benchmark.learners.classic_forest import ClassicForest
from benchmark.learners.encoding import Encoder, SectorMedians
from benchmark.learners.imbalance import rebalanced
from benchmark.learners.learner import Sample
from benchmark.learners.refit import REFIT
from benchmark.learners.registry import LEARNERS

VARIANTS = [
    *((name, {}) for name in LEARNERS),
    ("random_forest", {"engine": "sklearn"}),
    ("mlp", {"embedding": 4, "heads": 2}),
]


def awkward(rows, seed):
    """Heavy tails, gaps, a category, an empty and a constant column, and about 1% failures."""
    random = np.random.default_rng(seed)
    health, sector = random.normal(size=rows), random.integers(4, size=rows)
    y = (random.random(rows) < 1 / (1 + np.exp(7.4 + 2 * health - 2.5 * (sector == 1)))).astype(
        np.int8
    )
    heavy = np.where(random.random(rows) < 0.1, np.nan, np.sinh(6 * health))
    X = np.column_stack(
        [heavy, sector, random.standard_cauchy(rows), np.full(rows, np.nan), np.ones(rows)]
    )
    return Sample(X.astype(np.float32), y, (False, True, False, False, False))


@pytest.mark.parametrize(("name", "options"), VARIANTS)
def test_learns_from_awkward_data_and_repeats_itself(name, options):
    learner, train, held, test = (
        LEARNERS[name],
        awkward(5000, 0),
        awkward(2000, 1),
        awkward(5000, 2),
    )
    test.X[0, 1] = 99
    first, second = (
        learner.fit(train, held, learner.parameters(**options), 7).log_odds(test.X)
        for _ in range(2)
    )
    assert roc_auc_score(test.y, first) > 0.85
    np.testing.assert_array_equal(first, second)


def test_the_stored_classic_forest_predicts_as_scikit_learn_does():
    train, test = awkward(2000, 0), awkward(500, 1)
    encoder = Encoder.fit(train, normalise=False)
    forest = RandomForestClassifier(10, min_samples_leaf=3, random_state=0).fit(
        encoder.transform(train.X), train.y
    )
    stored = 1 / (1 + np.exp(-ClassicForest.of(encoder, forest).log_odds(test.X)))
    np.testing.assert_allclose(
        (stored - 0.001) / 0.998, forest.predict_proba(encoder.transform(test.X))[:, 1], atol=1e-9
    )


@pytest.mark.parametrize("method", ["logit", "probit", "lda"])
def test_refitted_coefficients_are_on_the_raw_ratios(method):
    random = np.random.default_rng(0)
    X = random.normal([5, -1], [20, 0.1], (800, 2))
    y = (random.random(800) < 1 / (1 + np.exp(-0.05 * X[:, 0] + 8 * (X[:, 1] + 1)))).astype(int)
    sample = Sample(X, y, (False, False))
    model = REFIT.fit(sample, sample, REFIT.parameters(refit=method, winsorize=0), 0)
    if method == "lda":
        reference = LinearDiscriminantAnalysis().fit(X, y)
        expected = [*reference.intercept_, *reference.coef_[0]]
    else:
        expected = getattr(sm, method.title())(y, sm.add_constant(X)).fit(disp=False).params
    np.testing.assert_allclose([model.constant, *model.weights], expected, rtol=5e-3)


@pytest.mark.parametrize("method", ["weights", "undersample", "smote"])
def test_rebalancing_evens_the_classes(method):
    sample = rebalanced(awkward(3000, 0), method, 0)
    assert np.average(sample.y, weights=sample.weight) == pytest.approx(0.5)
    assert set(sample.X[:, 1]) <= {0, 1, 2, 3}


def test_sector_medians_come_from_training_rows():
    X = np.array(
        [
            [value, sector]
            for sector, start in ((0, 1), (1, 11))
            for value in range(start, start + 5)
        ],
        float,
    )
    medians = SectorMedians.fit(Sample(X, np.zeros(10), (False, True)), 1)
    assert medians.transform(np.array([[4.0, 0], [4, 1], [4, 7], [4, np.nan]]))[:, 2].tolist() == [
        1,
        -9,
        -4,
        -4,
    ]
