"""Check that constraints.txt can be installed on each system, and print the table for the docs.

uv works out each install from the packages' metadata, and installs nothing. Only ready-made
builds count, since users have no compiler. This needs the network.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
# Each system with uv's name for it.
SYSTEMS = {
    "Windows, x86-64": "x86_64-pc-windows-msvc",
    "macOS 14, Apple silicon": "aarch64-apple-darwin",
    "macOS 14, Intel": "x86_64-apple-darwin",
    "Linux (glibc 2.28), x86-64": "x86_64-manylinux_2_28",
    "Linux (glibc 2.28), ARM": "aarch64-manylinux_2_28",
}
FAILED = "no"


def resolve(system: str, python: str) -> str:
    """One cell of the table. The reason for a failure goes to the error stream."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet"]
    command += ["--extra", "cluster", "--constraints", "constraints.txt", "--only-binary", ":all:"]
    command += ["--python-platform", SYSTEMS[system], "--python-version", python]
    command += ["--no-header", "--python", sys.executable]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        print(f"{system}, Python {python}: {done.stderr}", file=sys.stderr)
        return FAILED
    if any(line.startswith("torch==") for line in done.stdout.splitlines()):
        return "yes"
    return "without torch"


def table_row(cells: list[str]) -> str:
    return f"| {' | '.join(cells)} |"


def main() -> None:
    lines = [table_row(["Python", *PYTHONS]), "|---" * (1 + len(PYTHONS)) + "|"]
    any_failed = False
    for system in SYSTEMS:
        cells = [resolve(system, python) for python in PYTHONS]
        lines.append(table_row([system, *cells]))
        any_failed |= FAILED in cells

    table = "\n".join(lines)
    print(table)
    if any_failed:
        sys.exit("Some installs cannot be made. Give their versions markers in constraints.txt.")
    if table not in (ROOT / "docs" / "install.md").read_text("utf-8"):
        sys.exit("docs/install.md has another table. Put this one in its place.")


if __name__ == "__main__":
    main()
