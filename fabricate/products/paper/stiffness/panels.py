"""The paper model as flat four-cornered panels, on which its stiffness is worked out.

A tile is one panel, and so is a wall. A plate is large and bends, so it is divided into many.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fabricate.geometry.arrays import Floats, Ints, unit

from ..model import PaperModel

NO_WALL = -1
PLATE_DIVISIONS = 2  # each halves a plate's sides
IN_PLANE = 0.01  # mm


@dataclass(frozen=True)
class Panels:
    points: Floats
    quads: Ints  # for each panel, the numbers of its four points
    faces: Ints  # the face of the model that it is part of
    walls: Ints  # the number of the wall that it is, or NO_WALL

    @cached_property
    def corners(self) -> Floats:
        return self.points[self.quads]

    @cached_property
    def _area_vectors(self) -> Floats:
        corners = self.corners
        return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2

    @cached_property
    def areas(self) -> Floats:
        return np.asarray(np.linalg.norm(self._area_vectors, axis=1))

    @cached_property
    def normals(self) -> Floats:
        return unit(self._area_vectors)

    @cached_property
    def corner_areas(self) -> Floats:
        """For each corner, the area of the triangle that it makes with its two neighbours."""
        to_next = np.roll(self.corners, -1, axis=1) - self.corners
        to_previous = np.roll(self.corners, 1, axis=1) - self.corners
        return np.asarray(np.linalg.norm(np.cross(to_next, to_previous), axis=2) / 2)

    def under(self, point: Floats, faces: list[int]) -> tuple[int, Floats]:
        """The panel of these faces that a point lies on, and the share that each of its corners has in that point.

        The shares are Wachspress coordinates, which on a rectangle are those of bilinear interpolation.
        """
        among = np.flatnonzero(np.isin(self.faces, faces))
        to_corners = self.corners[among] - point
        normals = self.normals[among, None]
        # Each side makes a triangle with the point. None has a negative area if the point is inside.
        triangles = (np.cross(to_corners, np.roll(to_corners, -1, axis=1)) * normals).sum(axis=2)
        is_in_plane = abs((to_corners * normals).sum(axis=2)).max(axis=1) < IN_PLANE
        best = int(np.where(is_in_plane, triangles.min(axis=1), -np.inf).argmax())
        far_sides = np.roll(triangles[best], -1) * np.roll(triangles[best], -2)
        shares = self.corner_areas[among[best]] * far_sides
        return int(among[best]), shares / shares.sum()


def panels_of(model: PaperModel) -> Panels:
    """The tiles, the walls, and the plates. The model's points keep their numbers."""
    points = list(model.points)
    plates = [(face, model.faces[face]) for face in range(model.first_plate, len(model.faces))]
    for _ in range(PLATE_DIVISIONS):
        plates = _divided(plates, points)

    tiles = list(enumerate(model.faces[: model.tiles]))
    whole_walls = [(wall.faces[0], wall.corners) for wall in model.walls]
    faces, quads = zip(*tiles, *whole_walls, *plates)
    wall_numbers = np.full(len(quads), NO_WALL)
    wall_numbers[model.tiles : model.tiles + len(whole_walls)] = np.arange(len(whole_walls))
    return Panels(np.array(points), np.array(quads), np.array(faces), wall_numbers)


def _divided(polygons: list[tuple[int, list[int]]], points: list[Floats]) -> list[tuple[int, list[int]]]:
    """Each polygon as a quad for each corner, as in Catmull and Clark's subdivision. New points join `points`."""
    middles: dict[frozenset[int], int] = {}

    def middle_of(*corners: int) -> int:
        key = frozenset(corners)
        if key not in middles:
            middles[key] = len(points)
            points.append(np.add.reduce([points[corner] for corner in corners]) / len(corners))
        return middles[key]

    quads = []
    for face, corners in polygons:
        centre = middle_of(*corners)
        for index, corner in enumerate(corners):
            following = corners[(index + 1) % len(corners)]
            quads.append((face, [corner, middle_of(corner, following), centre, middle_of(corner, corners[index - 1])]))
    return quads
