import json
import shutil
from pathlib import Path

import pytest

import benchmark
from benchmark import InputError
from benchmark.results.record import (
    AcrossRecord,
    RunRecord,
    StudyRecord,
    SweepRecord,
    read_record,
    write_record,
)
from tests.helpers import PANEL, ROOT, config_of, quick_run

# The keys that version 1 of run.json has, for each kind of folder.
EVERY_KIND = {
    "format", "kind", "name", "experiment", "data_hash", "synthetic", "caveat", "parameters",
    "written", "earlier", "complete",
}  # fmt: skip
DESCRIBE = EVERY_KIND | {"summary", "files", "credit", "stamp", "notes", "versions", "metrics"}
RUN = DESCRIBE | {
    "repeats", "validation", "has_firms", "cutoff_rule", "cost_ratio", "population_rate",
    "equal_type_2_error", "audit", "models", "skipped", "failed",
}  # fmt: skip
SAVED = {"saved_model", "saved_name", "model_columns", "model_may_hold_rows"}


def stored(folder):
    return json.loads((Path(folder) / "run.json").read_text("utf-8"))


@pytest.fixture
def released():
    return Path(shutil.copytree(ROOT / "tests/released/v1/results", "released"))


def test_a_released_record_is_written_back_as_it_was(released):
    write_record(Path("copy"), read_record(released))
    assert stored("copy") == stored(released)


def test_keys_that_a_later_release_added_are_kept(released):
    later = stored(released) | {"added": [1]}
    later["models"]["zmijewski"]["added"] = None
    (released / "run.json").write_text(json.dumps(later))
    write_record(Path("copy"), read_record(released))
    assert stored("copy") == later


@pytest.mark.parametrize(("key", "value"), [("kind", "other"), ("repeats", "many"), ("audit", 3)])
def test_a_damaged_record_is_refused_by_its_key(released, key, value):
    (released / "run.json").write_text(json.dumps(stored(released) | {key: value}))
    with pytest.raises(InputError, match=rf"run\.json is damaged \({key}: "):
        benchmark.report(released)


def test_each_kind_of_folder_has_its_type_and_its_keys(panel):
    across = quick_run(panel, ["zmijewski"], PANEL | {"name": "smes", "horizon": [0, 1]})
    sweep = benchmark.sweep(config_of(["logit"], sweep={"trials": 1}), panel, jobs=1, quiet=True)
    variables = {"variables": ["current_ratio"]}
    described = benchmark.describe(config_of(["bex"], describe=variables), panel, quiet=True)
    for result, record_type, keys in [
        (across, AcrossRecord, EVERY_KIND | {"parts"}),
        (across.parts["smes, horizon 0"], RunRecord, RUN),
        (sweep, SweepRecord, RUN | SAVED | {"held_out", "studies", "winner"}),
        (described, StudyRecord, DESCRIBE),
    ]:
        assert type(read_record(result.folder)) is record_type
        assert set(stored(result.folder)) >= keys
    assert not SAVED & set(stored(across.parts["smes, horizon 0"].folder))
