"""The renderer, against rays cast one by one and against scenes whose picture is known."""

import io

import numpy as np
import PIL.Image
import pytest
import trimesh

from fabricate.drawing.page import Box
from fabricate.drawing.solids import depth_buffer, render
from fabricate.drawing.solids.camera import Camera, axes_from
from fabricate.drawing.solids.render import Diagram, photograph
from fabricate.drawing.solids.shading import shaded

GREY = "#c0c0c0"
ABOVE = Camera.at((0, 0, 1000))


def box(low, high, colour=GREY):
    return trimesh.creation.box(bounds=[low, high]).triangles, colour


def middle_row(picture):
    return np.asarray(picture).astype(int)[picture.height // 2]


@pytest.mark.parametrize("seed", range(4))
def test_each_pixel_shows_the_nearest_triangle(seed, monkeypatch):
    monkeypatch.setattr(depth_buffer, "PIXELS_A_BATCH", 500)
    corners = np.random.default_rng(seed).uniform(-10, 50, (40, 3, 3))
    y, x = np.mgrid[:30, :40]
    depths = np.full((41, 30, 40), -np.inf)
    for number, triangle in enumerate(corners):
        matrix = np.vstack([triangle[:, :2].T, np.ones(3)])
        if np.linalg.det(matrix) > 0:
            weights = np.stack([x, y, np.ones_like(x)], axis=-1) @ np.linalg.inv(matrix).T
            depths[number + 1] = np.where((weights >= 0).all(axis=-1), weights @ triangle[:, 2], -np.inf)
    drawn = depth_buffer.rasterise(corners, 30, 40)
    assert np.array_equal(drawn.shown, depths.argmax(axis=0) - 1)
    assert np.allclose(drawn.nearness, depths.max(axis=0))


def test_what_is_twice_as_near_looks_twice_as_large():
    solids = [box((-20, -5, -1), (-10, 5, 0), "#ff0000"), box((10, -5, 49), (20, 5, 50), "#0000ff")]
    red, green, blue = np.asarray(photograph(solids, Camera.at((0, 0, 100)), pixels=200)).T
    assert ((blue > 0) & (green == 0)).sum() / ((red > 0) & (green == 0)).sum() == pytest.approx(4, rel=0.1)


def test_a_wall_casts_a_shadow_as_long_as_it_is_high():
    solids = [box((-50, -50, -1), (50, 50, 0)), box((-1, -50, 0), (0, 50, 20))]
    row = middle_row(photograph(solids, ABOVE, lamp=(-1, 0, 1), pixels=104))[2:-2, 0]
    assert row[52:68].max() < row[72:98].min() - 20
    assert row[52:68].max() < row[2:48].min()


def test_a_groove_is_dark_even_with_the_lamp_shining_into_it_and_a_flush_joint_does_not_show():
    floor = box((-50, -50, -9), (50, 50, -8))
    slabs = [box((left, -50, -8), (right, 50, 0)) for left, right in ((-50, -20), (-20, 18), (22, 50))]
    row = middle_row(photograph([floor, *slabs], ABOVE, lamp=(0, 0, 1), pixels=104))[2:-2, 0]
    assert np.ptp(row[2:64]) <= 1
    assert row[69:71].max() < row[30] - 20
    outlined = middle_row(photograph([floor, *slabs], ABOVE, lamp=(0, 0, 1), pixels=104, outlines=True))[2:-2, 0]
    assert outlined[28:32].min() < row[30] - 20


def test_bands_and_batches_leave_no_trace(monkeypatch):
    solids = [box((-50, -50, -1), (50, 50, 0)), box((-9, -20, 0), (5, 30, 20), "#ffa63d")]
    camera = Camera.at((60, 90, 300))
    whole = np.asarray(photograph(solids, camera, pixels=150)).astype(int)
    monkeypatch.setattr(render, "ROWS_A_BAND", 6)
    monkeypatch.setattr(depth_buffer, "SPANS_A_BATCH", 50)
    assert abs(np.asarray(photograph(solids, camera, pixels=150)) - whole).max() <= 1


def test_outlines_diagrams_and_photographs_shade_a_cube_alike():
    triangles, colour = box((-10, -10, -10), (10, 10, 10))
    camera = Camera(axes_from(turn=40, tilt=30), scale=2.5, shift=50 + 50j)
    sides = np.array([(0, 0, 1), (0, 1, 0), (1, 0, 0)])  # front, top and right
    fills = [int(fill[1:3], 16) for fill in shaded([colour] * 3, sides @ camera.axes.T)]
    assert fills[2] < min(fills[:2]) - 20, "the lamp is on the left"

    def greys(picture, camera):
        spots = camera.on_page(10 * sides)
        return [picture.getpixel((int(spot.real), picture.height - int(spot.imag)))[0] for spot in spots]

    diagram = Diagram([triangles], camera, 0, 100 + 100j, pixel=1).image([colour])
    assert greys(PIL.Image.open(io.BytesIO(diagram.data)), camera) == fills
    photo = photograph([(triangles, colour)], camera, pixels=100)
    in_photo = greys(photo, camera.fitted(triangles, Box(0, 0, *photo.size)))
    assert np.argsort(in_photo).tolist() == np.argsort(fills).tolist()
    assert in_photo[:2] == pytest.approx(fills[:2], abs=8)
