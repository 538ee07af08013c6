"""Reading printed meshes back, as a slicer would."""

import zipfile
from itertools import combinations
from xml.etree import ElementTree

import manifold3d
import numpy as np
import trimesh
from readback import surface_corners


def read_3mf(path):
    root = ElementTree.fromstring(zipfile.ZipFile(path).read("3D/3dmodel.model"))
    points = [[float(e.get(axis)) for axis in "xyz"] for e in root.findall(".//{*}vertex")]
    triangles = root.findall(".//{*}triangle")
    return trimesh.Trimesh(points, [[int(e.get(v)) for v in ("v1", "v2", "v3")] for e in triangles]), triangles


def load(path):
    """With points merged by position, as a slicer does."""
    mesh = read_3mf(path)[0] if path.suffix == ".3mf" else trimesh.load_mesh(path)
    return trimesh.Trimesh(mesh.vertices * (1000 if path.suffix == ".glb" else 1), mesh.faces)


def solid(mesh):
    return manifold3d.Manifold(manifold3d.Mesh64(np.array(mesh.vertices), np.array(mesh.faces, np.uint64)))


def in_view(result, entry=None):
    entry = entry or result.report["print"]
    mesh = load(result.folder / "print" / entry.get("file", "model.stl"))
    return solid(mesh.apply_transform(np.linalg.inv(entry["transform"])))


def hits(body, point, direction):
    """The distances from a point at which a line through it crosses the body."""
    found = body.ray_cast(tuple(point - 1000 * direction), tuple(point + 1000 * direction))
    return [(np.array(hit.position) - point) @ direction for hit in found]


def depth_seen(body, point, eye=None):
    away = np.array([0, 0, -1.0]) if eye is None else (point - eye) / np.linalg.norm(point - eye)
    return hits(body, point, away)[0]


def middles(result):
    return np.array([0.28, 0.26, 0.24, 0.22]) @ surface_corners(result.folder)


def assert_sound(result):
    for path in result.folder.glob("print/*"):
        if path.suffix in (".stl", ".obj", ".3mf", ".glb"):
            mesh = load(path)
            assert mesh.is_volume and len(solid(mesh).decompose()) == 1, path.name
            assert mesh.area_faces.min() > 1e-9, path.name
    body = in_view(result)
    assert max(abs(depth_seen(body, point, result.report.get("eye_mm"))) for point in middles(result)) < 0.05


def assert_parts_make_the_whole(result, bed):
    report, whole = result.report["print"], in_view(result)
    parts = [in_view(result, entry) for entry in report["parts"]]
    for entry in report["parts"]:
        bounds = load(result.folder / "print" / entry["file"]).bounds
        assert np.allclose(bounds[0], 0, atol=1e-3) and (bounds[1] <= np.add(bed, 1e-3)).all()
    assert all((one ^ other).volume() < 1e-3 for one, other in combinations(parts, 2))
    assert all((part - whole).volume() < 0.002 * part.volume() for part in parts)
    assert sum(part.volume() for part in parts) > (0.8 if report["style"] == "shell" else 0.96) * whole.volume()
    assert report["keys"] >= len(parts) - 1 > 0
    return parts
