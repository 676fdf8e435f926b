"""MkDocs hooks that give the site the same folders as the repository.

MkDocs alone takes only what is under docs/. With the README and the studies in their own places,
one relative link works both in the repository and in the site.
"""

from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parents[1]
# The pages, and the files that they may link to.
PUBLISHED = (
    "README.md",
    "CONTRIBUTING.md",
    "CITATION.cff",
    "LICENSE",
    "configs/*.yaml",
    "docs/*.*",
    "experiments/*.*",
    "experiments/*/*.*",
    "experiments/*/results/*.*",
)


def on_config(config: MkDocsConfig) -> None:
    """Add every study to the menu."""
    studies = ["experiments/README.md", *_paths_matching("experiments/*/README.md")]
    config.nav.append({"Studies": studies})


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Keep the theme's files, and put the published ones in place of those under docs/."""
    site_files = [file for file in files if file.src_dir != config.docs_dir]
    for pattern in PUBLISHED:
        for path in _paths_matching(pattern):
            site_files.append(File(path, str(ROOT), config.site_dir, config.use_directory_urls))
    return Files(site_files)


def _paths_matching(pattern: str) -> list[str]:
    paths = []
    for path in sorted(ROOT.glob(pattern)):
        if path.is_file() and path.suffix != ".pyc":
            paths.append(path.relative_to(ROOT).as_posix())
    return paths
