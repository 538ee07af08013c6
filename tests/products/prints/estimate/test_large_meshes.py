"""A large mesh is measured and written in parts. The parts must add up to what the whole gives."""

import numpy as np
import pytest
import trimesh

from fabricate.formats.stl import stl_bytes
from fabricate.geometry.mesh import Role, new_mesh
from fabricate.products.prints.estimate.mass import volume_and_centre
from fabricate.products.prints.estimate.measure import measure


def lumpy_ball(seed):
    """20,480 triangles in no order, far from the origin."""
    random = np.random.default_rng(seed)
    ball = trimesh.creation.icosphere(5)
    points = ball.vertices * random.uniform(20, 30, (len(ball.vertices), 1)) + random.uniform(50, 900, 3)
    return new_mesh(points, random.permutation(ball.faces), Role.WIDE)


@pytest.mark.parametrize("seed", range(3))
def test_slabs_add_up_to_the_whole(seed):
    balls = trimesh.util.concatenate([lumpy_ball(seed), lumpy_ball(seed + 10)])
    for mesh in (lumpy_ball(seed), balls):
        volume, centre = volume_and_centre(mesh)
        assert volume == pytest.approx(mesh.volume, rel=1e-9)
        assert centre == pytest.approx(mesh.center_mass, abs=1e-6)


def test_blocks_make_the_same_stl_as_the_whole():
    mesh = lumpy_ball(0)
    assert stl_bytes(mesh, "ball")[80:] == mesh.export(file_type="stl")[80:]


@pytest.mark.parametrize("order", [1, -1])
def test_the_steepest_overhang_is_found_in_any_block(order):
    ball = lumpy_ball(1)
    by_slope = ball.faces[np.argsort(ball.face_normals[:, 2])]
    mesh = new_mesh(ball.vertices, by_slope[::order], Role.WIDE)
    found = measure(mesh, density=1, steepest_unsupported=50, groove_depth=0)
    steepest = np.degrees(np.arcsin(-ball.face_normals[:, 2].min()))
    assert found["steepest_overhang_deg"] == pytest.approx(steepest, abs=0.06)
