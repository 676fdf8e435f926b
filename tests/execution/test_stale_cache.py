"""The cache never answers for code that has changed."""

import sys

import pytest

from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.evaluation.splits import make_splits
from benchmark.execution import outside_code
from benchmark.execution.runner import Runner
from tests.helpers import config_of

CLASSIFIER = """
from sklearn.base import BaseEstimator, ClassifierMixin

class Mine(ClassifierMixin, BaseEstimator):
    def fit(self, X, y):
        return self

    def decision_function(self, X):
        from own_sign import SIGN
        return SIGN * X[:, 0]
"""


@pytest.fixture
def restart(tmp_path, monkeypatch):
    """Write the user's two modules. The result forgets them, as a new process would."""
    (tmp_path / "own_model.py").write_text(CLASSIFIER)
    (tmp_path / "own_sign.py").write_text("SIGN = 1")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def forget():
        sys.modules.pop("own_model", None)
        sys.modules.pop("own_sign", None)
        outside_code._first_versions.clear()

    yield forget
    forget()


def risks(panel, runner):
    model = {"mine": {"classifier": "own_model.Mine", "inputs": ["cash"]}}
    (config,) = load_configs(config_of([model]))
    plan = Study.prepare(config, panel).plan
    task = plan.task(plan.entries[0], make_splits(plan.firms, config.validation)[0])
    return runner.run([task])[task].test


@pytest.mark.parametrize(
    ("file", "edited"),
    [("own_model.py", CLASSIFIER.replace("SIGN *", "-SIGN *")), ("own_sign.py", "SIGN = -1")],
    ids=["the classifier", "a module that it imports"],
)
def test_an_edited_classifier_is_fitted_again(panel, tmp_path, restart, file, edited):
    runner = Runner(jobs=1)
    before = risks(panel, runner)
    risks(panel, runner)
    assert runner.reused == 1

    (tmp_path / file).write_text(edited)
    restart()
    assert risks(panel, runner) == pytest.approx(-before)


def test_code_that_python_has_not_reloaded_is_not_cached_as_the_new(panel, tmp_path, restart):
    runner = Runner(jobs=1)
    before = risks(panel, runner)
    (tmp_path / "own_sign.py").write_text("SIGN = -1")
    risks(panel, runner)
    restart()
    assert risks(panel, runner) == pytest.approx(-before)
