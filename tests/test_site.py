"""The manual builds as a site, with no broken link and nothing from another server."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers import ROOT

LOADED_BY_A_PAGE = re.compile(r'<(?:script|link|img|iframe)\b[^>]*?(?:src|href)="([^"]*)"')
LOADED_BY_A_STYLE = re.compile(r"""(?:url\(|@import\s+)["']?([^"')]*)""")


@pytest.fixture(scope="module")
def site(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "mkdocs", "build", "--site-dir", str(folder)]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return folder


def test_it_holds_the_readme_and_the_studies(site: Path) -> None:
    assert 'id="insolbench"' in (site / "index.html").read_text("utf-8")
    assert (site / "experiments/ladder/index.html").is_file()
    assert (site / "experiments/ladder/results/ladder.svg").is_file()


def test_it_loads_nothing_from_outside(site: Path) -> None:
    addresses = []
    for page in site.rglob("*.html"):
        addresses += LOADED_BY_A_PAGE.findall(page.read_text("utf-8"))
    for style in site.rglob("*.css"):
        addresses += LOADED_BY_A_STYLE.findall(style.read_text("utf-8"))
    assert addresses
    assert [address for address in addresses if address.startswith(("http", "//"))] == []
