"""Keyholes, the drilling template and the low floor, read back from the files."""

import re

import numpy as np
import pytest
import shapely
from fittings import HEAD_HEIGHT, NOTHING, SCREW_HEAD, assert_hangs_on_a_screw, flats, from_behind, turned
from hypothesis import given, settings
from hypothesis import strategies as st
from ink import pdf_sheets
from manifold3d import Manifold
from meshes import assert_sound, hits, solid

from fabricate import FabricateError

HUNG = {"products": "print", "formats": "stl,obj,pdf", "keyhole": True}


@pytest.fixture(scope="module")
def many_parts(make):
    """A build, and its screws as seen facing the wall."""
    result = make(**HUNG, tiles=160, edge=20, seed=3, bed="130x130x200", low_floor=True)
    return result, assert_hangs_on_a_screw(result)


@pytest.fixture(scope="module")
def heavy(make):
    result = make(**HUNG, tiles=40, edge=75, seed=1, style="block")
    return result, assert_hangs_on_a_screw(result)


@pytest.fixture(params=["many_parts", "heavy"])
def large(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("seed", [0, 1])
def test_print_hangs_level_with_a_joint_above_its_centre(make, seed):
    assert_hangs_on_a_screw(make(**HUNG, tiles=60, edge=14, seed=seed, bed="110x100x200"))


@settings(max_examples=4)
@given(tiles=st.integers(20, 70), seed=st.integers(0, 99), bed=st.sampled_from([None, "120x120x200"]))
def test_any_print_hangs_level_or_says_that_it_cannot(make, tiles, seed, bed):
    result = make(**HUNG, tiles=tiles, edge=16, seed=seed, bed=bed, low_floor=True)
    if any("askew" in warning for warning in result.report["warnings"]):
        assert bed and tiles < 30, "only small parts lack the room"
    else:
        assert_hangs_on_a_screw(result)


def test_no_keyhole_bears_more_than_its_load(large):
    result, screws = large
    report = result.report["print"]
    assert len(screws) > 2
    assert report["filament_g"] / len(screws) <= report["keyhole_load_g"]


def test_every_part_has_a_keyhole_or_touches_one_that_has(many_parts):
    result, screws = many_parts
    from_behind_xy = shapely.multipoints([(-screw.real, screw.imag) for screw in screws])
    backs = []
    for entry in result.report["print"]["parts"]:
        levels = flats(turned(result, from_behind(result), entry))
        backs.append(shapely.union_all(list(levels.values())))
    hung = [back for back in backs if back.intersects(from_behind_xy)]
    assert len(hung) < len(backs) / 2
    assert all(shapely.distance(back, hung).min() < 1 for back in backs)


def taped_together(sheets):
    """The middle of each cross, once the pages are laid frame to frame."""
    crosses = []
    for sheet in sheets:
        row, column = map(int, re.search(r"Row (\d+) .* column (\d+)", sheet.prose).groups())
        (frame,) = [shape.points for shape in sheet.shapes if len(shape.points) == 4]
        width, height = np.ptp(frame.real), np.ptp(frame.imag)
        assert f"{width:.0f} by {height:.0f} mm" in sheet.prose
        arms = [shape.points for shape in sheet.shapes if len(shape.points) == 2 and not shape.dash]
        crosses += [arm.mean() - frame.mean() + complex(column * width, -row * height) for arm in arms]
    return np.array(crosses)


def from_corner(points):
    return points - complex(points.real.min(), points.imag.min())


def assert_same_places(drawn, screws):
    gaps = abs(from_corner(drawn)[:, None] - from_corner(screws))
    assert gaps.min(axis=0).max() < 0.15 and gaps.min(axis=1).max() < 0.15


def test_template_shows_the_screws_at_true_size_facing_the_wall(large):
    result, screws = large
    _, *pages = pdf_sheets(result.folder / "print/drilling-template.pdf")
    assert_same_places(taped_together(pages), screws)


def test_measures_lead_from_the_first_hole_to_every_other(large):
    result, screws = large
    prose = pdf_sheets(result.folder / "print/drilling-template.pdf")[0].prose
    ways = re.findall(r"is (\S+) mm to the (left|right) of hole 1(?: and (\S+) mm (lower|higher))?", prose)
    signs = {"left": -1, "right": 1, "lower": -1, "higher": 1, "": 0}
    holes = [complex(float(x) * signs[side], float(y or 0) * signs[way]) for x, side, y, way in ways]
    assert_same_places(np.array([0, *holes]), screws)


def test_screws_set_as_the_template_says_slide_behind_the_lips_and_hold_the_print_to_the_wall(large):
    result, screws = large
    prose = pdf_sheets(result.folder / "print/drilling-template.pdf")[0].prose
    gap = float(re.search(r"Leave (\S+) mm between each head and the wall", prose)[1])
    drop = float(re.search(r"lower it by (\S+) mm", prose)[1])
    mesh = turned(result, from_behind(result))
    body, wall = solid(mesh), mesh.bounds[1, 2]
    head = Manifold.cylinder(HEAD_HEIGHT, SCREW_HEAD / 2, quality=32).translate((0, 0, -HEAD_HEIGHT))

    def jams(screw, below, from_wall):
        return (head.translate((-screw.real, screw.imag - below, wall - from_wall)) ^ body).volume() > NOTHING

    for screw in screws:
        assert not jams(screw, drop, 0), "the head does not go in"
        assert not any(jams(screw, below, gap) for below in (drop, drop / 2, 0)), "the head does not pass the lip"
        assert jams(screw, 0, gap - 0.5), "the print rattles on its screws"


def test_too_few_keyholes_for_the_weight_get_a_warning(make):
    result = make(**HUNG, tiles=10, edge=20, print__thickness=500, print__density=25)
    assert any("Glue it to a board" in warning for warning in result.report["warnings"])


def test_low_floor_saves_filament_and_keeps_the_thickness_over_every_pocket(make):
    chosen = {**HUNG, "tiles": 70, "edge": 16, "seed": 2, "bed": "90x90x200", "caption": "Low", "print__thickness": 2}
    low, plain = make(**chosen, low_floor=True), make(**chosen)
    assert low.report["print"]["volume_cm3"] < 0.95 * plain.report["print"]["volume_cm3"]
    assert_sound(low)
    frame = from_behind(low)
    whole = solid(turned(low, frame))
    for entry in low.report["print"]["parts"]:
        part = turned(low, frame, entry)
        is_sunk = part.triangles_center[:, 2] < part.bounds[1, 2] - 0.1
        ceilings = part.triangles_center[is_sunk & (part.face_normals[:, 2] > 0.999)]
        assert all(max(hits(whole, point, np.array([0, 0, -1.0]))) > 1.99 for point in ceilings)


def test_shell_has_no_floor_to_lower(make):
    with pytest.raises(FabricateError, match="low_floor = false"):
        make(products="print", style="shell", tiles=10, low_floor=True)


@pytest.mark.parametrize(
    ("formats", "words"), [("stl", "where to drill, add pdf"), ("stl,pdf", "drilling-template.pdf: hang it on")]
)
def test_the_summary_names_the_drilling_template_or_says_how_to_get_it(run, formats, words):
    _, summary, _ = run("build", "wall-relief", "--tiles", 30, "--width", 300, "--formats", formats)
    assert words in summary
