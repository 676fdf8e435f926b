"""Pointing an SQLite store at its own files after its folder was moved, renamed or copied.

MLflow stores the absolute address of every run's files. Left as they are, old runs lose their
files, and new runs write theirs into the former folder. Only the database is changed here.
"""

import re
import sqlite3
from contextlib import closing
from pathlib import Path, PurePath, PurePosixPath, PureWindowsPath
from urllib.parse import unquote

from benchmark.tracking.store import ARTIFACTS, PROJECT_FOLDER, artifact_address

# The tables and columns in which MLflow keeps the address of a folder.
_PLACES_FOR_NEW_RUNS = ("experiments", "artifact_location")
_PLACES_OF_FILES = (
    ("runs", "artifact_uri"),
    ("logged_models", "artifact_location"),
    ("model_versions", "source"),
    ("model_versions", "storage_location"),
)
# An experiment's folder is at most this far below the database's, as in mlruns/1.
_DEEPEST_EXPERIMENT = 2
_WINDOWS_PATH = re.compile(r"[A-Za-z]:[\\/]|\\\\|//")
_WAIT_SECONDS = 60
# The revisions of MLflow's tables in which the places above are known to be all of them.
_KNOWN_SCHEMAS = {"f4a9b2c7d1e6"}


class UnknownSchema(Exception):
    """A moved store has tables of another MLflow version, so it was left as it is."""


def follow_move(database: Path) -> str | None:
    """Correct the store's addresses if it was written elsewhere, and return where that was."""
    home = database.parent
    with closing(sqlite3.connect(database, timeout=_WAIT_SECONDS)) as connection, connection:
        moved_from = None
        for former_home in _former_homes(connection, home):
            _require_known_schema(connection, former_home)
            if _readdress(connection, former_home, home):
                moved_from = str(former_home)
    return moved_from


def _require_known_schema(connection: sqlite3.Connection, former_home: PurePath) -> None:
    revisions = set()
    if _has_column(connection, "alembic_version", "version_num"):
        revisions = {
            row[0] for row in connection.execute("SELECT version_num FROM alembic_version")
        }
    if not revisions & _KNOWN_SCHEMAS:
        raise UnknownSchema(
            "This MLflow store was moved, and insolbench does not know its version, so nothing in "
            "it was changed. Upgrade insolbench, or rename its folder to start a new store, or "
            f"move it back to {former_home}"
        )


def _former_homes(connection: sqlite3.Connection, home: Path) -> list[PurePath]:
    needed = [_PLACES_FOR_NEW_RUNS, ("runs", "run_uuid"), ("runs", "experiment_id")]
    if not all(_has_column(connection, *place) for place in needed):
        return []
    homes = set()
    experiments = connection.execute("SELECT experiment_id, artifact_location FROM experiments")
    for experiment_id, address in experiments.fetchall():
        folder = _folder_at(address)
        if folder is None:
            continue
        runs = connection.execute(
            "SELECT run_uuid FROM runs WHERE experiment_id = ?", [experiment_id]
        )
        run_ids = [run_id for (run_id,) in runs]
        written_in = _home_when_written(folder, run_ids, home)
        if written_in is not None and written_in != home:
            homes.add(written_in)
    return sorted(homes, key=str)


def _home_when_written(experiment: PurePath, run_ids: list[str], home: Path) -> PurePath | None:
    """Where the database was when an experiment's folder was chosen, if that can be told.

    A folder that the user chose elsewhere did not move with the database, and gives None.
    """
    for candidate in experiment.parents[:_DEEPEST_EXPERIMENT]:
        below = experiment.relative_to(candidate).parts
        # This layout is our own, so it needs no files as evidence.
        if candidate.name == home.name == PROJECT_FOLDER and below[0] == ARTIFACTS:
            return candidate
        if any(home.joinpath(*below, run_id).is_dir() for run_id in run_ids):
            return candidate
    return None


def _readdress(connection: sqlite3.Connection, former_home: PurePath, home: Path) -> bool:
    """Move every address under the former home to the present one. Say whether there was any."""
    has_changed = False
    # Asked once, since a server that is gone is slow to say so.
    former_home_exists = _exists(former_home)
    for place in (_PLACES_FOR_NEW_RUNS, *_PLACES_OF_FILES):
        if not _has_column(connection, *place):
            continue
        table, column = place
        rows = connection.execute(f"SELECT rowid, {column} FROM {table}").fetchall()
        for row, address in rows:
            former = _folder_at(address)
            if former is None or not _is_in_former_home(former, former_home, home):
                continue
            present = home.joinpath(*former.relative_to(former_home).parts)
            was_left_behind = former_home_exists and not present.exists() and _exists(former)
            if was_left_behind and place in _PLACES_OF_FILES:
                continue
            update = f"UPDATE {table} SET {column} = ? WHERE rowid = ?"
            connection.execute(update, [artifact_address(present), row])
            has_changed = True
    return has_changed


def _is_in_former_home(folder: PurePath, former_home: PurePath, home: Path) -> bool:
    # If the new home lies within the former, an address in the new one is right already.
    if home.is_relative_to(former_home) and folder.is_relative_to(home):
        return False
    return folder.is_relative_to(former_home)


def _exists(folder: PurePath) -> bool:
    try:
        return Path(folder).exists()
    except OSError:  # another user's folder, or a server that is gone
        return False


def _folder_at(address: str | None) -> PurePath | None:
    """The folder that an address names, on whichever system it was written. None if remote."""
    if not address:
        return None
    path = unquote(address)
    if path.startswith("file:"):
        # file:///home, file:///C:/Users and file://server/share
        path = re.sub(r"^file:(///(?=[A-Za-z]:)|//(?=/))?", "", path)
    if _WINDOWS_PATH.match(path):
        return PureWindowsPath(path)
    if path.startswith("/"):
        return PurePosixPath(path)
    return None


def _has_column(connection: sqlite3.Connection, table: str, column: str) -> bool:
    query = "SELECT 1 FROM pragma_table_info(?) WHERE name = ?"
    return connection.execute(query, [table, column]).fetchone() is not None


def move_note(moved_from: str) -> str:
    return (
        f"This MLflow store was moved or copied from {moved_from}. "
        "Its runs now use the files in their new place."
    )
