"""A painted solid as Wavefront OBJ, in millimetres, with its file of materials."""

from collections.abc import Sequence

import numpy as np
from trimesh import Trimesh
from trimesh.exchange.obj import export_obj

from fabricate.geometry.mesh import points_of, require_closed, triangles_of

from .obj import DIGITS, UNIT_NOTE, tidy
from .paints import paints_for, red_green_blue, triangles_by_paint


def painted_obj_bytes(mesh: Trimesh, name: str, colours: Sequence[str]) -> bytes:
    """One closed mesh whose triangles take their materials from NAME.mtl.

    trimesh gives a mesh one material, and a mesh for each paint would be several open ones. So it exports
    the triangles in order of paint, and each paint is named where its run begins.
    """
    require_closed(triangles_of(mesh), name)
    runs = triangles_by_paint(mesh, paints_for(colours))
    in_order = np.concatenate(list(runs.values()))
    plain = Trimesh(tidy(points_of(mesh)), in_order, process=False)
    exported = export_obj(plain, include_normals=False, digits=DIGITS, header=None)
    lines = exported.strip().splitlines()

    run_start = len(lines) - len(in_order)
    for paint, triangles in runs.items():
        lines[run_start] = f"usemtl {paint.name}\n{lines[run_start]}"
        run_start += len(triangles)
    return "\n".join([f"mtllib {name}.mtl", UNIT_NOTE, *lines, ""]).encode()


def mtl_bytes(colours: Sequence[str]) -> bytes:
    """A plain material for each paint."""
    materials = []
    for paint in paints_for(colours):
        red, green, blue = red_green_blue(paint.colour)
        materials.append(f"newmtl {paint.name}\nKd {red:.3f} {green:.3f} {blue:.3f}\n")
    return "".join(materials).encode()
