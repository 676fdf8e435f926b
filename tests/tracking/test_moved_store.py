"""A project folder that was moved, renamed or copied uses its own files, and no others."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from mlflow import MlflowClient

import benchmark
from benchmark.tracking import ui_server
from benchmark.tracking.moved_store import follow_move
from benchmark.tracking.store import sqlite_uri
from benchmark.tracking.tracker import TrackingError
from tests.helpers import ROOT, free_port

pytestmark = pytest.mark.report

RELEASED_RUNS = json.loads((ROOT / "tests/released/v1/mlruns.json").read_text("utf-8"))["runs"]
WRITTEN_IN = "file:///tmp/project/mlruns"


def execute(database, statement, *values):
    with closing(sqlite3.connect(database)) as connection, connection:
        return [row[0] for row in connection.execute(statement, values)]


def pretend_written_in(database, address):
    for table, column in [("runs", "artifact_uri"), ("experiments", "artifact_location")]:
        update = f"UPDATE {table} SET {column} = replace({column}, ?, ?)"
        execute(database, update, WRITTEN_IN, address)


def addresses(database):
    of_runs = execute(database, "SELECT artifact_uri FROM runs")
    return of_runs + execute(database, "SELECT artifact_location FROM experiments")


def assert_released_runs_have_their_files(database):
    client = MlflowClient(sqlite_uri(database))
    for run_id, expected in RELEASED_RUNS.items():
        assert sorted(file.path for file in client.list_artifacts(run_id)) == expected["artifacts"]
    for address in addresses(database):
        assert address.startswith(f"{database.parent.as_uri()}/artifacts")


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.mark.parametrize(
    "written_in",
    [
        WRITTEN_IN,
        "file:///C:/Users/Ana/Moji%20radovi%20%C4%8D/mlruns",
        "file://server/home/ana/mlruns",
        r"\\server\home\ana\mlruns",
        "/home/ana/thesis/mlruns",
    ],
)
def test_old_runs_find_their_files_after_a_move(released_store, written_in):
    pretend_written_in(released_store, written_in)
    assert follow_move(released_store).endswith("mlruns")
    assert_released_runs_have_their_files(released_store)

    before = released_store.read_bytes()
    assert follow_move(released_store) is None
    assert released_store.read_bytes() == before


def test_a_copy_logs_to_itself_and_leaves_the_original_alone(
    released_store, results, monkeypatch, capsys
):
    original = released_store.parent
    pretend_written_in(released_store, original.as_uri())
    execute(released_store, "UPDATE experiments SET name = 'study' WHERE name = 'synthetic'")
    before = contents(original)
    copy = Path("Kopija (č) 100%20 #2").resolve()
    shutil.copytree(original, copy / "mlruns")
    monkeypatch.chdir(copy)

    (run_id,) = benchmark.log(results)

    assert contents(original) == before
    assert (copy / "mlruns/artifacts" / run_id / "artifacts/rows.parquet").is_file()
    assert_released_runs_have_their_files(copy / "mlruns/mlflow.db")
    assert "was moved or copied from" in capsys.readouterr().out


def test_ui_follows_a_move_before_it_starts_the_server(released_store, monkeypatch):
    def stop(*arguments):
        raise InterruptedError

    monkeypatch.setattr(ui_server, "_start_server", stop)
    with pytest.raises(InterruptedError):
        benchmark.ui(port=free_port())
    assert_released_runs_have_their_files(released_store)


@pytest.mark.parametrize("name", ["store", "mlruns/backup"])
def test_the_store_itself_may_be_renamed_or_nested(released_store, name):
    pretend_written_in(released_store, released_store.parent.as_uri())
    shutil.copytree("mlruns", "scratch")
    database = Path("scratch").rename(name).resolve() / "mlflow.db"
    follow_move(database)
    assert follow_move(database) is None
    assert_released_runs_have_their_files(database)


def test_files_that_stayed_behind_are_still_found_but_new_ones_come_here(released_store):
    original = released_store.parent
    pretend_written_in(released_store, original.as_uri())
    database = Path("copy/mlruns/mlflow.db").resolve()
    database.parent.mkdir(parents=True)
    shutil.copy(released_store, database)

    follow_move(database)

    for address in execute(database, "SELECT artifact_uri FROM runs"):
        assert address.startswith(original.as_uri())
    for address in execute(database, "SELECT artifact_location FROM experiments"):
        assert address.startswith(database.parent.as_uri())


def test_places_that_the_user_chose_stay_and_registered_models_move(released_store):
    client = MlflowClient(sqlite_uri(released_store))
    chosen = [Path("shared/artifacts").resolve().as_uri(), "s3://bucket/mlruns/artifacts"]
    experiments = [client.create_experiment(place, place) for place in chosen]
    model = f"artifacts/{next(iter(RELEASED_RUNS))}/artifacts/model"
    client.create_registered_model("risk")
    client.create_model_version("risk", f"{WRITTEN_IN}/{model}")

    follow_move(released_store)

    assert [client.get_experiment(each).artifact_location for each in experiments] == chosen
    found = client.get_model_version_download_uri("risk", "1")
    assert found == (released_store.parent / model).as_uri()


def test_a_store_of_an_unknown_version_is_left_as_it_is(released_store, results):
    execute(released_store, "UPDATE alembic_version SET version_num = 'later'")
    before = released_store.read_bytes()
    with pytest.raises(TrackingError, match=r"nothing in it was changed.*move it back to /tmp"):
        benchmark.log(results, quiet=True)
    assert released_store.read_bytes() == before
