"""Where a learner does a library's work itself, it must get the library's result."""

import copy
import dataclasses

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.special import expit
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.svm import SVC

from benchmark.learners.encoding import Encoder
from benchmark.learners.forest import ClassicForest
from benchmark.learners.learner import Sample
from benchmark.learners.logit import LOGIT
from benchmark.learners.mlp_network import MlpParameters, network_inputs
from benchmark.learners.refit import REFIT
from benchmark.learners.svm import SVM
from tests.learners.samples import awkward_sample


def test_the_stored_classic_forest_predicts_as_scikit_learn_does():
    train = awkward_sample(2000, seed=0)
    test = awkward_sample(500, seed=1)
    encoder = Encoder.fit(train, normalise=False)
    forest = RandomForestClassifier(10, min_samples_leaf=3, random_state=0)
    forest.fit(encoder.transform(train.X), train.y)

    pulled_in = expit(ClassicForest.of(encoder, forest).log_odds(test.X))
    expected = forest.predict_proba(encoder.transform(test.X))[:, 1]
    np.testing.assert_allclose((pulled_in - 0.001) / 0.998, expected, atol=1e-9)


def library_coefficients(method, X, y):
    if method == "lda":
        reference = LinearDiscriminantAnalysis().fit(X, y)
        return [*reference.intercept_, *reference.coef_[0]]
    model_class = {"logit": sm.Logit, "probit": sm.Probit}[method]
    return model_class(y, sm.add_constant(X)).fit(disp=False).params


@pytest.mark.parametrize("method", ["logit", "probit", "lda"])
def test_refitted_coefficients_are_on_the_raw_ratios(method):
    random = np.random.default_rng(0)
    X = random.normal([5, -1], [20, 0.1], (800, 2))
    probability = expit(0.05 * X[:, 0] - 8 * (X[:, 1] + 1))
    y = (random.random(800) < probability).astype(int)
    sample = Sample(X, y, (False, False))

    model = REFIT.fit(sample, sample, REFIT.parameters(refit=method, winsorize=0), 0)
    expected = library_coefficients(method, X, y)
    np.testing.assert_allclose([model.constant, *model.weights], expected, rtol=5e-3)


@pytest.mark.parametrize("options", [{}, {"depth": 3, "heads": 3, "embedding": 4}])
def test_the_numpy_network_predicts_as_the_torch_module_does(options):
    import torch

    from benchmark.learners.mlp_torch import Perceptron

    sample = awkward_sample(200, seed=0)
    parameters = MlpParameters(**options)
    encoder = Encoder.fit(sample, normalise=True)
    inputs = network_inputs(sample.X, encoder, parameters.embedding)
    module = Perceptron(inputs.shape[1], parameters, 0.1, np.random.default_rng(0))

    expected = module.log_odds(torch.from_numpy(inputs)).mean(dim=1).numpy()
    network = module.as_network(encoder, parameters.embedding)
    np.testing.assert_allclose(network.log_odds(sample.X), expected, rtol=1e-5)


@pytest.mark.parametrize("options", [{"depth": 1, "dropout": 0}, {}, {"depth": 3, "heads": 3}])
def test_the_network_learns_as_autograd_and_torchs_optimiser_would(options):
    import torch
    from torch.nn.functional import binary_cross_entropy_with_logits

    from benchmark.learners.mlp_torch import AdamW, Perceptron

    random = np.random.default_rng(0)
    rows = torch.tensor(random.normal(size=(30, 4)), dtype=torch.float32)
    labels = (rows[:, 0] > 0).float()
    weights = rows[:, 1].abs()
    parameters = MlpParameters(width=5, **options)
    ours = Perceptron(4, parameters, 0.1, random)
    our_optimiser = AdamW(ours.values.flat, weight_decay=0.1)

    def parts_of(values):
        return [*values.weights, *values.biases, values.scales]

    theirs = [part.clone().requires_grad_() for part in parts_of(ours.values)]
    their_optimiser = torch.optim.AdamW(theirs, lr=0.01, betas=(0.9, 0.99), weight_decay=0.1)
    depth, heads, dropout = parameters.depth, parameters.heads, parameters.dropout
    same_draws = copy.deepcopy(random)
    for _ in range(5):
        hidden = rows[:, None] * (theirs[-1] if heads > 1 else 1)
        for layer in range(depth):
            hidden = torch.relu(hidden @ theirs[layer] + theirs[depth + 1 + layer])
            is_kept = same_draws.random(hidden.shape, np.float32) >= dropout
            hidden = hidden * torch.from_numpy(is_kept) / (1 - dropout)
        log_odds = torch.einsum("rhu,uh->rh", hidden, theirs[depth]) + theirs[-2]
        targets = labels[:, None].expand_as(log_odds)
        their_optimiser.zero_grad()
        binary_cross_entropy_with_logits(log_odds, targets, weights[:, None]).backward()
        their_optimiser.step()

        ours.find_gradient(rows, labels, weights)
        for our_part, their_part in zip(parts_of(ours.gradient), theirs, strict=True):
            if our_part.numel():
                torch.testing.assert_close(our_part, their_part.grad)
        our_optimiser.step(ours.gradient.flat, learning_rate=0.01)
    torch.testing.assert_close(parts_of(ours.values), theirs)


def test_the_stored_svm_gives_the_values_of_scikit_learn():
    train = awkward_sample(600, seed=0)
    ours = SVM.fit(train, train, SVM.parameters(), 0)
    theirs = SVC(class_weight="balanced").fit(
        ours.encoder.transform(train.X).astype(float), train.y
    )
    X = awkward_sample(2500, seed=1).X
    expected = theirs.decision_function(ours.encoder.transform(X).astype(float))
    np.testing.assert_allclose(ours.log_odds(X), expected, atol=1e-6)


@pytest.mark.parametrize("is_weighted", [False, True])
def test_the_ridge_logit_is_that_of_scikit_learn(is_weighted):
    train = awkward_sample(3000, seed=0)
    if is_weighted:
        train = dataclasses.replace(train, weight=1.0 + 20 * train.y)
    ours = LOGIT.fit(train, train, LOGIT.parameters(c=0.3), 0)
    theirs = LogisticRegression(C=0.3, solver="newton-cholesky", tol=1e-10)
    theirs.fit(ours.encoder.transform(train.X).astype(float), train.y, sample_weight=train.weight)
    expected = [*theirs.intercept_, *theirs.coef_[0]]
    np.testing.assert_allclose([ours.constant, *ours.weights], expected, atol=1e-6)
