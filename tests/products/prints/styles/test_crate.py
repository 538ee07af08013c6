"""Crates, read back from their files and from PrusaSlicer's G-code."""

from functools import reduce

import numpy as np
import patches
import pytest
import shapely
from extrusions import layers_in
from hypothesis import given, settings
from hypothesis import strategies as st
from meshes import hits, in_view, load, solid
from readback import surface_corners
from slicer import profiles_for, sliced

from fabricate import FabricateError
from fabricate.project.settings import PrintSettings

CRATE = {"products": "print", "formats": "stl,obj", "style": "crate"}
WALL = 1.125  # nozzles, as the manual says
BED_CENTRE = (125, 105)


def on_bed(result, points):
    transform = np.array(result.report["print"]["transform"])
    return points @ transform[:3, :3].T + transform[:3, 3]


def sight_lines(result, points):
    """From the eye through each point of the view frame."""
    eye = result.report.get("eye_mm")
    away = np.broadcast_to([0, 0, -1.0], points.shape) if eye is None else points - eye
    return away / np.linalg.norm(away, axis=-1, keepdims=True)


def edges_of(result):
    """The two ends of each, once."""
    corners = surface_corners(result.folder)
    sides = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2, 3)
    _, firsts = np.unique(sides.sum(axis=1), axis=0, return_index=True)
    return sides[firsts]


def lines_across_walls(result, height, headroom, reach):
    """At this height, a short line square across the middle of each wall that is `headroom` higher there."""
    edges = edges_of(result)
    tops = on_bed(result, edges)
    down = on_bed(result, edges + sight_lines(result, edges)) - tops
    starts, ends = (tops + down * (height - tops[..., 2:]) / down[..., 2:]).transpose(1, 0, 2) @ [1, 1j, 0]
    middles = (starts + ends) / 2
    across = reach * 1j * (ends - starts) / abs(ends - starts)
    lines = np.column_stack([middles - across, middles + across])
    is_high = tops[..., 2].mean(axis=1) > height + headroom
    return np.stack([lines.real, lines.imag], axis=-1)[is_high]


def assert_is_a_crate(result, nozzle=0.4):
    """One closed piece on the bed, whose walls are under the edges and equally thick, and whose cells are open."""
    mesh = load(result.folder / "print/model.stl")
    assert mesh.is_volume and len(solid(mesh).decompose()) == 1 and mesh.area_faces.min() > 1e-9
    assert mesh.bounds[0, 2] == pytest.approx(0, abs=1e-4)
    assert not result.report["print"]["needs_supports"]

    body = in_view(result)
    for middle in surface_corners(result.folder).mean(axis=1):
        assert not hits(body, middle, sight_lines(result, middle))
    for point in np.array([0.45, 0.55]) @ edges_of(result) + [0.003, 0.007, 0]:  # just beside the triangles' sides
        assert abs(hits(body, point, sight_lines(result, point))[0]) < 0.1

    for height in np.linspace(0.1, mesh.bounds[1, 2] / 2, 3):
        rings = solid(mesh).slice(height).to_polygons()
        cut = reduce(shapely.symmetric_difference, shapely.make_valid([shapely.Polygon(ring) for ring in rings]))
        lines = shapely.linestrings(lines_across_walls(result, height, headroom=2, reach=nozzle))
        assert shapely.length(cut.intersection(lines)) == pytest.approx(WALL * nozzle, abs=0.002)


def assert_each_wall_is_laid_once(result, gcode, nozzle):
    shift = BED_CENTRE - load(result.folder / "print/model.stl").bounds.mean(axis=0)[:2]

    crossings = []
    for layer in layers_in(gcode):
        probes = lines_across_walls(result, layer.top - layer.height / 2, headroom=3 * nozzle, reach=nozzle) + shift
        laid = shapely.STRtree(shapely.linestrings(layer.lines))
        probe, line = laid.query(shapely.linestrings(probes), "intersects")
        crossings += np.bincount(probe, minlength=len(probes)).tolist()
        assert layer.widths[line] == pytest.approx(WALL * nozzle, rel=0.1)
    assert len(crossings) > 500 and set(crossings) == {1}


@pytest.fixture(scope="module")
def template(make):
    return make("crate")


@settings(max_examples=10)
@given(
    tiles=st.integers(1, 40),
    seed=st.integers(0, 99),
    method=st.sampled_from(["pentagrid", "random"]),
    nozzle=st.sampled_from([0.25, 0.4, 0.6]),
    eye=st.sampled_from([None, 500]),
)
def test_any_patch_makes_a_crate(make, **chosen):
    assert_is_a_crate(make(**CRATE, edge=8, **chosen), chosen["nozzle"])


@pytest.mark.parametrize("shape", patches.AWKWARD)
def test_holes_and_pinches_make_a_crate(make, tmp_path, shape):
    assert_is_a_crate(make(**CRATE, edge=6, file=patches.saved(patches.AWKWARD[shape](), tmp_path)))


@pytest.mark.parametrize("projection", ["1,2", "wieringa"])
def test_other_projections_make_a_crate(make, projection):
    assert_is_a_crate(make(**CRATE, tiles=30, edge=8, projection=projection))


@pytest.mark.parametrize("draft", [False, True])
@pytest.mark.parametrize("nozzle", [0.25, 0.4, 0.6])
def test_prusaslicer_lays_each_wall_once_in_every_layer(make, program, tmp_path, nozzle, draft):
    result = make(**CRATE, tiles=12, seed=3, edge=14 * nozzle, eye=400 * nozzle, nozzle=nozzle, print__thickness=2)
    stl = result.folder / "print/model.stl"
    run = sliced(program("prusa-slicer"), stl, tmp_path, profiles=profiles_for(nozzle, draft))
    assert_each_wall_is_laid_once(result, run.gcode, nozzle)


def test_the_template_is_a_crate_in_one_colour(template):
    assert template.report["tiles"] >= 60 and template.report["seen_mm"][0] >= 85
    assert not template.report["warnings"] and "painted" not in template.report["print"]
    assert_is_a_crate(template)


def test_prusaslicer_prints_the_template_in_single_lines_and_about_an_hour(template, program, tmp_path):
    stl = template.folder / "print/model.stl"
    run = sliced(program("prusa-slicer"), stl, tmp_path, profiles=profiles_for(0.4, draft=True))
    assert run.hours <= 1.1 and run.grams <= 10
    assert_each_wall_is_laid_once(template, run.gcode, 0.4)
    first_layer = layers_in(run.gcode)[0]
    lengths = np.linalg.norm(np.diff(first_layer.lines, axis=1), axis=2).ravel()
    assert lengths @ first_layer.widths > 500  # mm² of grip on the bed


@pytest.mark.parametrize("chosen", [{"edge": 2}, {"surface__width": 12, "nozzle": 0.8}, {"edge": 8, "nozzle": 0.001}])
def test_a_nozzle_that_does_not_suit_the_tiles_is_refused_with_a_cure_that_works(make, chosen):
    with pytest.raises(FabricateError, match=r"print\.nozzle") as refusal:
        make("crate", tiles=10, **chosen)
    cured = {key.replace(".", "__"): value for key, value in refusal.value.cure.items()}
    kept = {key: value for key, value in chosen.items() if key == "nozzle" and "print__nozzle" not in cured}
    result = make("crate", tiles=10, **kept, **cured)
    mesh = load(result.folder / "print/model.stl")
    assert mesh.is_volume and mesh.euler_number == 2 - 2 * 10  # a hole for each tile


def test_settings_that_do_not_apply_get_a_note_and_change_nothing(make):
    idle = {"grooves": True, "inlays": "narrow", "keyhole": True, "caption": "Hi", "vase": True, "wall": 3}
    plain = make(**CRATE, tiles=5, edge=8)
    result = make(**CRATE, tiles=5, edge=8, **idle)
    notes = " ".join(note for note in result.report["warnings"] if "no effect" in note)
    assert all(f"print.{key}" in notes for key in idle)
    assert (result.folder / "print/model.stl").read_bytes() == (plain.folder / "print/model.stl").read_bytes()


def test_an_eye_that_would_need_supports_is_moved_back(make):
    with pytest.raises(FabricateError, match="lean too far") as refusal:
        make("crate", formats="stl", eye=150)
    assert not make("crate", formats="stl", **refusal.value.cure).report["print"]["needs_supports"]
    larger = make("crate", formats="stl", width=300).report
    assert not larger["print"]["needs_supports"] and "surface.eye" in larger["warnings"][0]


def test_a_templates_eye_gives_way_twice_if_it_must(make):
    """It is inside so large a model, and the nearest that is outside still makes the walls lean."""
    [note] = make("crate", formats="stl", width=1000).report["warnings"]
    assert "surface.eye" in note


def test_the_width_that_fits_a_bed_nearly_fills_it(make):
    with pytest.raises(FabricateError) as refusal:
        make("crate", formats="stl", width=300, eye=1100, bed="180x180x180")
    fitted = make("crate", formats="stl", eye=1100, bed="180x180x180", **refusal.value.cure)
    room = 180 - 2 * PrintSettings().bed_margin
    assert 0.96 * room < max(fitted.report["print"]["size_mm"]) <= room
