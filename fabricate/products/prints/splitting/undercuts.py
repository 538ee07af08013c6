"""Clearing the way for each part to slide in from behind, in the order of the parts' numbers.

Seen from afar, all walls are parallel and any part slides along them. With an eye they converge on it, and a zigzag
joint would jam. So each part is given one way in, the line of sight through its middle, and whatever it would sweep
through is cut from the parts before it. The cut is nothing at the surface and widens towards the back, out of sight.
"""

import numpy as np
import shapely
from manifold3d import Manifold
from trimesh import Trimesh

from fabricate.geometry.arrays import Floats, Ints
from fabricate.geometry.booleans import to_mesh
from fabricate.geometry.mesh import Role

from ..solid.underside import Underside


class Sliding:
    def __init__(self, underside: Underside, parts: list[Ints]) -> None:
        self.underside = underside
        self.surface = underside.surface
        self.parts = parts
        self.part_of = np.zeros(len(self.surface.faces), np.int64)
        for number, tiles in enumerate(parts):
            self.part_of[tiles] = number
        middles = [self.surface.corners[tiles].mean(axis=(0, 1)) for tiles in parts]
        self.ways_out = self.surface.rays(np.reshape(middles, (-1, 3)))

    def footprint(self, number: int, height: float) -> shapely.Geometry:
        """Where a part has material from the underside up to this height, once the way is cleared."""
        underside = self.underside
        footprint = underside.footprint(self.parts[number], height)
        if underside.body.hollow or self.surface.eye is None:
            return footprint
        _, behind, slid = self._sweeps(number, underside.axes[2], underside.level)
        corners = np.concatenate([behind, slid], axis=1) @ underside.axes[:2].T
        swept = shapely.convex_hull(shapely.multipoints(corners))
        footprint = footprint.difference(shapely.union_all(swept))
        shapely.prepare(footprint)
        return footprint

    def cutters(self, number: int) -> list[Trimesh]:
        """What the later parts sweep through beside this one: a convex hull for each of their tiles that touch it."""
        if self.surface.eye is None:
            return []
        rearmost = min([self.underside.depth_range[0], *(boss.bounds[0, 2] for boss in self.underside.bosses)])
        sweeps = self._sweeps(number, np.array([0, 0, 1.0]), rearmost - self.surface.edge)
        return [to_mesh(Manifold.hull_points(points), Role.WALL) for points in np.concatenate(sweeps, axis=1)]

    def _sweeps(self, number: int, normal: Floats, level: float) -> tuple[Floats, Floats, Floats]:
        """The corners of the later tiles round a part, and where they meet a plane behind them.

        They are cast on it twice: along their lines of sight, and along their own part's way out.
        """
        faces = self.surface.faces
        touching = np.isin(faces, faces[self.parts[number]]).any(axis=1)
        tiles = np.flatnonzero(touching & (self.part_of > number))
        fronts = self.surface.corners[tiles]
        ways = self.ways_out[self.part_of[tiles], None]
        travel = (level - fronts @ normal) / (ways @ normal)
        return fronts, self.surface.cast(fronts, normal, level), fronts + ways * travel[..., None]
