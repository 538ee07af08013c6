import json

import numpy as np
import pytest
from readback import misfit, normal, surface_corners, tile_corners

import fabricate
from fabricate.surface.eye import corrected
from fabricate.surface.lifts import lift


@pytest.fixture(scope="module")
def built(make):
    return make(tiles=600, seed=3, edge="1 cm", products="print", formats="stl")


def test_viewer_sees_the_tiling_and_not_its_mirror_image(built):
    seen, flat = surface_corners(built.folder)[..., :2], tile_corners(built.folder) * 10
    assert np.allclose(seen - seen[0, 0], flat - flat[0, 0], atol=1e-5)


def test_surface_is_the_papers_projection_turned_rigidly(built):
    stored = json.loads((built.folder / "tiling.json").read_text())
    x1, x2, x3, x4 = np.array(stored["vertices"])[stored["tiles"]].reshape(-1, 4).T
    mu = 2 * np.sqrt(2 / 3)
    papers = np.column_stack([x1, x2, mu * (x3 * np.sin(np.pi / 5) + x4 * np.sin(2 * np.pi / 5))])
    assert misfit(papers * 10 / mu, surface_corners(built.folder).reshape(-1, 3)) < 1e-4


def test_faces_are_flat_and_of_five_shapes(built):
    faces = surface_corners(built.folder) / 10
    assert max(abs((face - face[0]) @ normal(face)).max() for face in faces) < 1e-5
    areas = np.linalg.norm(np.cross(faces[:, 1] - faces[:, 0], faces[:, 3] - faces[:, 0]), axis=1)
    assert sorted(set(areas.round(3))) == [1.018, 1.225, 1.647, 2.079, 2.771]


def test_width_sets_the_size_as_seen(make):
    result = make(width="0,3 m", products="print")
    assert np.ptp(surface_corners(result.folder)[..., 0]) == pytest.approx(300)


def test_points_keep_their_four_integers_in_a_scaled_and_corrected_part():
    whole = lift(fabricate.generate(40), edge=10)
    surface = corrected(whole.part(np.arange(5, 40, 3)).scaled(2), eye=900)
    x1, x2, x3, x4 = surface.lattice_points.T
    flat = 20 * np.column_stack([(x1 + x2 * np.sqrt(5)) / 4, x3 * np.sin(np.pi / 5) + x4 * np.sin(2 * np.pi / 5)])
    seen = surface.points[:, :2] / (1 - surface.points[:, 2:] / 900)
    assert np.allclose(seen - seen[0], flat - flat[0]) and surface.projection == "mu"
