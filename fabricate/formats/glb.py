"""GLB files, which are in metres with +Y up."""

from collections.abc import Iterable, Sequence

import numpy as np
from trimesh import Scene, Trimesh
from trimesh.visual.material import PBRMaterial
from trimesh.visual.texture import TextureVisuals

from fabricate.geometry.arrays import Floats, Ints, steadied
from fabricate.geometry.mesh import points_of, require_closed, triangles_of

from .number_text import MESH_DIGITS
from .paints import paints_for, red_green_blue, triangles_by_paint

MM_PER_METRE = 1000
GAMMA = 2.2  # glTF's colours are linear, and this is near enough to sRGB's curve
ROUGHNESS = 0.8  # nearly matt


def scene_glb_bytes(solids: Iterable[tuple[str, str, Floats, Ints]]) -> bytes:
    """Closed solids, each a name, a colour, points in millimetres with y up, and triangles."""
    scene = Scene()
    for name, colour, points, triangles in solids:
        require_closed(triangles, name)
        _add(scene, name, colour, points, triangles)
    return bytes(scene.export(file_type="glb"))


def painted_glb_bytes(mesh: Trimesh, name: str, colours: Sequence[str]) -> bytes:
    """A closed mesh with z up, lying as on the bed. Each paint is a node of the scene."""
    require_closed(triangles_of(mesh), name)
    x, y, z = points_of(mesh).T
    with_y_up = np.column_stack([x, z, -y])
    scene = Scene()
    for paint, triangles in triangles_by_paint(mesh, paints_for(colours)).items():
        _add(scene, paint.name, paint.colour, with_y_up, triangles)
    return bytes(scene.export(file_type="glb"))


def _add(scene: Scene, name: str, colour: str, points: Floats, triangles: Ints) -> None:
    """Add the triangles in one colour, with only the points that they use."""
    used, renumbered = np.unique(triangles, return_inverse=True)
    mesh = Trimesh(steadied(points[used], MESH_DIGITS) / MM_PER_METRE, renumbered.reshape(-1, 3), process=False)
    linear = red_green_blue(colour) ** GAMMA
    material = PBRMaterial(colour, baseColorFactor=[*linear, 1.0], metallicFactor=0.0, roughnessFactor=ROUGHNESS)
    mesh.visual = TextureVisuals(material=material)
    scene.add_geometry(mesh, node_name=name, geom_name=name)
