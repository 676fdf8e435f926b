"""Writing a results folder.

It replaces what an earlier run of the same kind wrote there, and nothing else.
"""

import json
import os
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout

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
_LOCK_FILE = ".lock"
_USUAL_PARENT = Path("results")


class ResultsFolder:
    """A folder that is being written, whose record lists every file that is ours to replace.

    Write within a `with` block, which keeps other commands out of the folder.
    """

    def __init__(self, out: str | os.PathLike[str] | None, name: str, kind: FolderKind) -> None:
        self._path = None if out is None else Path(out)
        self._name = file_name(name)
        self._kind = kind
        self._record: FolderRecord | None = None
        self._earlier: set[str] = set()
        self._held = ExitStack()

    def __enter__(self) -> Self:
        _require_writable(self._path or _USUAL_PARENT)
        if self._path:
            with ExitStack() as held:
                held.enter_context(_locked(self._path))
                self._earlier = _written_before(self._path, self._kind)
                self.require_free(_CHECKED_EARLY)
                self._held = held.pop_all()
        return self

    def __exit__(self, *error: object) -> None:
        self._held.close()

    @classmethod
    def reopen(cls, path: Path, may_lack_report: bool = False) -> Self:
        """A finished folder, which may come from someone else."""
        record = read_record(path, may_lack_report)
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
            self._held.enter_context(_locked(self._path))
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

    def mark_predictions_stored(self) -> None:
        """From here on, `report` can finish the folder."""
        self.record.has_predictions = True
        self._save_record()

    def complete(self) -> None:
        """Call it once every file is written. What only an earlier run wrote is deleted."""
        stale = self._earlier - {*self.record.written, *_KEPT, RECORD_FILE}
        for name in stale:
            # One that is open elsewhere stays on record, so that the next run removes it.
            if remove_if_possible(self.path / name):
                self._earlier.remove(name)
        self.record.has_predictions = None
        self.record.complete = True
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


def is_left_from_earlier_run(path: Path) -> bool:
    """Whether a later run wrote into this file's folder, and kept the file."""
    try:
        stored = json.loads((path.parent / RECORD_FILE).read_text(encoding="utf-8"))
        return path.name in stored["earlier"]
    except (OSError, ValueError, KeyError, TypeError):
        return False


def _require_writable(folder: Path) -> None:
    """Tried with a real file, since Windows' permissions cannot be told otherwise."""
    existing = next(part for part in (folder, *folder.absolute().parents) if part.exists())
    if existing.is_file():
        raise InputError(f"--out: {existing} is a file. Name a folder.")
    probe = existing / f".{uuid.uuid4().hex[:12]}.part"
    try:
        probe.write_bytes(b"\0")
    except OSError as error:
        raise InputError(
            f"The results cannot be written to {existing.absolute()} ({error.strerror}). "
            "Name another folder with --out."
        ) from None
    finally:
        if probe.exists():
            remove_if_possible(probe)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """A command that writes nothing leaves neither the lock nor a new folder behind."""
    new_folders = [part for part in (path, *path.parents) if not part.exists()]
    path.mkdir(parents=True, exist_ok=True)
    lock = FileLock(path / _LOCK_FILE, timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(
            f"Another command is writing into {path}. Wait for it, or name another --out."
        ) from None
    try:
        yield
    finally:
        lock.release()
        remove_if_possible(path / _LOCK_FILE)
        for folder in new_folders:
            with suppress(OSError):
                folder.rmdir()


def _create_numbered_folder(name: str) -> Path:
    _USUAL_PARENT.mkdir(exist_ok=True)
    path = _USUAL_PARENT / name
    number = 1
    while True:
        try:
            path.mkdir()
        except FileExistsError:
            number += 1
            path = _USUAL_PARENT / f"{name}-{number}"
        else:
            return path


def _written_before(path: Path, kind: FolderKind) -> set[str]:
    """The files of an earlier run in this folder."""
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
