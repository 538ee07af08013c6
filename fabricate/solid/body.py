"""The solid under the surface. Everything is swept along the line of sight, so it cannot cross itself."""

import numpy as np

from ..common import Floats, unit
from ..surface.model import Surface
from ..topology import rim_sides, side_ends
from .mesh import Mesh, MeshBuilder, Role


def bed_axes(slope: float) -> Floats:
    """The printer's axes, as rows in the view frame, for a model that lies on the plane z = slope·x."""
    return unit(np.array([[1, 0, slope], [0, 1, 0], [-slope, 0, 1]], float))


def plaque(surface: Surface, thickness: float) -> Mesh:
    up = bed_axes(surface.slope)[2]
    mesh = MeshBuilder()
    top = mesh.add_points(surface.points)
    bottom = mesh.add_points(surface.cast(surface.points, up, (surface.points @ up).min() - thickness))
    mesh.add_quads(top[surface.faces], np.where(surface.wide, Role.WIDE, Role.NARROW))
    mesh.add_quads(bottom[surface.faces[:, ::-1]], Role.BACK)
    start, end = (ends[rim_sides(surface.twins)[0]] for ends in side_ends(surface.faces))
    mesh.add_quads(np.column_stack([top[start], bottom[start], bottom[end], top[end]]), Role.WALL)
    return mesh.mesh()
