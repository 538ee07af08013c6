"""Flat polygons as Wavefront OBJ, in millimetres. trimesh would cut them into triangles, so it is not used here."""

from collections.abc import Sequence

import numpy as np

from fabricate.geometry.arrays import Floats, Ints

from .number_text import format_rows

DIGITS = 6
UNIT_NOTE = "# millimetres"

Faces = Ints | Sequence[Sequence[int]]


def obj_bytes(points: Floats, faces: Faces) -> bytes:
    """Points and faces in the order given. A face lists the numbers of its corners, counted from 0."""
    vertex_row = "v" + f" %.{DIGITS}f" * 3 + "\n"
    vertex_lines = format_rows(vertex_row, tidy(points))
    return f"{UNIT_NOTE}\n{vertex_lines}{_face_lines(faces)}".encode()


def tidy(points: Floats) -> Floats:
    """Points rounded as they will be written."""
    return points.round(DIGITS) + 0.0  # adding zero turns -0.0 into 0.0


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
