"""What holds for every learner in the registry."""

import subprocess
import sys

import numpy as np
import pytest
from sklearn.metrics import roc_auc_score

from benchmark.execution.packing import pack, unpack
from benchmark.learners.all_learners import FITTERS, LEARNERS, MODEL_CLASSES
from benchmark.saved.model import STORED_KINDS
from tests.learners.samples import awkward_sample

VARIANTS = [(name, {}) for name in LEARNERS] + [
    ("random_forest", {"engine": "sklearn"}),
    ("mlp", {"embedding": 4, "heads": 2}),
    ("classifier", {"classifier": "sklearn.linear_model.LogisticRegression"}),
]
every_variant = pytest.mark.parametrize(("name", "options"), VARIANTS)


def fitted(name, options, rows=5000):
    learner = FITTERS[name]
    train = awkward_sample(rows, seed=0)
    held = awkward_sample(2000, seed=1)
    return learner.fit(train, held, learner.parameters(**options), 7)


@every_variant
def test_learns_from_awkward_data_and_repeats_itself(name, options):
    test = awkward_sample(5000, seed=2)
    unseen_sector = 99
    test.X[0, 1] = unseen_sector

    first = fitted(name, options).log_odds(test.X)
    second = fitted(name, options).log_odds(test.X)
    assert roc_auc_score(test.y, first) > 0.85
    np.testing.assert_array_equal(first, second)


@every_variant
def test_a_row_is_predicted_alike_alone_and_among_others(name, options):
    model = fitted(name, options, rows=1000)
    X = awkward_sample(50, seed=2).X
    np.testing.assert_allclose(model.log_odds(X[:1]), model.log_odds(X)[:1], rtol=1e-4)


@every_variant
def test_a_packed_model_predicts_as_it_did(name, options):
    model = fitted(name, options, rows=1000)
    unpacked = unpack(pack(model, MODEL_CLASSES), MODEL_CLASSES)
    X = awkward_sample(50, seed=2).X
    np.testing.assert_array_equal(unpacked.log_odds(X), model.log_odds(X))


@pytest.mark.parametrize("name", FITTERS)
def test_saved_models_know_its_classes_by_its_tags(name):
    for tag, model_class in FITTERS[name].saved_as.items():
        assert STORED_KINDS[tag] is model_class


@pytest.mark.parametrize("name", LEARNERS)
def test_the_search_space_holds_only_allowed_values(name):
    learner = LEARNERS[name]
    for parameter, bounds in learner.space.items():
        for value in bounds.choices or [bounds.low, bounds.high]:
            parameters = learner.parameters.parse({parameter: value})
            assert getattr(parameters, parameter) == value


def test_no_library_is_imported_before_a_fit():
    program = "import sys, benchmark.learners.all_learners; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    imported = set(done.stdout.split())
    assert "benchmark.learners.mlp" in imported, done.stderr
    assert not imported & {"torch", "xgboost", "sklearn", "statsmodels", "lightgbm", "catboost"}
