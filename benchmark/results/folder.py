"""Writing a results folder.

It replaces what an earlier run of the same kind wrote there, and nothing else.
"""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Self

from benchmark.errors import InputError
from benchmark.results.enums import FolderKind
from benchmark.results.file_names import (
    CONFIG_FILE,
    DATA_FILE,
    LEADERBOARD_FILE,
    MODEL_FILE,
    PREDICTIONS_FILE,
    RECORD_FILE,
    REPORT_FILE,
)
from benchmark.results.record import RESULTS_FORMAT, FolderRecord, read_record, write_record
from benchmark.storage import file_name, remove_if_possible, require_format, write_whole

# A file of the user's own under one of these names is refused before anything is fitted.
_CHECKED_EARLY = (RECORD_FILE, CONFIG_FILE, REPORT_FILE, LEADERBOARD_FILE, PREDICTIONS_FILE)
# Costly to make again, so a later run that does not write one leaves it be.
_KEPT = (MODEL_FILE, DATA_FILE)


class ResultsFolder:
    """A folder that is being written, whose record lists every file that is ours to replace."""

    def __init__(self, out: str | os.PathLike[str] | None, name: str, kind: FolderKind) -> None:
        self._path = None if out is None else Path(out)
        self._name = file_name(name)
        self._record: FolderRecord | None = None
        self._earlier: set[str] = set()
        if self._path:
            self._earlier = _written_before(self._path, kind)
            self.require_free(_CHECKED_EARLY)

    @classmethod
    def reopen(cls, path: Path) -> Self:
        """A finished folder, which may come from someone else."""
        record = read_record(path)
        for name in record.paths_named():
            if not _is_inside(path, name):
                raise InputError(
                    f"The {RECORD_FILE} in {path} names {name}, outside its folder. "
                    "Run its config.yaml again."
                )
        folder = cls(path, record.name, record.kind)
        folder._record = record
        return folder

    @property
    def path(self) -> Path:
        """Without --out, a new numbered folder, made only once there is something to put in it."""
        if self._path is None:
            self._path = _create_numbered_folder(self._name)
        return self._path

    @property
    def record(self) -> FolderRecord:
        assert self._record is not None, "begin() comes first"
        return self._record

    def begin(self, record: FolderRecord) -> None:
        """Start writing. Later changes to the record are stored with every file that is added."""
        self._record = record
        self._save_record()

    def claim(self, *names: str) -> None:
        """Record files as ours before they are written, so that a killed run can replace them."""
        self.require_free(names)
        self.record.written = list(dict.fromkeys([*self.record.written, *names]))
        self._save_record()

    def write(self, files: Mapping[str, bytes]) -> None:
        self.claim(*files)
        for name, content in files.items():
            write_whole(self.path / name, content)

    def complete(self) -> None:
        self.record.complete = True
        self._save_record()

    def remove_stale(self) -> None:
        """Delete what an earlier run wrote and this one did not."""
        stale = self._earlier - {*self.record.written, *_KEPT, RECORD_FILE}
        for name in stale:
            # One that is open elsewhere stays on record, so that the next run removes it.
            if remove_if_possible(self.path / name):
                self._earlier.remove(name)
        self._save_record()

    def _save_record(self) -> None:
        self.record.earlier = sorted(self._earlier - {*self.record.written, RECORD_FILE})
        write_record(self.path, self.record)

    def require_free(self, names: Iterable[str]) -> None:
        """Refuse names that lead out of the folder, or that a file of the user's has."""
        ours = set(self._earlier)
        if self._record is not None:
            ours.update(self._record.written)
        for name in names:
            if not _is_inside(self.path, name):
                raise InputError(
                    f"{self.path / RECORD_FILE} names {name}, outside its folder. "
                    "Run its config.yaml again."
                )
            if name not in ours and (self.path / name).exists():
                raise InputError(
                    f"--out: {self.path / name} is not from an earlier run, so it stays. "
                    "Name another folder."
                )


def _create_numbered_folder(name: str) -> Path:
    parent = Path("results")
    parent.mkdir(exist_ok=True)
    path = parent / name
    number = 1
    while True:
        try:
            path.mkdir()
        except FileExistsError:
            number += 1
            path = parent / f"{name}-{number}"
        else:
            return path


def _written_before(path: Path, kind: FolderKind) -> set[str]:
    """The files of an earlier run in this folder."""
    for part in (path, *path.parents):
        if part.is_file():
            raise InputError(f"--out: {part} is a file. Name a folder.")
    # Not `read_record`: that run may have been killed, or the file may be the user's own.
    try:
        stored = json.loads((path / RECORD_FILE).read_text(encoding="utf-8"))
        names = [*stored["written"], *stored["earlier"], RECORD_FILE]
        earlier_kind = stored["kind"]
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    require_format(stored.get("format"), RESULTS_FORMAT, path / RECORD_FILE)
    if earlier_kind != kind:
        raise InputError(
            f"--out: {path} holds another kind of result ({earlier_kind}). Name another folder."
        )
    return {name for name in names if _is_inside(path, name)}


def _is_inside(folder: Path, name: str) -> bool:
    """Results folders are passed around, so the names in them are not trusted."""
    return (folder / name).resolve().is_relative_to(folder.resolve())
