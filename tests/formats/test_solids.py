"""The mesh formats: what they refuse, and what comes back from them."""

import io
import subprocess
import sys

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

import fabricate
from fabricate.formats.contents import PaintedSolid, PlacedSolids, Showpiece, Solid
from fabricate.formats.table import files_of
from fabricate.geometry.mesh import Role, is_closed, new_mesh

BALL = trimesh.creation.icosphere(1, radius=10)
ROWS = {
    "stl": ("stl", Solid),
    "3mf": ("3mf", lambda mesh: PaintedSolid(mesh, has_tiles=True)),
    "obj": ("obj", Showpiece),
    "glb": ("glb", Showpiece),
    "glb scene": ("glb", lambda mesh: PlacedSolids([("ball", "#808080", mesh.vertices, mesh.faces)])),
}
FAULTS = {
    "hole": BALL.faces[1:],
    "reversed triangle": np.vstack([BALL.faces[:1, ::-1], BALL.faces[1:]]),
    "doubled triangle": np.vstack([BALL.faces[:1], BALL.faces]),
    "nothing": BALL.faces[:0],
}


def written(row, triangles, roles=Role.WALL):
    name, content = ROWS[row]
    return dict(files_of("print/ball", content(new_mesh(BALL.vertices, triangles, roles)), {name}))


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("row", ROWS)
def test_only_a_closed_solid_is_written(row, fault):
    assert written(row, BALL.faces)
    with pytest.raises(fabricate.FabricateError, match="'ball' came out with a gap"):
        written(row, FAULTS[fault])


@given(dropped=st.sets(st.integers(0, 79), max_size=2), turned=st.sets(st.integers(0, 79), max_size=2))
def test_gate_agrees_with_trimesh(dropped, turned):
    triangles = np.array([face[::-1] if n in turned else face for n, face in enumerate(BALL.faces) if n not in dropped])
    mesh = trimesh.Trimesh(BALL.vertices, triangles, process=False)
    assert is_closed(triangles) == (mesh.is_watertight and mesh.is_winding_consistent)


def test_each_triangle_of_an_obj_has_the_paint_of_its_role():
    roles = np.resize(list(Role), len(BALL.faces))
    found, paint = {}, None
    for line in written("obj", BALL.faces, roles)["print/ball.obj"].decode().splitlines():
        word, *rest = line.split()
        if word == "usemtl":
            paint = rest[0]
        elif word == "f":
            found[tuple(int(corner) - 1 for corner in rest)] = paint
    paints = {Role.WIDE: "wide", Role.NARROW: "narrow"}
    assert found == {tuple(face): paints.get(role, "body") for face, role in zip(BALL.faces.tolist(), roles)}


def test_reported_centre_of_mass_is_that_of_the_stl():
    result = fabricate.render(settings={"products": "print", "formats": "stl", "tiles": 20, "style": "block"})
    corners = trimesh.load_mesh(io.BytesIO(result.files["print/model.stl"]), "stl").triangles
    volumes = np.linalg.det(corners) / 6  # of tetrahedra from the origin
    centre = np.average(corners.sum(axis=1) / 4, axis=0, weights=volumes)
    assert result.report["print"]["centre_of_mass_mm"] == pytest.approx(centre, abs=0.002)
    assert result.report["print"]["volume_cm3"] == pytest.approx(volumes.sum() / 1000, abs=0.002)


def test_a_build_without_solids_does_not_import_trimesh():
    build = "fabricate.render(settings={'tiles': 5, 'products': 'paper,viewer', 'formats': 'svg,obj,html'})"
    subprocess.run(
        [sys.executable, "-c", f"import sys, fabricate; {build}; assert 'trimesh' not in sys.modules"], check=True
    )
