"""A 3MF file as it opens: its settings, its paint and its thumbnail, read back and sliced."""

import io
import re
import zipfile
from xml.etree import ElementTree

import numpy as np
import PIL.Image
import pytest
from slicer import sliced

import fabricate

VASE = {"tiles": 12, "edge": 7, "style": "upright", "vase": True}
SHELL = {"tiles": 6, "edge": 10, "style": "shell"}
KITS = {
    "split shell": {"tiles": 30, "edge": 16, "style": "shell", "bed": "100x100x100"},
    "inlays": {"tiles": 10, "edge": 11, "inlays": "narrow"},
}


def archives(**settings):
    files = fabricate.render(settings={"products": "print", "formats": "3mf", **settings}).files
    found = {re.fullmatch(r"print/(.*)\.3mf", path): data for path, data in files.items()}
    return {name[1]: zipfile.ZipFile(io.BytesIO(data)) for name, data in found.items() if name}


def settings_in(archive, config):
    (built,) = ElementTree.fromstring(archive.read("3D/3dmodel.model")).findall("{*}build/{*}item")
    (entry,) = ElementTree.fromstring(archive.read(f"Metadata/{config}.config"))
    assert entry.get("id") == built.get("objectid")
    values = {row.get("key"): row.get("value") for row in entry.findall("metadata")}
    del values["name"]
    return values


def thumbnail_of(archive):
    relationships = ElementTree.fromstring(archive.read("_rels/.rels"))
    kind = "http://schemas.openxmlformats.org/package/2006/relationships/metadata/thumbnail"
    (target,) = [row.get("Target") for row in relationships if row.get("Type") == kind]
    assert target == "/Metadata/thumbnail.png"
    return archive.read(target[1:])


def test_a_vase_costs_what_the_report_says_with_an_ordinary_profile(make, program, tmp_path):
    """The profile has five filaments, so any paint would show as changes."""
    result = make(products="print", formats="3mf", **VASE)
    run = sliced(program("prusa-slicer"), result.folder / "print/model.3mf", tmp_path, supports=True)
    assert run.grams == pytest.approx(result.report["print"]["filament_g"], rel=0.15)
    assert run.hours == pytest.approx(result.report["print"]["hours"], rel=0.2)
    assert len(set(re.findall(r"^T\d", run.gcode, re.MULTILINE))) == 1

    upper_half = run.gcode[len(run.gcode) // 2 :]
    assert "TYPE:Support" not in run.gcode and upper_half.count("TYPE:Solid infill") < 10


@pytest.mark.parametrize(("name", "supported"), [("model", True), ("stand", False)])
def test_supports_follow_the_file_and_not_the_profile(make, program, tmp_path, name, supported):
    path = make(products="print", formats="3mf", **SHELL).folder / f"print/{name}.3mf"
    profile = {"supports": not supported, "changes": {"support_material_auto": int(not supported)}}
    run = sliced(program("prusa-slicer"), path, tmp_path, **profile)
    assert ("TYPE:Support material" in run.gcode) == supported


@pytest.mark.parametrize("kit", KITS)
def test_every_file_of_a_kit_sets_supports_and_nothing_else(kit):
    files = archives(**KITS[kit])
    assert len(files) > 2
    for name, archive in files.items():
        has_tiles = name.startswith(("model", "part"))
        on = has_tiles and "shell" in kit
        prusa = {"support_material": "1", "support_material_auto": "1"} if on else {"support_material": "0"}
        assert settings_in(archive, "Slic3r_PE_model") == prusa
        assert settings_in(archive, "model_settings") == {"enable_support": "1" if on else "0"}
        assert bool(re.search(rb"mmu_segmentation|paint_color", archive.read("3D/3dmodel.model"))) == has_tiles
        assert thumbnail_of(archive) == thumbnail_of(files["model"])


def test_a_vase_has_its_settings_under_the_names_of_bambu_studio():
    assert settings_in(archives(**VASE)["model-bambu"], "model_settings") == {
        "wall_loops": "1",
        "top_shell_layers": "0",
        "sparse_infill_density": "0%",
        "ensure_vertical_shell_thickness": "0",
        "enable_support": "0",
    }


@pytest.mark.parametrize("tiles", [200, 5000])
def test_the_thumbnail_shows_the_tiling_from_the_viewpoint_with_tiles_large_enough_to_see(tiles):
    """From there the wide tiles cover 2.6 times as much as the narrow ones, and no wall shows."""
    png = thumbnail_of(archives(tiles=tiles, colours=["red", "blue"])["model"])
    red, green, blue = np.asarray(PIL.Image.open(io.BytesIO(png)), int).transpose(2, 0, 1)
    wide, narrow = red > blue + 100, blue > red + 100
    assert red.shape == (256, 256) and (wide | narrow).sum() > 0.85 * (green < 200).sum() > 0.4 * red.size
    assert wide.sum() / narrow.sum() == pytest.approx(2.6, rel=0.2)
