"""The sheet that goes with a print, read back and compared with the mesh."""

import re

import numpy as np
import pypdfium2
import pytest
import trimesh


def sheet_words(result):
    (page,) = pypdfium2.PdfDocument(result.folder / "print/guide.pdf")
    return " ".join(page.get_textpage().get_text_range().split())


@pytest.mark.parametrize(
    ("keyhole", "pattern"),
    [
        (False, r"(\d+) cm above the table and (\d+) cm from"),
        (True, r"(\d+) cm out from the wall and (\d+) cm to the right"),
    ],
)
def test_the_sheet_leads_to_the_eye(make, keyhole, pattern):
    result = make("desk-print", tiles=30, keyhole=keyhole, products="print", formats="stl,pdf")
    report = result.report["print"]
    eye = np.array(report["transform"]) @ [*result.report["eye_mm"], 1]
    low, high = trimesh.load_mesh(result.folder / "print/model.stl").bounds
    words = sheet_words(result)
    off, along = map(int, re.search(pattern, words).groups())
    assert (along * 10, off * 10) == pytest.approx((eye[0] - (low[0] + high[0]) / 2, eye[2] - low[2]), abs=5.1)
    assert f"{report['filament_g']:.0f} g" in words and "Supports: off" in words and "Vase" not in words


def test_a_vase_s_sheet_asks_for_vase_mode(make):
    words = sheet_words(make("quick-print", products="print", formats="stl,pdf"))
    assert "Vase mode: on" in words and "Infill" not in words and "50 cm away" in words


def test_the_sheet_can_be_made_without_a_mesh_file(make):
    result = make("quick-print", tiles=20, products="print", formats="pdf")
    assert "Slicer settings" in sheet_words(result)
    assert [path.name for path in result.folder.glob("print/*")] == ["guide.pdf"]


def test_a_heavy_print_s_sheet_says_how_to_save_filament(make):
    result = make("wall-relief", tiles=12, edge=40, products="print", formats="stl,pdf")
    words = sheet_words(result)
    assert f"save filament, about {result.report['print']['lean']['filament_g']:.0f} g" in words
    assert "3% rectilinear infill" in words and "ordinary settings round each keyhole" in words


def test_the_summary_says_where_to_look_from(run):
    code, out, _ = run("build", "desk-print", "--tiles", 10, "--set", "style=block", "--formats", "stl")
    assert code == 0 and "straight over its middle" in out


@pytest.mark.parametrize(
    ("template", "width", "key"), [("desk-print", 5, "grooves"), ("wall-relief", 20, "groove_width")]
)
def test_a_template_s_grooves_give_way_to_small_tiles(make, template, width, key):
    result = make(template, tiles=60, width=width, keyhole=False, bed="none", products="print", formats="stl")
    assert any(f"template's print.{key} " in warning for warning in result.report["warnings"])
