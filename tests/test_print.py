import subprocess

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st
from readback import surface_corners


@given(tiles=st.integers(1, 400), seed=st.integers(0, 99), thickness=st.integers(1, 6))
def test_plaque_is_one_closed_body_on_the_mean_plane(make, **settings):
    result = make(products="print", formats="stl,obj", **settings)
    transform = np.array(result.report["print"]["transform"])
    assert transform[2, :3] == pytest.approx(np.array([-2, 0, 5**0.5]) / 3)
    surface = trimesh.transform_points(surface_corners(result.folder).reshape(-1, 3), transform)
    assert surface[:, 2].min() == pytest.approx(settings["thickness"], abs=1e-3)
    for name in ("model.stl", "model.obj"):
        mesh = trimesh.load_mesh(result.folder / "print" / name)
        assert mesh.is_volume and mesh.euler_number == 2 and abs(mesh.bounds[0, 2]) < 1e-4
        assert mesh.face_normals[mesh.triangles_center[:, 2] > 1e-3, 2].min() > -np.sin(np.pi / 4)
        assert np.linalg.norm(surface[:, None] - mesh.vertices, axis=2).min(axis=1).max() < 1e-3


def test_desk_print_fits_its_bed(make):
    assert trimesh.load_mesh(make("desk-print").folder / "print/model.stl").extents.max() < 180


def test_prusaslicer_finds_the_stl_manifold_and_slices_it(make, program, tmp_path):
    slicer, stl = program("prusa-slicer"), make("desk-print").folder / "print/model.stl"
    info = subprocess.run([slicer, "--info", stl], capture_output=True, text=True, check=True).stdout
    assert "manifold = yes" in info and "number_of_parts =  1" in info
    subprocess.run([slicer, "-g", stl, "--center", "100,100", "-o", tmp_path / "a.gcode"], check=True)
    assert (tmp_path / "a.gcode").read_text().count(";LAYER_CHANGE") > 30
