import gc
import os
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, settings
from hypothesis.internal.conjecture import providers
from pictures import wanted_colour
from PIL import Image
from playwright.sync_api import sync_playwright

import fabricate
from fabricate import cli

LISTED = Path(__file__).with_name("slow.txt").read_text("utf-8").splitlines()
SLOW = tuple(line for line in LISTED if line.startswith("tests/"))

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    phases=[Phase.explicit, Phase.generate],  # shrinking a failed build takes minutes
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")
# Hypothesis also draws numbers that it finds in whichever of our modules are loaded, so the same seed would give other
# cases in another order of tests. It has no public switch for that.
providers._get_local_constants = lambda: providers._local_constants


def pytest_itemcollected(item):
    if item.nodeid.startswith(SLOW):
        item.add_marker("slow")


def pytest_collection_finish():
    """A build makes many small objects. Spare the garbage collector from walking every loaded library for them."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session")
def make(tmp_path_factory):
    """Build into a new folder. Settings are keywords, with __ for the dot."""

    def build(source="paper-model", **keywords):
        chosen = {key.replace("__", "."): value for key, value in keywords.items()}
        return fabricate.build(source, tmp_path_factory.mktemp("build"), settings=chosen)

    return build


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """Run the command line in a new folder. Gives the exit code, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["fabricate", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return (stop.value.code or 0, *capsys.readouterr())

    return command


@pytest.fixture(scope="session")
def program():
    """The path of an outside program. Without it a test skips, except in CI."""

    def find(*names):
        path = next(filter(None, map(shutil.which, names)), None)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
        return path

    return find


@pytest.fixture(scope="module")
def browser(program):
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--enable-unsafe-swiftshader"])
        yield chromium
        chromium.close()


@pytest.fixture
def picture(tmp_path):
    """Stored on its side, with the tag that says so."""
    v, u = (np.mgrid[:400, :400] + 0.5) / 400
    tags = Image.Exif()
    tags[0x0112] = 6
    Image.fromarray(np.uint8(wanted_colour(u, v))).rotate(90).save(tmp_path / "p.jpg", exif=tags, quality=97)
    return tmp_path / "p.jpg"
