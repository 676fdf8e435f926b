"""Who wrote a formula and what a model was fitted with, in today's folders and in older ones."""

import json
import shutil
from pathlib import Path

from benchmark.results.record import read_run_record
from tests.helpers import ROOT


def released_with(changes):
    """The released folder's models, with added copies: {name: (original, changed keys)}."""
    folder = Path(shutil.copytree(ROOT / "tests/released/v1/results", "released"))
    stored = json.loads((folder / "run.json").read_text("utf-8"))
    for name, (original, keys) in changes.items():
        stored["models"][name] = stored["models"][original] | keys
    (folder / "run.json").write_text(json.dumps(stored), "utf-8")
    return read_run_record(folder).models


def test_an_older_folder_tells_by_its_source_and_its_names():
    models = released_with(
        {
            "own": ("zmijewski", {"source": "the config"}),
            "mlp_on_zmijewski": ("mlp", {"family": "learner_on_ratios", "ladder": "zmijewski"}),
        }
    )
    assert models["own"].is_users
    assert not models["zmijewski"].is_users
    assert models["mlp_on_zmijewski"].learner_of("mlp_on_zmijewski") == "mlp"
    assert models["mlp"].learner_of("mlp") == "mlp"


def test_the_stored_keys_count_for_more_than_any_text():
    models = released_with(
        {
            "own": ("zmijewski", {"written_by_user": True}),
            "cited": ("zmijewski", {"source": "the config", "written_by_user": False}),
            "logit_on_monday": ("mlp", {"learner": "mlp"}),
        }
    )
    assert models["own"].is_users
    assert not models["cited"].is_users
    assert models["logit_on_monday"].learner_of("logit_on_monday") == "mlp"
