"""A results folder. It replaces what an earlier run of the same kind wrote there, and nothing else."""

import itertools
import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from benchmark.errors import InputError
from benchmark.storage import ABOUT_FILE, RESULTS_FORMAT, file_name, require_format, write_whole

_CHECKED_EARLY = (
    ABOUT_FILE,
    "config.yaml",
    "report.html",
    "leaderboard.csv",
    "predictions.parquet",
)
# Costly to make again, so a later run that does not write one leaves it be.
_KEPT = ("model.insolbench", "data.parquet")


class ResultsFolder:
    def __init__(self, out: str | os.PathLike[str] | None, name: str, kind: str) -> None:
        self._path = None if out is None else Path(out)
        self._name, self._kind = file_name(name), kind
        self.about: dict[str, Any] = {}
        self._earlier: set[str] = set()
        if self._path:
            self._earlier = self._written_before(self._path)
            self._refuse_others(_CHECKED_EARLY)

    @property
    def path(self) -> Path:
        """Without --out, a new numbered folder, made only once there is something to put in it."""
        for number in itertools.count(1) if self._path is None else ():
            path = Path("results") / (self._name if number == 1 else f"{self._name}-{number}")
            path.parent.mkdir(exist_ok=True)
            try:
                path.mkdir()
            except FileExistsError:
                continue
            self._path = path
            break
        assert self._path is not None
        return self._path

    def begin(self, about: Mapping[str, Any]) -> None:
        self.about = {"format": RESULTS_FORMAT, "kind": self._kind, **about, "written": []}
        self._save(complete=False)

    def reopen(self, about: Mapping[str, Any]) -> None:
        self.about = dict(about)

    def claim(self, *names: str) -> None:
        """Record files as ours before they are written, so that a killed run can still replace them."""
        self._refuse_others(names)
        self.about["written"] = list(dict.fromkeys([*self.about["written"], *names]))
        self._save(self.about["complete"])

    def write(self, files: Mapping[str, bytes]) -> None:
        self.claim(*files)
        for name, content in files.items():
            write_whole(self.path / name, content)

    def complete(self) -> None:
        self._save(complete=True)

    def remove_stale(self) -> None:
        stale = self._earlier - {*self.about["written"], *_KEPT, ABOUT_FILE}
        for name in stale:
            (self.path / name).unlink(missing_ok=True)
        self._earlier -= stale
        self._save(self.about["complete"])

    def _save(self, complete: bool) -> None:
        self.about |= {
            "complete": complete,
            "earlier": sorted(self._earlier - {*self.about["written"], ABOUT_FILE}),
        }
        write_whole(
            self.path / ABOUT_FILE,
            json.dumps(self.about, indent=1, ensure_ascii=False, default=str),
        )

    def _written_before(self, path: Path) -> set[str]:
        if blocked := next((part for part in (path, *path.parents) if part.is_file()), None):
            raise InputError(f"--out: {blocked} is a file. Name a folder.")
        try:
            about = json.loads((path / ABOUT_FILE).read_text(encoding="utf-8"))
            names, kind = [*about["written"], *about["earlier"], ABOUT_FILE], about["kind"]
        except (OSError, ValueError, KeyError, TypeError):
            return set()
        require_format(about.get("format"), RESULTS_FORMAT, path / ABOUT_FILE)
        if kind != self._kind:
            raise InputError(
                f"--out: {path} holds another kind of result ({kind}). Name another folder."
            )
        return {name for name in names if is_inside(path, name)}

    def _refuse_others(self, names: Iterable[str]) -> None:
        ours = {*self._earlier, *self.about.get("written", ())}
        for name in names:
            if not is_inside(self.path, name):
                raise InputError(
                    f"{self.path / ABOUT_FILE} names {name}, outside its folder. Run its config.yaml again."
                )
            if name not in ours and (self.path / name).exists():
                raise InputError(
                    f"--out: {self.path / name} is not from an earlier run, so it stays. Name another folder."
                )


def is_inside(folder: Path, name: str) -> bool:
    """Results folders are passed around, so the names in them are not trusted."""
    return (folder / name).resolve().is_relative_to(folder.resolve())
