"""What a ready data set provides, and how its file is found."""

import hashlib
import logging
import os
import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmark.data.table import Table
from benchmark.errors import InputError
from benchmark.storage import cache_folder, write_whole


@dataclass(frozen=True)
class About:
    credit: str = ""
    # To be said wherever a figure from this data is quoted.
    caveat: str = ""
    # The same in a few words, for the corner of each figure.
    stamp: str = ""
    synthetic: bool = False
    # Why no published formula applies, if none does.
    no_scores: str = ""
    # Years between a statement and its outcome that the label already holds.
    built_in_horizon: int = 0


@dataclass
class Dataset:
    table: Table
    about: About
    # The `data` keys that the data set fills in.
    settings: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Download:
    folder: str
    url: str
    sha256: str

    def fetch(self, names: list[str], file_sha256: str | None = None) -> tuple[Path, list[str]]:
        """A local copy under any of `names`, else the downloaded file; and a note if it is not the published one."""
        local = os.environ.get("INSOLBENCH_DATA")
        for name in names if local else ():
            if (path := Path(str(local)) / self.folder / name).is_file():
                found = _sha256(path)
                note = f"{path.name} is a local copy that is not verified as the published file (sha256 {found})."
                return path, [] if found == file_sha256 else [note]
        folder = cache_folder() / "data" / self.folder
        path = folder / names[0]
        if file_sha256 and path.is_file() and _sha256(path) == file_sha256:
            return path, []
        packed = self.url.endswith(".zip")
        downloaded = self._download(folder, "download.zip" if packed else names[0], names[0], local)
        if packed:
            with zipfile.ZipFile(downloaded) as archive:
                member = next((m for m in archive.namelist() if Path(m).name == names[0]), None)
                if member is None:
                    raise InputError(
                        f"{self.url} holds no {names[0]}. {self._by_hand(names[0], local)}"
                    )
                write_whole(path, archive.read(member))
        return path, []

    def _download(self, folder: Path, saved_as: str, name: str, local: str | None) -> Path:
        import pooch

        pooch.get_logger().setLevel(logging.WARNING)
        try:
            downloader = pooch.HTTPDownloader(timeout=30)
            return Path(
                pooch.retrieve(
                    self.url, f"sha256:{self.sha256}", saved_as, folder, downloader=downloader
                )
            )
        except (OSError, ValueError) as error:
            why = (
                "its checksum is wrong" if "SHA256" in str(error) else "it could not be downloaded"
            )
            raise InputError(
                f"{name} is not here, and {why}. {self._by_hand(name, local)}"
            ) from None

    def _by_hand(self, name: str, local: str | None) -> str:
        place = Path(local or "FOLDER") / self.folder / name
        setting = (
            "" if local else ", and set the environment variable INSOLBENCH_DATA to that FOLDER"
        )
        return f"Get {self.url}, {'unpack it, ' if self.url.endswith('.zip') else ''}put {name} at {place}{setting}."


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
