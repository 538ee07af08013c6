"""Triangle meshes. A mesh is a trimesh.Trimesh in which each triangle has a role: what it is part of."""

from enum import IntEnum

import numpy as np
from trimesh import Trimesh

from fabricate.errors import FabricateError

from .arrays import Floats, Ints, apply, as_indices, pair_keys


class Role(IntEnum):
    """The role decides a triangle's paint, and whether it counts as front or back when a print is measured.

    The role of a tile's face is the number of its colour: one of TILE_ROLES, of which two colours use the first two.
    """

    WIDE = 0  # the face of a wide tile
    NARROW = 1
    GROOVE = 10
    WALL = 11
    BACK = 12
    POCKET = 13  # a socket, a keyhole or lettering
    SIGHT = 14  # the sunken arrow that points at the viewer
    RECESS = 15  # the floor and walls round an inlay


TILE_ROLES = range(Role.GROOVE)


def new_mesh(points: Floats, triangles: Ints, roles: Ints | Role) -> Trimesh:
    """A mesh with one role for all its triangles, or one for each.

    trimesh is told not to process it, since merging points could undo the gaps that keep a solid manifold.
    """
    each_role = np.full(len(triangles), roles, np.int64)
    return Trimesh(points, triangles, face_attributes={"role": each_role}, process=False)


def points_of(mesh: Trimesh) -> Floats:
    """The points as a plain array, to read only. Slicing trimesh's own array makes it hash the mesh again."""
    return np.asarray(mesh.vertices)


def triangles_of(mesh: Trimesh) -> Ints:
    """The numbers of each triangle's three points, as a plain array to read only."""
    return as_indices(mesh.faces)


def roles_of(mesh: Trimesh) -> Ints:
    return np.asarray(mesh.face_attributes["role"])


def with_points(mesh: Trimesh, points: Floats) -> Trimesh:
    """The same triangles and roles on other points."""
    return new_mesh(points, triangles_of(mesh), roles_of(mesh))


def moved(mesh: Trimesh, matrix: Floats) -> Trimesh:
    """A copy, moved by a 4 × 4 matrix."""
    return with_points(mesh, apply(matrix, points_of(mesh)))


def is_closed(triangles: Ints) -> bool:
    """Whether the triangles leave no hole and agree on which side is out: each side has a twin running back along it.

    trimesh's `is_watertight` takes nine times as long on a print of 100,000 tiles.
    """
    if len(triangles) == 0:
        return False
    starts = np.reshape(triangles, (-1, 3))
    ends = np.roll(starts, -1, axis=1)
    forwards = np.sort(pair_keys(starts, ends), axis=None)
    backwards = np.sort(pair_keys(ends, starts), axis=None)
    return np.array_equal(forwards, backwards)


def require_closed(triangles: Ints, name: str) -> None:
    """Refuse a solid with a hole or a reversed triangle. A slicer would guess at it, and might print it wrong."""
    if not is_closed(triangles):
        raise FabricateError(
            f"The solid {name!r} came out with a gap in its surface, so it was not written. This is a fault in "
            "fabricate: please report it with your settings. A slightly different size or seed may avoid it."
        )


class MeshBuilder:
    """Gathers points and faces, an array at a time. Corners run counter-clockwise as seen from outside."""

    def __init__(self) -> None:
        self._points: list[Floats] = []
        self._triangles: list[Ints] = []
        self._roles: list[Ints] = []
        self._point_count = 0

    def add_points(self, points: Floats) -> Ints:
        """Give the numbers of the new points, in the shape in which they came."""
        rows = points.reshape(-1, 3)
        numbers = self._point_count + np.arange(len(rows))
        self._points.append(rows)
        self._point_count += len(rows)
        return numbers.reshape(points.shape[:-1])

    def add_triangles(self, triangles: Ints, roles: Ints | Role) -> None:
        self._triangles.append(triangles)
        self._roles.append(np.full(len(triangles), roles, np.int64))

    def add_quads(self, quads: Ints, roles: Ints | Role) -> None:
        """Each quad is cut in two along the diagonal from its first corner."""
        rows = quads.reshape(-1, 4)
        self.add_triangles(rows[:, [0, 1, 2]], roles)
        self.add_triangles(rows[:, [0, 2, 3]], roles)

    def add_bands(self, outer: Ints, inner: Ints, role: Role) -> None:
        """Quads between two rings of points, facing the way that the outer ring turns."""
        next_outer = np.roll(outer, -1, axis=-1)
        next_inner = np.roll(inner, -1, axis=-1)
        quads = np.stack([outer, next_outer, next_inner, inner], axis=-1)
        self.add_quads(quads, role)

    def mesh(self) -> Trimesh:
        points = np.concatenate(self._points)
        triangles = np.concatenate(self._triangles)
        roles = np.concatenate(self._roles)
        return new_mesh(points, triangles, roles)
