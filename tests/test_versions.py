"""What the version of the code follows, and what it ignores."""

import sys
from importlib import metadata

import pytest

from benchmark import versions


@pytest.fixture
def package(tmp_path, monkeypatch):
    """An empty folder in place of our own."""
    monkeypatch.setattr(versions, "__file__", str(tmp_path / "versions.py"))
    monkeypatch.setattr(versions, "source_version", versions.source_version.__wrapped__)
    return tmp_path


def code_version_with(monkeypatch, **libraries):
    monkeypatch.setattr(versions, "library_versions", lambda: libraries)
    return versions.code_version()


def test_the_code_version_follows_data_files(package):
    (package / "ratios.yaml").write_text("ratio: a / b")
    before = versions.code_version()
    (package / "ratios.yaml").write_text("ratio: b / a")
    assert versions.code_version() != before


def test_the_code_version_follows_the_names_of_files(package):
    (package / "orbis.yaml").write_text("ratio: a / b")
    before = versions.code_version()
    (package / "orbis.yaml").rename(package / "fina.yaml")
    assert versions.code_version() != before


def test_the_code_version_ignores_windows_line_endings(package):
    (package / "fit.py").write_bytes(b"a = 1\nb = 2\n")
    on_linux = versions.code_version()
    (package / "fit.py").write_bytes(b"a = 1\r\nb = 2\r\n")
    assert versions.code_version() == on_linux


def test_the_code_version_follows_a_release_but_not_its_build(monkeypatch):
    on_windows = code_version_with(monkeypatch, torch="2.13.0")
    assert code_version_with(monkeypatch, torch="2.13.0+cpu") == on_windows
    assert code_version_with(monkeypatch, torch="2.12.1") != on_windows


def test_statsmodels_is_among_the_libraries():
    assert versions.library_versions()["statsmodels"] == metadata.version("statsmodels")


def test_the_version_of_xgboost_is_the_one_that_it_reports():
    import xgboost

    assert versions.library_versions()["xgboost"] == xgboost.__version__


def test_of_two_xgboosts_the_one_that_wrote_the_folder_is_recorded(tmp_path, monkeypatch):
    for name, version in [("xgboost", "2.1.4"), ("xgboost_cpu", "3.9.9")]:
        listing = tmp_path / f"{name}-{version}.dist-info"
        listing.mkdir()
        (listing / "METADATA").write_text(f"Name: {name}\nVersion: {version}\n")
    (tmp_path / "xgboost").mkdir()
    (tmp_path / "xgboost" / "__init__.py").touch()
    (tmp_path / "xgboost" / "VERSION").write_text("3.9.9\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "xgboost", raising=False)

    assert metadata.version("xgboost") == "2.1.4"
    assert versions.library_versions.__wrapped__()["xgboost"] == "3.9.9"
