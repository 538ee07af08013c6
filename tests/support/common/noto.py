"""The Noto fonts as Debian installs them. Without one a test skips, except in CI."""

import os
from pathlib import Path

import pytest


def noto(name):
    path = Path("/usr/share/fonts") / name
    if not path.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{path.name} is not installed")
    return path
