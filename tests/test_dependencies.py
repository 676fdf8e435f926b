"""pyproject.toml, floors.txt and constraints.txt agree with the imports and with each other."""

import ast
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
OPTIONAL = EXTRAS["cluster"] + EXTRAS["boosting"]
FOR_USERS = [Requirement(text) for text in PROJECT["dependencies"] + OPTIONAL]
FOR_TESTS = FOR_USERS + [Requirement(text) for text in EXTRAS["test"]]
# Where a package is not imported under its own name.
IMPORTED_AS = {
    "odfpy": "odf",
    "python-docx": "docx",
    "pyyaml": "yaml",
    "scikit-learn": "sklearn",
    "xgboost-cpu": "xgboost",
}
# Our own folders, and the stubs that only mypy imports.
NEVER_INSTALLED = {"benchmark", "experiments", "tests", "_typeshed"}
MACHINES = [
    {"sys_platform": "win32", "platform_machine": "AMD64"},
    {"sys_platform": "darwin", "platform_machine": "arm64"},
    {"sys_platform": "darwin", "platform_machine": "x86_64"},
    {"sys_platform": "linux", "platform_machine": "x86_64"},
]


def listed_in(file_name):
    lines = (ROOT / file_name).read_text("utf-8").splitlines()
    return [Requirement(line) for line in lines if line and not line.startswith("#")]


def version_of(requirement):
    (specifier,) = requirement.specifier
    return specifier.version


def modules_of(requirements):
    names = [canonicalize_name(requirement.name) for requirement in requirements]
    return {IMPORTED_AS.get(name, name.replace("-", "_")) for name in names}


def imported_in(folder):
    modules = set()
    for file in (ROOT / folder).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                modules.add(node.module)
    packages = {module.partition(".")[0] for module in modules}
    return packages - sys.stdlib_module_names - NEVER_INSTALLED


def applying(requirements, machine):
    return [each for each in requirements if not each.marker or each.marker.evaluate(machine)]


def test_the_package_declares_what_it_imports_and_no_more():
    assert imported_in("benchmark") == modules_of(FOR_USERS)


def test_the_tests_declare_what_they_import():
    assert imported_in("tests") - modules_of(FOR_TESTS) == set()


def test_the_dev_extra_holds_the_test_extra():
    assert set(EXTRAS["test"]) <= set(EXTRAS["dev"])


def test_the_floors_file_holds_each_floor():
    declared = {each.name: version_of(each) for each in FOR_USERS}
    tested = {each.name: version_of(each) for each in listed_in("floors.txt")}
    # floors.txt says why.
    del declared["torch"], tested["torch"]
    assert tested == declared


@pytest.mark.parametrize("python", ["3.11", "3.14", "3.15"])
@pytest.mark.parametrize("machine", MACHINES, ids=lambda machine: "-".join(machine.values()))
def test_each_machine_gets_one_allowed_version_of_each_library(machine, python):
    machine = machine | {"python_version": python}
    pins = applying(listed_in("constraints.txt"), machine)
    pinned = {canonicalize_name(pin.name): version_of(pin) for pin in pins}
    assert len(pinned) == len(pins)

    needed = applying(FOR_USERS, machine)
    assert sum(each.name.startswith("xgboost") for each in needed) == 1
    for requirement in needed:
        if (requirement.name, python) != ("torch", "3.15"):
            assert pinned[requirement.name] in requirement.specifier
