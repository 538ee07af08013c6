"""A new style is one file, one row and its name in the settings. Here one is added to a copy of the package."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import get_args

import pytest
from meshes import load

import fabricate
from fabricate.project.settings import FormatName

FILE = """
from ..solid.bed import bed_axes
from ..solid.body import PrintBody

def toy_body(surface, options, split):
    return PrintBody(surface, bed_axes(surface.slope), 17.0)
"""
ROW = """
from .toy import toy_body
STYLES["toy"] = PrintStyle(toy_body, {"print.caption": "a toy is plain"}, "It is thin.", "It leans.")
"""


def test_a_style_is_added_by_one_row(tmp_path):
    package = shutil.copytree(Path(fabricate.__file__).parent, tmp_path / "fabricate")
    shutil.copytree(Path(fabricate.__file__).parents[1] / "templates", tmp_path / "templates")
    styles, settings = package / "products/prints/styles", package / "project/settings.py"
    (styles / "toy.py").write_text(FILE)
    with (styles / "table.py").open("a") as table:
        table.write(ROW)
    settings.write_text(settings.read_text("utf-8").replace('Literal["plaque"', 'Literal["toy", "plaque"'), "utf-8")

    chosen = {"tiles": 5, "products": "print,viewer", "formats": get_args(FormatName), "style": "toy", "caption": "Hi"}
    work = f"import fabricate; fabricate.build(settings={chosen!r}, out='out')"
    subprocess.run([sys.executable, "-c", work], cwd=tmp_path, env=os.environ | {"PYTHONPATH": "."}, check=True)

    out = tmp_path / "out"
    written = {path.name for path in out.rglob("*")}
    assert {"model.stl", "model.3mf", "model.obj", "model.glb", "guide.pdf", "viewer.html"} <= written
    report = json.loads((out / "report.json").read_text("utf-8"))
    assert report["print"]["style"] == "toy"
    assert "print.caption has no effect, since a toy is plain." in report["warnings"]
    mesh = load(out / "print/model.stl")
    heights = mesh.vertices[:, 2]
    assert mesh.is_volume and heights[heights > 1e-3].min() == pytest.approx(17, abs=1e-3)  # so nothing is engraved
