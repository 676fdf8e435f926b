"""The working folder: the only place where the page reads the user's files, or writes any."""

import filecmp
import itertools
import os
import re
import shutil
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from benchmark.errors import InputError
from benchmark.reading.files.formats import readable_suffixes
from benchmark.storage import replacing

CONFIG_SUFFIXES = (".yaml", ".yml")
# As any system writes them, so that a config is judged alike everywhere.
_VARIABLE = re.compile(r"^~|\$[\w{]|%\w+%")
# On Windows these name a device in any folder, and with any suffix.
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\..*)?", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x1f]")
_NOT_IN_NEW_NAMES = re.compile(r'[<>"|?*$%]')
_LONGEST_NAME = 150


class OutsideFolder(InputError):
    """A path that does not stay in the working folder."""

    def __init__(self, given: object) -> None:
        super().__init__(
            f"{given} is not a plain path inside the working folder, and this page uses no other. "
            "Copy the file into the folder and name it there, or use the command line."
        )


@dataclass(frozen=True)
class WorkingFolder:
    """The folder that the app was started in."""

    # Absolute, and without links.
    root: Path

    def file(self, name: str) -> Path:
        """A path that the page names: relative, with `/` between its parts."""
        parts = name.split("/")
        if "\\" in name or not all(map(_is_plain_name, parts)):
            raise OutsideFolder(repr(name))
        return self.require_inside(self.root.joinpath(*parts))

    def path_in_config(self, written: str, config_folder: Path) -> Path:
        """Judged by its text first, since only asking for a network path would connect to it."""
        text = written.replace("\\", "/")
        is_foreign_drive = PureWindowsPath(text).drive and not Path(text).is_absolute()
        if is_foreign_drive or _VARIABLE.search(text) or os.path.expandvars(text) != text:
            raise OutsideFolder(written)
        path = Path(os.path.normpath(config_folder / text))
        if not path.is_relative_to(self.root):
            raise OutsideFolder(written)
        if not all(map(_is_plain_name, path.relative_to(self.root).parts)):
            raise OutsideFolder(written)
        return self.require_inside(path)

    def require_inside(self, path: Path) -> Path:
        """Refuse a path that a link leads out of the folder."""
        if not Path(os.path.realpath(path)).is_relative_to(self.root):
            raise OutsideFolder(path)
        return path

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def configs(self) -> list[str]:
        return self._names_ending_in(CONFIG_SUFFIXES)

    def tables(self) -> list[str]:
        return self._names_ending_in(readable_suffixes())

    def unused_path(self, name: str) -> Path:
        """This name, or the first of `name-2`, `name-3` and so on that nothing has."""
        return next(path for path in self._numbered(name) if not os.path.lexists(path))

    def keep(self, upload: Path) -> Path:
        """Copy a file in. If its name is taken by another content, it gets a number."""
        for path in self._numbered(upload.name):
            if not os.path.lexists(path):
                break
            if not path.is_symlink() and filecmp.cmp(path, upload, shallow=False):
                return path
        with replacing(path) as scratch:
            shutil.copyfile(upload, scratch)
        return path

    def _numbered(self, name: str) -> Iterator[Path]:
        first = self.root / name
        yield first
        for number in itertools.count(2):
            yield first.with_stem(f"{first.stem}-{number}")

    def _names_ending_in(self, suffixes: Collection[str]) -> list[str]:
        names = []
        for path in self.root.iterdir():
            # ~$ marks Excel's lock files.
            is_hidden = path.name.startswith((".", "~$"))
            if is_hidden or path.suffix.lower() not in suffixes or not path.is_file():
                continue
            if path.resolve().is_relative_to(self.root):
                names.append(path.name)
        return sorted(names, key=str.casefold)


def upload_name(given: str) -> str:
    """A browser's name for a file, without the signs that a config would read as more."""
    if "/" in given or "\\" in given or not _is_plain_name(given):
        raise OutsideFolder(repr(given))
    name = _NOT_IN_NEW_NAMES.sub("_", given).lstrip(".~ ")
    if len(name.encode()) > _LONGEST_NAME or not _is_plain_name(name):
        raise InputError(f"{given!r} cannot be a file's name here. Give it a short, plain name.")
    return name


def _is_plain_name(name: str) -> bool:
    """Windows drops dots and spaces at the end of a name, and reads a colon as a drive."""
    if not name or name.endswith((".", " ")) or ":" in name:
        return False
    return not (_CONTROL.search(name) or _DEVICE.fullmatch(name))
