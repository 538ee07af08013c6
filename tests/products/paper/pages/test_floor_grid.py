"""The grid on the box's floor, read from the pages as a pupil would, and held against tiling.json."""

import numpy as np
import pytest
import shapely
from floor import Floor
from ink import as_xy, svg_sheet
from marks import svg_sheets
from scissors import assert_buildable

CASES = {
    "lesson": {"source": "lesson"},
    "back-on-many-plates": {"tiles": 24, "seed": 3, "side": "back", "page": "130x110", "edge": 13, "paper__tab": 5.4},
    "one-two-on-many-plates": {"tiles": 30, "seed": 1, "projection": "1,2", "page": "A5", "edge": 14, "paper__tab": 3},
    "one-tile": {"tiles": 1},
}


@pytest.fixture(scope="module", params=CASES)
def floor(request, make):
    return Floor(make(products="paper", formats="svg,obj", **CASES[request.param]))


def test_each_corner_stands_over_a_dot_and_each_dot_under_a_corner(floor):
    dots = [each.shape for each in floor.of("grid-dot")]
    corners = shapely.points(as_xy(floor.dropped))
    assert shapely.union_all(shapely.buffer(dots, 0.01)).contains(shapely.MultiPoint(corners).buffer(0.6))
    assert shapely.MultiPoint(corners).buffer(1).contains(shapely.union_all(dots))


def test_the_numbers_on_the_open_edges_give_a_corners_first_two_integers(floor):
    read = np.column_stack([floor.read_off(name, floor.dropped) for name in ("x1", "x2")])
    assert abs(read - read.round()).max() < 0.01
    assert len(np.unique(floor.integers[:, :2] - read.round(), axis=0)) == 1
    for column, role in zip(read.round().T, ("grid-x1", "grid-x2")):
        assert set(column) <= {int(number.text.replace("−", "-")) for number in floor.of(role)}
    ring = shapely.union_all([each.shape.buffer(0.01) for each in floor.of("grid-origin")])
    ringed = shapely.contains_xy(ring, *as_xy(floor.dropped).T)
    assert ringed.any() and not read[ringed].round().any()


def test_numbers_are_upright_from_outside_the_box_and_the_viewer_faces_them(floor):
    for number in floor.of("grid-x1", "grid-x2"):
        below = complex(*number.shape.centroid.coords[0]) - 3j * number.direction
        assert floor.outline.contains(number.shape) and not shapely.contains_xy(floor.outline, *as_xy(below))
        assert (-1j * number.direction).real > 0  # the viewer is far along the real axis


def test_two_lines_cross_under_each_corner(floor):
    lines = [each.shape for each in floor.of("grid-line")]
    for name in ("x1", "x2"):
        ends = shapely.get_coordinates(lines) @ [1, 1j]
        first, last = floor.read_off(name, ends).reshape(-1, 2).T
        level = first[abs(first - last) < 0.01]
        assert abs(level - level.round()).max() < 0.01
        assert set(floor.read_off(name, floor.dropped).round()) <= set(level.round())


def test_no_word_dot_or_arrow_is_printed_over_another(floor):
    for printed in (floor.printed, floor.on_tabs):
        words = [each.shape for each in printed if each.text]
        others = [each.shape for each in printed if each.role in ("grid-dot", "grid-origin", "arrow")]
        for number, word in enumerate(words):
            assert not shapely.intersects(word, words[:number] + others).any()
    (arrow,) = floor.of("arrow")
    assert not any(arrow.shape.intersects(dot.shape) for dot in floor.of("grid-dot"))


def test_a_tab_on_the_printed_side_repeats_the_dots_that_it_covers(floor):
    repeated = shapely.union_all([each.shape for each in floor.on_tabs if each.role == "grid-dot"])
    if floor.result.report["paper"]["side"] == "back":
        covered = shapely.union_all([each.shape for each in floor.of("grid-dot")]) & shapely.union_all(floor.tabs)
        assert covered.area > 1 and covered.symmetric_difference(repeated).area < 0.05
    else:
        assert repeated.is_empty


def test_the_net_can_still_be_built_and_no_cutter_touches_the_grid(floor):
    assert_buildable(floor.result)
    cutter_files = sorted(floor.result.folder.glob("paper/cutter/*.svg"))
    for sheet, path in zip(svg_sheets(floor.result.folder)[1:], cutter_files):
        cuts = svg_sheet(path).shapes
        grid = [shape.points for shape in sheet.shapes if str(shape.role).startswith("grid")]
        starts = np.array([cut.points[:2] for cut in cuts])
        assert not any((abs(starts - points[:2]).max(axis=1) < 0.01).any() for points in grid)
    assert cutter_files


@pytest.mark.parametrize("settings", [{"eye": "600 mm"}, {"projection": "wieringa"}, {"frame": "tray"}], ids=str)
def test_no_grid_is_printed_or_claimed_where_the_corners_stand_over_none(make, settings):
    sheets = svg_sheets(make(tiles=6, products="paper", formats="svg", **settings).folder)
    assert not [item for sheet in sheets for item in sheet.shapes + sheet.words if "grid" in str(item.role)]
    assert not [sheet for sheet in sheets if "grid" in sheet.prose]
