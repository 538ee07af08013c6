"""The ZIP and the Wine prefix are made once for all of pytest's workers, which take turns with them."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock
from wine import Wine

RECIPE = Path(__file__).parents[2] / "windows/make_zip.py"


@pytest.fixture(scope="session")
def shared(tmp_path_factory):
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "windows"
    folder.mkdir(exist_ok=True)
    return folder


@pytest.fixture(scope="session")
def archive(shared, program):
    program("micromamba")
    with FileLock(shared / "zip.lock"):
        if not (shared / "built").exists():
            subprocess.run([sys.executable, RECIPE, shared], check=True)
            (shared / "built").touch()
    (path,) = shared.glob("*.zip")
    return path


@pytest.fixture
def wine(request, shared, program):
    if platform.machine() != "x86_64":
        pytest.skip("Wine runs the ZIP only on an x86-64 processor")
    program("wine")
    program("ld")
    archive = request.getfixturevalue("archive")
    with FileLock(shared / "wine.lock"):
        wine = Wine(shared)
        try:
            if not (shared / "set up").exists():
                wine.set_up(archive)
                (shared / "set up").touch()
            wine.opened.unlink(missing_ok=True)
            shutil.rmtree(wine.temporary, ignore_errors=True)
            wine.temporary.mkdir()
            yield wine
        finally:
            wine.end()
