"""Hidden surfaces, against rays cast through the same polygons."""

import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st
from ink import as_xy
from kit import Camera

from fabricate.drawing.solids.hidden_lines import in_sight, stacked, visible_regions

STRAIGHT_ON = Camera(np.eye(2, 4))


def painted(polygons, places):
    shown = np.full(len(places), -1)
    for polygon, outline in visible_regions(stacked(polygons)):
        shown[shapely.contains_xy(shapely.Polygon(as_xy(outline)), *places.T)] = polygon
    return shown


@given(st.integers(0, 10**6))
def test_scattered_triangles_show_as_rays_find_them(seed):
    random = np.random.default_rng(seed)
    layers = [random.uniform((0, 0, z), (50, 50, z + 10), (3, 3)) for z in 10 * random.permutation(8)]
    turn = np.linalg.qr(random.normal(size=(3, 3)))[0]
    polygons = [(triangle - (25, 25, 40)) @ turn for triangle in layers]
    points = random.uniform(-30, 30, (100, 3))
    found, depth = STRAIGHT_ON.nearest(polygons, range(8), points[:, :2])
    assert (painted(polygons, points[:, :2]) == found).all()
    # The first camera undoes a turn of the scene. The second looks from behind, and so sees what the first does not.
    cameras = np.array([turn, np.diag([-1, 1, -1]) @ turn]) * np.linalg.det(turn)
    in_front, from_behind = in_sight(points @ cameras[0], stacked(polygons) @ cameras[0], cameras)
    assert (in_front == (depth < points[:, 2])).all()
    assert from_behind[found < 0].all() and (from_behind != in_front).any()


@given(st.integers(0, 10**6), st.sampled_from([3, 40]))
def test_slats_that_meet_leave_no_crack_in_what_they_cover(seed, count):
    random = np.random.default_rng(seed)
    wall = np.array([(0, 0, 0), (count, 0, 0), (count, 20, 0), (0, 20, 0)], float)
    slat = np.array([(0, -1, 1), (1, -1, 1), (1, 10, 1), (0, 10, 1)], float)
    slats = [slat + np.array([n, 0, n]) + random.uniform(-1e-10, 1e-10, (4, 3)) for n in range(count)]
    (left,) = [outline for polygon, outline in visible_regions(stacked([wall, *slats])) if polygon == 0]
    assert np.allclose(shapely.Polygon(as_xy(left)).bounds, (0, 10, count, 20), atol=1e-3)


def test_woven_strips_which_no_order_of_painting_gets_right():
    strip = np.array([(-9, 4, -1), (9, 4, 1), (9, 7, 1), (-9, 7, -1)], float)
    quarter_turn = np.array([(0, 1, 0), (-1, 0, 0), (0, 0, 1)])
    strips = [strip @ np.linalg.matrix_power(quarter_turn, n) for n in range(4)]
    crossings = np.array([(5, 5), (-5, 5), (-5, -5), (5, -5)])
    assert painted(strips, crossings).tolist() == [0, 1, 2, 3]
