"""The solid under the surface. Everything is swept along the line of sight, so it cannot cross itself."""

from dataclasses import replace

import numpy as np

from ..common import Floats, unit
from ..surface.model import Surface
from ..topology import following, rim_sides, side_ends
from .mesh import Mesh, MeshBuilder, Role

PINCH_GAP = 0.01  # mm


def bed_axes(slope: float) -> Floats:
    """The printer's axes, as rows in the view frame, for a model that lies on the plane z = slope·x."""
    return unit(np.array([[1, 0, slope], [0, 1, 0], [-slope, 0, 1]], float))


def unpinched(surface: Surface) -> Surface:
    """Where faces touch at a corner only, give each fan its own point, drawn back a hair.

    Swept as they are, four walls would share one edge, and the saved mesh would not be manifold.
    """
    rim, after = rim_sides(surface.twins)
    start, end = side_ends(surface.faces)
    shared = np.bincount(end[rim])[end[rim]] > 1
    if not shared.any():
        return surface
    faces, points, seen = surface.faces.copy(), [surface.points], surface.seen(surface.points) @ [1, 1j]
    for arriving, leaving in zip(rim[shared], rim[after[shared]]):
        point = end[arriving]
        fan = [following(arriving)]
        while fan[-1] != leaving:
            fan.append(following(surface.twins[fan[-1]]))
        faces.flat[fan] = len(surface.points) + len(points) - 1
        out, back = seen[end[leaving]] - seen[point], seen[start[arriving]] - seen[point]
        inwards = np.exp(1j * (np.angle(out) + np.angle(back / out) % (2 * np.pi) / 2)) * PINCH_GAP
        points.append(surface.points[point] + [[inwards.real, inwards.imag, 0]])
    used, faces = np.unique(faces, return_inverse=True)
    return replace(surface, points=np.concatenate(points)[used], faces=faces.reshape(-1, 4))


def plaque(surface: Surface, thickness: float) -> Mesh:
    up = bed_axes(surface.slope)[2]
    mesh = MeshBuilder()
    surface = unpinched(surface)
    top = mesh.add_points(surface.points)
    bottom = mesh.add_points(surface.cast(surface.points, up, (surface.points @ up).min() - thickness))
    mesh.add_quads(top[surface.faces], np.where(surface.wide, Role.WIDE, Role.NARROW))
    mesh.add_quads(bottom[surface.faces[:, ::-1]], Role.BACK)
    start, end = (ends[rim_sides(surface.twins)[0]] for ends in side_ends(surface.faces))
    mesh.add_quads(np.column_stack([top[start], bottom[start], bottom[end], top[end]]), Role.WALL)
    return mesh.mesh()
