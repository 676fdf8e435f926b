"""Where torch cannot be had, as on an Intel Mac."""

import subprocess
import sys
from importlib.util import find_spec

import pytest

import benchmark

REASON = "needs the package torch, which is not installed"
SCORE_WITHOUT_TORCH = """
import sys
import benchmark

class NoTorch:
    def find_spec(self, name, *_):
        if name == "torch":
            raise ModuleNotFoundError(name)

sys.meta_path.insert(0, NoTorch())
benchmark.score("firms.csv", model=sys.argv[1], out="without.csv", quiet=True)
"""


def config_with(*models, **keys):
    return {
        "data": {"dataset": "synthetic", "rows": 600},
        "models": list(models),
        "validation": {"folds": 2},
        "sweep": {"trials": 1},
        "tracking": {"enabled": False},
        **keys,
    }


@pytest.fixture
def no_torch(monkeypatch):
    def find_all_but_torch(name):
        return None if name == "torch" else find_spec(name)

    monkeypatch.setattr("benchmark.learners.learner.find_spec", find_all_but_torch)


def test_a_run_skips_mlp_and_its_ensembles_with_the_reason(no_torch):
    ensemble = {"ensemble": {"of": ["logit", "mlp"]}}
    on_ratios = {"mlp": {"inputs": "altman_z_private"}}
    config = config_with("logit", "mlp", ensemble, on_ratios, save="mlp")
    result = benchmark.run(config, jobs=1, quiet=True)
    assert list(result.leaderboard["model"]) == ["logit"]
    assert result.skipped.keys() == {"mlp", "ensemble", "mlp_on_altman_z_private"}
    assert all(REASON in reason for reason in result.skipped.values())
    assert REASON in result.failed["saving mlp"]


def test_a_sweep_tunes_the_other_learners(no_torch):
    result = benchmark.sweep(config_with("logit", "mlp"), jobs=1, quiet=True)
    assert set(result.leaderboard["model"]) == {"logit", "logit_tuned"}
    assert REASON in result.skipped["mlp"]


def test_a_saved_mlp_scores_the_same_without_torch(panel, tmp_path):
    config = config_with({"mlp": {"epochs": 2}}, save="mlp")
    saved = benchmark.run(config, jobs=1, quiet=True).saved_model
    panel.head(50).to_csv("firms.csv", index=False)
    benchmark.score("firms.csv", model=saved, out="with.csv", quiet=True)
    subprocess.run([sys.executable, "-c", SCORE_WITHOUT_TORCH, saved], check=True)
    assert (tmp_path / "without.csv").read_bytes() == (tmp_path / "with.csv").read_bytes()
