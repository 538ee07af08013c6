"""Binary STL, in millimetres."""

import io
import struct

import numpy as np
from trimesh import Trimesh
from trimesh.triangles import normals

from fabricate.geometry.arrays import Floats
from fabricate.geometry.mesh import points_of, require_closed, triangles_of

HEADER = b"fabricate, millimetres".ljust(80)  # free text, and the only place where an STL can name its unit
COUNT = struct.Struct("<I")  # the number of triangles follows the header
RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("unused", "<u2")])  # of one triangle
TRIANGLES_AT_A_TIME = 10_000  # enough to be quick, and few enough to take little memory


def stl_bytes(mesh: Trimesh, name: str) -> bytes:
    """A closed mesh as an STL. The name is for the refusal of one that is not closed."""
    points = points_of(mesh)
    triangles = triangles_of(mesh)
    require_closed(triangles, name)
    file = io.BytesIO()
    file.write(HEADER + COUNT.pack(len(triangles)))
    for start in range(0, len(triangles), TRIANGLES_AT_A_TIME):
        file.write(_records(points.take(triangles[start : start + TRIANGLES_AT_A_TIME], axis=0)))
    return file.getvalue()


def _records(corners: Floats) -> bytes:
    records = np.zeros(len(corners), RECORD)
    found, has_area = normals(corners)
    records["normal"][has_area] = found
    records["corners"] = corners
    return records.tobytes()
