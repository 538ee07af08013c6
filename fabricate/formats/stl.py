"""Binary STL, in millimetres."""

import io
import struct
from typing import NamedTuple

import numpy as np
from trimesh import Trimesh
from trimesh.exchange.stl import export_stl
from trimesh.triangles import normals

from fabricate.geometry.arrays import Floats, Ints
from fabricate.geometry.mesh import points_of, require_closed, triangles_of

HEADER = b"fabricate, millimetres".ljust(80)  # free text, and the only place where an STL can name its unit
COUNT = struct.Struct("<I")  # the number of triangles follows the header
TRIANGLES_AT_A_TIME = 10_000  # enough to be quick, and few enough to take little memory


class _Block(NamedTuple):
    """What trimesh's exporter reads of a mesh. A Trimesh for each block would hash all the points each time."""

    faces: Ints
    triangles: Floats
    face_normals: Floats


def stl_bytes(mesh: Trimesh, name: str) -> bytes:
    """A closed mesh as an STL. The name is for the refusal of one that is not closed."""
    points = points_of(mesh)
    triangles = triangles_of(mesh)
    require_closed(triangles, name)
    file = io.BytesIO()
    file.write(HEADER + COUNT.pack(len(triangles)))
    for start in range(0, len(triangles), TRIANGLES_AT_A_TIME):
        exported = export_stl(_block(points, triangles[start : start + TRIANGLES_AT_A_TIME]))
        file.write(exported[len(HEADER) + COUNT.size :])
    return file.getvalue()


def _block(points: Floats, triangles: Ints) -> _Block:
    corners = points.take(triangles, axis=0)
    found, has_area = normals(corners)
    face_normals = np.zeros((len(triangles), 3))
    face_normals[has_area] = found
    return _Block(triangles, corners, face_normals)
