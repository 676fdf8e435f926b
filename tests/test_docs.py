"""The commands, configs and code in the docs are run as they stand."""

import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmark.commands.comparison import Comparison
from benchmark.commands.study import Study
from benchmark.config.loading import load_configs
from benchmark.config.reference import reference_page
from benchmark.config.yaml_text import read_yaml
from benchmark.datasets.synthetic import synthetic_panel
from benchmark.evaluation.entries import parse_models
from benchmark.evaluation.splits import make_splits
from benchmark.scores.markdown import catalogue_page
from tests.helpers import PANEL, ROOT, cli, config_of
from tests.messy import write_messy_workbook

PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/*.md")),
    *sorted(ROOT.glob("experiments/**/README.md")),
]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def pages_with(language):
    found = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize(
        "page_file", found, ids=lambda page: page.relative_to(ROOT).as_posix()
    )


@pytest.mark.parametrize(
    ("name", "generate"), [("config.md", reference_page), ("scores.md", catalogue_page)]
)
def test_generated_pages_are_current(name, generate):
    assert (ROOT / "docs" / name).read_text("utf-8") == generate(), "run `make docs`"


@pages_with("sh")
def test_commands(page_file, tmp_path_factory, monkeypatch):
    # Several pages make the same run, so they share its fits.
    monkeypatch.setenv("INSOLBENCH_CACHE", str(tmp_path_factory.getbasetemp() / "docs-cache"))
    if page_file.name == "README.md":
        # It speaks of the reader's own file. Every other page must bring its files.
        write_messy_workbook(synthetic_panel(1300), "firms.xlsx")
    shutil.copytree(ROOT / "configs", "configs")
    for line in (line for block in blocks(page_file, "sh") for line in block.splitlines()):
        program, *arguments = shlex.split(line, comments=True)
        done = cli(*arguments)
        assert (program, done.returncode) == ("insolbench", 0), line + done.stderr


@pages_with("python")
def test_python_examples(page_file, panel):
    panel.to_csv("firms.csv", index=False)
    done = subprocess.run(
        [sys.executable, "-c", "\n".join(blocks(page_file, "python"))],
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0 and done.stdout, done.stderr


@pages_with("yaml")
def test_config_examples(page_file, panel):

    for block in blocks(page_file, "yaml"):
        Path("example.yaml").write_text(block, encoding="utf-8")
        assert parse_models(load_configs("example.yaml")[0].models)
        # Examples that name no columns of their own are taken as far as their fits.
        if not (given := read_yaml(Path("example.yaml"))).keys() & {"data", "features"}:
            study = Study.prepare(load_configs(config_of(["logit"], PANEL) | given)[0], panel)
            assert (
                Comparison(study, make_splits(study.firms, study.config.validation)).tasks
                and not study.plan.skipped
            )


def test_every_shipped_config_is_valid():
    for config in [*ROOT.glob("configs/*.yaml"), *ROOT.glob("experiments/*/*.yaml")]:
        assert all(parse_models(case.models) for case in load_configs(config))


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            file = page.parent / target if target else page
            assert file.exists(), f"{page}: {target}"
            headings = (
                re.findall(r"^#+ (.*)", file.read_text("utf-8"), re.MULTILINE) if anchor else [""]
            )
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ], anchor
