import numpy as np
import pytest
from scipy import stats
from sklearn.metrics import roc_auc_score
from statsmodels.stats import contingency_tables, multitest, proportion

from benchmark.analysis.ranking import Ranking
from benchmark.analysis.uncertainty import AucEstimate, holm, mcnemar, rate_interval


def estimate(risk, label, cluster=None):
    placements = Ranking(np.asarray(risk, float), label).placements(np.ones(len(label), bool))
    return AucEstimate.of(
        placements, label == 1, np.arange(len(label)) if cluster is None else cluster
    )


def sample(rows, seed=0, rate=0.2):
    random = np.random.default_rng(seed)
    label = (random.random(rows) < rate).astype(int)
    shared = random.normal(size=rows)
    return label, *(
        np.round(shift * label + shared + random.normal(size=rows), 1) for shift in (1.5, 1.2)
    )


def test_delong_against_all_pairs_written_out_with_ties():
    label, a, b = sample(300)
    wins = [
        (r[label == 1, None] > r[label == 0]) + 0.5 * (r[label == 1, None] == r[label == 0])
        for r in (a, b)
    ]
    covariance = sum(
        np.cov([w.mean(axis) for w in wins]) / wins[0].shape[1 - axis] for axis in (0, 1)
    )
    error = np.sqrt(covariance[0, 0] + covariance[1, 1] - 2 * covariance[0, 1])
    difference = estimate(a, label) - estimate(b, label)
    assert estimate(a, label).standard_error == pytest.approx(np.sqrt(covariance[0, 0]))
    assert difference.p_value() == pytest.approx(
        2 * stats.norm.sf(abs(wins[0].mean() - wins[1].mean()) / error)
    )


def test_200_000_rows_against_midranks():
    label, risk, _ = sample(200_000, rate=0.01)
    ranks = stats.rankdata(risk)
    parts = [
        (ranks[label == y] - stats.rankdata(risk[label == y])) / (label != y).sum() for y in (1, 0)
    ]
    found = estimate(risk, label)
    assert found.value == pytest.approx(roc_auc_score(label, risk))
    assert found.standard_error == pytest.approx(
        np.sqrt(sum(part.var(ddof=1) / len(part) for part in parts))
    )


def test_perfect_separation_and_identical_models():
    label = np.repeat([1, 0], [10, 90])
    perfect, constant = estimate(label, label), estimate(np.zeros(100), label)
    assert perfect.interval() == pytest.approx(stats.binomtest(10, 10).proportion_ci())
    assert (perfect - perfect).p_value() == 1
    assert (perfect - constant).p_value() == pytest.approx(stats.binomtest(10, 10).pvalue)


def test_copies_of_a_firm_add_no_certainty():
    label, risk, _ = sample(200)
    cluster = np.repeat(np.arange(200), 5)
    assert estimate(risk[cluster], label[cluster], cluster).interval() == pytest.approx(
        estimate(risk, label).interval()
    )
    assert rate_interval(label[cluster] * 1.0, cluster) == pytest.approx(
        rate_interval(label * 1.0, np.arange(200)), abs=1e-3
    )


@pytest.mark.parametrize("wrong", [0, 7, 40])
def test_wilson_against_statsmodels(wrong):
    expected = proportion.proportion_confint(wrong, 40, method="wilson")
    assert rate_interval((np.arange(40) < wrong) * 1.0, np.arange(40)) == pytest.approx(expected)


@pytest.mark.parametrize(("a", "b"), [(3, 12), (0, 0), (5, 5), (4000, 4200)])
def test_mcnemar_against_statsmodels(a, b):
    expected = contingency_tables.mcnemar([[50, a], [b, 50]]).pvalue
    assert mcnemar(np.repeat([1.0, -1, 0], [a, b, 100]), np.arange(a + b + 100)) == pytest.approx(
        expected
    )


def test_holm_against_statsmodels():
    p = np.array([0.04, 0.001, np.nan, 0.03, 0.9, 0.03])
    np.testing.assert_allclose(
        np.delete(holm(p), 2), multitest.multipletests(np.delete(p, 2), method="holm")[1]
    )


@pytest.mark.parametrize("years", [1, 5])
def test_intervals_cover_about_95_percent_and_tests_keep_their_size(years):
    random, firms, hits = np.random.default_rng(0), 300, []
    cluster = np.repeat(np.arange(firms), years)
    for _ in range(4000):
        # Most of a firm's risk, and of its outcome, is its own in every year.
        label = (
            (random.random(firms) < 0.2)[cluster] & (random.random(len(cluster)) < 0.8)
        ).astype(int)
        a, b = (
            1.2 * label
            + 0.8 * random.normal(size=firms)[cluster]
            + 0.6 * random.normal(size=len(cluster))
            for _ in "ab"
        )
        first = estimate(a, label, cluster)
        low, high = first.interval()
        missed = rate_interval((a[label == 1] < 0.6) * 1.0, cluster[label == 1])
        wrong = ((a > 0.6) != label) * 1.0 - ((b > 0.6) != label)
        hits.append(
            [
                low < stats.norm.cdf(1.2 / np.sqrt(2)) < high,
                missed[0] < stats.norm.cdf(-0.6) < missed[1],
                (first - estimate(b, label, cluster)).p_value() > 0.05,
                mcnemar(wrong, cluster) > 0.05,
            ]
        )
    print("coverage", years, np.mean(hits, axis=0))
    assert np.mean(hits, axis=0) == pytest.approx(0.95, abs=0.022)
