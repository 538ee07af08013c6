"""Whole exhibits, cut from their files and put together by their written steps."""

import csv

import numpy as np
import patches
import pytest
import shapely
import trimesh
from cutting import ONE_BIT, cut_parts
from gallery_cards import assert_card_is_current
from readback import closed_loops, dxf_layers, pdf_texts
from workshop import assert_exhibit_stands, follow_steps, venue_for

import fabricate
from fabricate import FabricateError

ONLY_PARTS = {"products": "exhibit", "formats": "dxf,stl,glb"}
SMALL = {"tiles": 12, "width": 600} | ONLY_PARTS
FEW = {"tiles": 4, "edge": 130} | ONLY_PARTS
FLOOR = -1.25  # m from the museum's eye


@pytest.fixture(scope="module")
def museum(make):
    words = {"title": "Łódź <&>", "text": "Stań tutaj.\nΔύο."}
    return make("museum", products="exhibit", formats="dxf,glb,csv,pdf", **words)


@pytest.fixture(scope="module")
def museum_parts(museum):
    return assert_exhibit_stands(museum)


def test_the_museum_is_built_in_modules(museum, museum_parts):
    assert museum.report["seen_mm"][0] == 2000 and museum.report["eye_mm"] == [0, 0, 4000]
    assert len({part.entry["module"] for part in museum_parts.values() if part.kind == "board"}) > 2
    assert not any(part.bevelled for part in museum_parts.values())


def test_the_museum_is_fit_for_the_public(museum, museum_parts):
    assert not museum.report["warnings"]
    assert museum.report["exhibit"]["tipping_push_n"] > 890
    plinth = np.vstack([part.points for part in museum_parts.values() if part.kind == "plinth"])
    points = np.vstack([part.points for part in museum_parts.values() if not part.entry.get("apart")])
    plan = shapely.multipoints(plinth[:, ::2]).convex_hull
    assert plan.buffer(305).contains(shapely.multipoints(points[:, ::2]).convex_hull)  # ADA 307, for a base


def test_the_table_exhibit_goes_together(table_exhibit):
    assert_exhibit_stands(table_exhibit)
    assert not table_exhibit.report["warnings"]


def test_the_museums_card_and_the_table_exhibits_are_current(museum, table_exhibit):
    assert_card_is_current("museum", museum.report)
    assert_card_is_current("table-exhibit", table_exhibit.report)


def test_shaping_reports_its_progress(tmp_path):
    stages = set()
    settings = FEW | {"formats": "glb"}
    fabricate.build("museum", tmp_path, settings=settings, progress=lambda stage, _: stages.add(stage))
    assert {"Shaping panels", "Shaping the structure"} <= stages


def test_wedges_go_into_thick_stems_on_small_tiles(make):
    parts, plan = cut_parts(make("museum", tiles=8, edge=75, bracket_thickness=9, **ONLY_PARTS).folder)
    follow_steps(parts, plan["steps"], venue_for(parts, 1250))


@pytest.mark.parametrize(
    ("seed", "thickness", "edges", "eye", "mount", "brackets"),
    [
        (1, 3, "square", "3 m", "wall", "cut"),
        (2, 6, "square", None, "floor", "printed"),
        (3, 6, "mitre", None, "wall", "cut"),
        (4, 12, "mitre", "2 m", "floor", "cut"),
    ],
)
def test_parts_from_the_cutting_files_go_together(make, seed, thickness, edges, eye, mount, brackets):
    choices = {"seed": seed, "edges": edges, "eye": eye, "mount": mount, "brackets": brackets}
    result = make("museum", **SMALL, **choices, kerf=0.3, bit=0, **ONE_BIT, exhibit__thickness=thickness)
    assert_exhibit_stands(result)


@pytest.mark.parametrize(
    "patch",
    [
        lambda: patches.holed(20),
        lambda: patches.pinched(20),
        lambda: patches.moth_eaten(18, 2),
        patches.AWKWARD["flat"],
    ],
    ids=["holed", "pinched", "moth-eaten", "flat"],
)
def test_awkward_patches_make_exhibits(make, tmp_path, patch):
    file = patches.saved(patch(), tmp_path)
    assert_exhibit_stands(make("museum", file=file, edge=110, eye=None, bit=0, **ONE_BIT, **ONLY_PARTS))


def test_the_museums_mass_and_balance_are_as_reported(museum, museum_parts):
    report = museum.report["exhibit"]
    scene = trimesh.load_scene(museum.folder / "exhibit/assembly.glb")
    assert set(scene.geometry) == set(museum_parts)
    for name, part in museum_parts.items():
        assert scene.geometry[name].bounds.ravel() * 1000 == pytest.approx(part.solid.bounding_box(), abs=1.5), name

    standing = [part for part in museum_parts.values() if not part.entry.get("apart")]
    masses = [part.entry["mass_kg"] for part in standing]
    centres = [scene.geometry[part.name].center_mass * 1000 for part in standing]
    x, y, z = np.average(centres, axis=0, weights=masses)
    assert report["mass_kg"] == pytest.approx(sum(masses), rel=0.01)
    assert report["centre_of_mass_mm"] == pytest.approx([x, y, z], abs=1)

    points = np.vstack([part.points for part in standing])
    floor = FLOOR * 1000
    assert points[:, 1].min() == pytest.approx(floor, abs=0.1)
    ground = shapely.multipoints(points[points[:, 1] < floor + 0.1][:, ::2]).convex_hull
    assert ground.contains(shapely.Point(x, z))
    lean = np.degrees(np.arctan(ground.exterior.distance(shapely.Point(x, z)) / (y - floor)))
    assert report["tipping_angle_deg"] == pytest.approx(lean, abs=0.2) and lean > 10


def test_workshop_papers(museum, museum_parts):
    folder = museum.folder / "exhibit"
    rows = list(csv.DictReader((folder / "parts.csv").read_text("utf-8-sig").splitlines()))
    assert sorted(name for row in rows for name in row["names"].split()) == sorted(museum_parts)
    (placard,) = pdf_texts(folder / "placard.pdf")
    assert all(text in placard for text in ("Łódź <&>", "Stań tutaj.", "Δύο.", "4 m"))
    drawings = " ".join(" ".join(pdf_texts(folder / "drawings.pdf")).split())
    assert all(text in drawings for text in ("no structural approval", "4,000", "1,250", "150"))
    assert "decal" not in drawings
    assert len(pdf_texts(folder / "sheets.pdf")) == museum.report["exhibit"]["sheets"]


def test_slots_are_relieved_for_the_bit(museum):
    (comb,) = closed_loops(dxf_layers(museum.folder / "exhibit/slot-test.dxf")[0]["outline"])
    assert comb.buffer(1.49).buffer(-1.49).difference(comb).area < 1  # a 3 mm bit reaches everywhere


def test_a_materials_name_starts_no_formula(make):
    result = make("museum", **FEW | {"formats": "csv"}, material='=HYPERLINK("x"), birch', black_faced=False)
    rows = csv.DictReader((result.folder / "exhibit/parts.csv").read_text("utf-8-sig").splitlines())
    assert {row["material"] for row in rows if row["sheets"]} == {'\'=HYPERLINK("x"), birch'}


def test_equal_panels_count_as_one_part(make):
    result = make("museum", **SMALL | {"tiles": 30, "width": 900, "formats": "dxf,csv,glb"}, eye=None)
    rows = list(csv.DictReader((result.folder / "exhibit/parts.csv").read_text("utf-8-sig").splitlines()))
    panels, (parts, _) = [row for row in rows if row["kind"] == "panel"], cut_parts(result.folder)
    assert sum(int(row["quantity"]) for row in panels) == 30
    assert len(panels) == result.report["exhibit"]["panel_types"]
    for row in rows:
        assert np.ptp([parts[name].shape.area for name in row["names"].split()]) < 1, row["part"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"exhibit__thickness": 60}, "too thick"),
        ({"bracket_thickness": 45}, "Bracket .* too thick"),
        ({"sheet": "200x150"}, "the sheet"),
    ],
)
def test_refusals_name_values_that_work(make, settings, cause):
    with pytest.raises(FabricateError, match=cause) as refusal:
        make("museum", **FEW | settings)
    assert_exhibit_stands(make("museum", **FEW | refusal.value.cure))
