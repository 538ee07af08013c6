"""Wavefront OBJ, in millimetres. trimesh would cut polygons into triangles and part a solid by its paints."""

from collections.abc import Sequence

import numpy as np

from fabricate.geometry.arrays import Floats, Ints, steadied

from .number_text import MESH_DIGITS, format_rows

Faces = Ints | Sequence[Sequence[int]]


def obj_bytes(points: Floats, faces: Faces) -> bytes:
    """Points and faces in the order given. A face lists the numbers of its corners, counted from 0."""
    return (_point_lines(points) + _face_lines(faces)).encode()


def painted_obj_bytes(points: Floats, faces_by_material: dict[str, Ints], name: str) -> bytes:
    """One mesh whose faces take their materials from NAME.mtl."""
    runs = [f"usemtl {material}\n{_face_lines(faces)}" for material, faces in faces_by_material.items()]
    return "".join([f"mtllib {name}.mtl\n", _point_lines(points), *runs]).encode()


def mtl_bytes(colours: dict[str, Floats]) -> bytes:
    """A plain material of each name, with its red, green and blue."""
    materials = [f"newmtl {name}\nKd {r:.3f} {g:.3f} {b:.3f}\n" for name, (r, g, b) in colours.items()]
    return "".join(materials).encode()


def _point_lines(points: Floats) -> str:
    row = "v" + f" %.{MESH_DIGITS}f" * 3 + "\n"
    return "# millimetres\n" + format_rows(row, steadied(points, MESH_DIGITS))


def _face_lines(faces: Faces) -> str:
    """OBJ counts points from 1."""
    if isinstance(faces, np.ndarray):
        face_row = "f" + " %d" * faces.shape[1] + "\n"
        return format_rows(face_row, faces + 1)
    lines = []
    for face in faces:
        corners = " ".join(str(corner + 1) for corner in face)
        lines.append(f"f {corners}\n")
    return "".join(lines)
