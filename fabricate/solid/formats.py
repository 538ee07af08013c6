"""Mesh files."""

import struct

import numpy as np

from ..common import unit
from .mesh import Mesh

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def stl_bytes(mesh: Mesh) -> bytes:
    facets = np.zeros(len(mesh.triangles), _FACET)
    facets["normal"] = unit(mesh.area_vectors()).round(6) + 0.0
    facets["corners"] = mesh.points.astype("<f4").take(mesh.triangles, axis=0)
    return b"fabricate, millimetres".ljust(80) + struct.pack("<I", len(facets)) + facets.tobytes()
