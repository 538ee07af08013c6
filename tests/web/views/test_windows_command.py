"""On Windows, the one command that the page shows gives the page's settings in cmd.exe and in PowerShell."""

import os
import sys
from unittest.mock import patch

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from windows_shells import SHELLS, through_cmd

from fabricate.cli import usage
from fabricate.cli.actions import build as build_action
from fabricate.cli.commands import app
from fabricate.project import shells
from fabricate.project.loading import load
from fabricate.web.views.command_line import command

AWKWARD = " ,&|<>^%$`()\"'“”„‘’\\\n\t!#@;*?~[]{}=:-.aun2é山\u00a0\u2028\U000e0001"
texts = st.text(st.sampled_from(AWKWARD) | st.characters(codec="utf-8"), max_size=8)


def windows_command(values):
    with patch.object(shells, "is_windows", return_value=True):
        return command("classroom", values)


def given_by(words):
    """The settings that the command line takes from these words, as they were typed."""
    with patch.object(build_action, "build") as build:
        app(words[1:], standalone_mode=False)
    return build.call_args.args[2]


def test_ordinary_values_only_get_double_quotes():
    values = {"surface.width": "12 cm", "products": "paper,viewer", "paper.page": "A3", "title": "Zoë's R&D (5b)"}
    expected = """--only "paper,viewer" --set "title=Zoë's R&D (5b)" --width "12 cm" --page A3"""
    assert sorted(windows_command(values).split(" --")[1:]) == sorted(f" {expected}".split(" --")[1:])


@settings(max_examples=200, deadline=None)
@given(title=texts, file=texts, width=texts)
@example(title="100% of %PATH%", file="C:\\my tiles\\", width='1 1/2"')
@example(title="'quoted'", file="-tiles.csv", width="")
@example(title="R&D", file="a^b.svg", width="1|2")
@example(title="[1]", file="\\u0022$", width="--")
def test_any_values_come_through_every_shell(title, file, width):
    values = {"title": title, "tiling.file": file, "surface.width": width}
    line = windows_command(values)
    words, *others = (shell(line) for shell in SHELLS)
    assert all(other == words for other in others)
    arrived = given_by(words)
    assert arrived["title"].strip() == title.strip()
    assert arrived == values | {"title": arrived["title"]}


def test_escaped_and_empty_values_load_as_on_the_page():
    values = {"title": '"A" costs $5\nor 10%', "surface.width": '4 1/2"', "surface.eye": "", "paper.tab": '1/4"'}
    assert load("classroom", given_by(through_cmd(windows_command(values)))) == load("classroom", values)


@pytest.mark.parametrize("value", ["C:\\my", 'a" #', "end\\", "two\nlines"])
def test_a_bad_escape_is_refused(run, value):
    code, _, error = run("build", "--set", f"title:={value}")
    assert code == 2 and "after := cannot be read" in error


def test_the_home_folder_is_found_but_a_title_is_left_alone(monkeypatch):
    monkeypatch.setattr(usage, "is_windows", lambda: True)
    title = "title=~/* $PATH %PATH%"
    monkeypatch.setattr(sys, "argv", ["fabricate", "build", "-o", "~/model", "--set", title])
    handed_over = []
    usage.run(lambda arguments, **_: handed_over.extend(arguments))  # the parser expands only what it fetches itself
    assert handed_over == ["build", "-o", os.path.expanduser("~") + "/model", "--set", title]  # noqa: PTH111


@pytest.mark.parametrize(("windows", "quoted"), [(True, '"my model.toml"'), (False, "'my model.toml'")])
def test_init_prints_a_command_that_can_be_pasted(run, monkeypatch, windows, quoted):
    monkeypatch.setattr(shells, "is_windows", lambda: windows)
    assert run("init", "-o", "my model.toml")[1].endswith(f"run: fabricate build {quoted}\n")
