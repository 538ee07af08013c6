"""Each library that the source imports is declared, so that none is there only because another brings it along."""

import ast
import re
import sys
import tomllib
from importlib.metadata import files
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def declared_libraries():
    """The names at the top of what each dependency installs."""
    names = [re.match(r"[\w.-]+", requirement)[0] for requirement in PROJECT["dependencies"]]
    return {file.parts[0].partition(".")[0] for name in names for file in files(name)}


def imported_libraries():
    modules = set()
    for path in (ROOT / "fabricate").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                modules.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level == 0:
                modules.add(node.module)
    return {module.partition(".")[0] for module in modules} - sys.stdlib_module_names - {"fabricate"}


def test_every_imported_library_is_declared():
    assert imported_libraries() - declared_libraries() == set()


@pytest.mark.parametrize(
    ("system", "machine", "left_out"),
    [
        ("win32", "ARM64", {"uharfbuzz"}),
        ("win32", "AMD64", set()),
        ("darwin", "arm64", set()),
        ("linux", "aarch64", set()),
        ("linux", "x86_64", set()),
    ],
)
def test_only_what_has_no_wheel_is_left_out(system, machine, left_out):
    computer = {"sys_platform": system, "platform_machine": machine}
    requirements = map(Requirement, PROJECT["dependencies"])
    assert {each.name for each in requirements if each.marker and not each.marker.evaluate(computer)} == left_out
