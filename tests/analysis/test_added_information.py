"""The test of whether one model adds information to another."""

from types import SimpleNamespace

import numpy as np
import pytest
import statsmodels.api as sm
from scipy.special import expit
from scipy.stats import norm, rankdata

from benchmark.analysis.added_information import added_information


def line_for(added, base, label, cluster=None):
    cluster = np.arange(len(label)) if cluster is None else cluster
    models = {}
    for name, risk in {"added": added, "base": base}.items():
        models[name] = SimpleNamespace(
            risk=risk[None],
            scored=~np.isnan(risk),
            label=label.astype(int),
            cluster=cluster,
            calibrated_log_odds=None,
            family="score",
        )
    run = SimpleNamespace(models=models, ranked=list(models), fold=np.zeros((1, len(label)), int))
    return added_information(run, ["base"]).iloc[0]


def test_it_is_the_clustered_logit_of_statsmodels():
    random = np.random.default_rng(0)
    firm = np.repeat(np.arange(200), 4)
    base, added = random.normal(size=(2, 800)) + random.normal(size=(2, 200))[:, firm]
    label = random.random(800) < expit(base + 0.4 * added - 2)

    z, other = norm.ppf((rankdata([base, added], axis=1) - 0.5) / 800)
    design = sm.add_constant(np.column_stack([z, z**2, z**3, other]))
    options = {"groups": firm, "use_correction": False}
    theirs = sm.Logit(label, design).fit(disp=0, cov_type="cluster", cov_kwds=options)
    ours = line_for(added, np.exp(base), label, firm)
    assert ours["b"] == pytest.approx(theirs.params[-1])
    assert ours["standard_error"] == pytest.approx(theirs.bse[-1] * (200 / 199) ** 0.5)
    assert ours["p"] < 0.001


def test_a_noisy_copy_seldom_seems_to_add():
    random = np.random.default_rng(0)
    p_values = []
    for _ in range(400):
        base = random.lognormal(size=300)
        label = random.random(300) < expit(base - 3)
        p_values.append(line_for(base + random.normal(size=300), base, label)["p"])
    assert 0.02 < np.mean(np.array(p_values) < 0.05) < 0.08


def test_the_same_ranking_is_not_tested():
    base = np.random.default_rng(0).normal(size=300)
    assert np.isnan(line_for(base**3, base, np.arange(300) < 100)["p"])
