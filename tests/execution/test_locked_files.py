"""Files that another program holds, as a virus scanner does on Windows."""

import errno
import json
from collections import Counter
from pathlib import Path

import pytest

import benchmark
from benchmark import InputError, storage
from tests.helpers import cached_fits, config_of, quick_run


@pytest.fixture
def lock(monkeypatch):
    """Locks the files that a rule picks. The rule gets a path, and how often it was tried."""
    monkeypatch.setattr(storage, "_PAUSES", [0] * len(storage._PAUSES))
    replace = Path.replace
    unlink = Path.unlink
    tries = Counter()

    def lock_by(rule):
        def refuse_if_locked(path):
            tries[path] += 1
            if rule(path, tries[path]):
                raise PermissionError(13, "The file is being used by another process", str(path))

        def locked_replace(path, target):
            refuse_if_locked(path)
            refuse_if_locked(target)
            return replace(path, target)

        def locked_unlink(path, missing_ok=False):
            if path.exists():
                refuse_if_locked(path)
            unlink(path, missing_ok)

        monkeypatch.setattr(Path, "replace", locked_replace)
        monkeypatch.setattr(Path, "unlink", locked_unlink)

    return lock_by


@pytest.mark.report
def test_a_run_outlasts_a_brief_lock_on_every_file(lock, panel):
    lock(lambda path, tries: tries <= 2)
    result = quick_run(panel.head(400), ["logit"], save="logit")
    assert (result.folder / "report.html").is_file()
    assert result.saved_model.is_file()
    assert cached_fits()
    assert not list(Path().rglob("*.part*"))


def test_a_cache_that_stays_locked_is_only_a_warning(lock, panel, capsys):
    lock(lambda path, tries: "cache" in path.parts)
    result = benchmark.run(config_of(["logit"]), panel.head(400), jobs=1)
    assert list(result.leaderboard["model"]) == ["logit"]
    assert "(a file in it is locked)" in " ".join(capsys.readouterr().out.split())


def test_a_file_that_stays_locked_keeps_its_content_and_is_named(lock):
    Path("scores.xlsx").write_text("old")
    lock(lambda path, tries: True)
    with pytest.raises(benchmark.InputError, match=r"scores\.xlsx cannot be replaced"):
        storage.write_whole(Path("scores.xlsx"), "new")
    assert Path("scores.xlsx").read_text() == "old"


@pytest.mark.report
def test_an_outdated_file_that_is_locked_is_left_for_the_next_run(lock, panel):
    quick_run(panel.head(400), ["bex"], out="out")
    lock(lambda path, tries: path.parts[-2:] == ("bex", "roc.png"))
    quick_run(panel.head(400), ["zmijewski"], out="out")
    assert json.loads(Path("out/run.json").read_text("utf-8"))["earlier"] == ["figures/bex/roc.png"]


@pytest.mark.parametrize("out", [None, "deep/results"])
def test_a_read_only_folder_is_noticed_before_any_fit(panel, monkeypatch, out):
    def refuse(path, content):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(Path, "write_bytes", refuse)
    monkeypatch.setattr("benchmark.execution.runner.Runner.run", None)
    with pytest.raises(InputError, match=r"cannot be written.*Read-only.*--out"):
        quick_run(panel, ["logit"], out=out)
