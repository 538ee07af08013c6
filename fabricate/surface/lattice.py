"""The lattice as people are shown it: four integers for each corner, and a square grid on a floor under the surface."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fabricate.geometry.arrays import Floats, Ints
from fabricate.tiling.lattice import HALF_TURN, STEPS
from fabricate.tiling.projections import MU

from .lifts import BOX_AXES
from .model import Surface

FIVE_STEPS = STEPS[:HALF_TURN]  # step k points 36°·k from the picture's x axis; the other five are their opposites
FLOOR_AXES = BOX_AXES[:2]  # the directions in which x1 and x2 grow
NEARNESS_DIGITS = 6  # of corners that are equally near the middle, the first is taken, whatever the rounding

RULE = (
    "Every corner is four integers, (x1, x2, x3, x4). Walking along an edge adds one of five steps, or takes it away."
)
RULE_OF_THE_FLOOR = "The first two integers say which point of the floor's grid the corner stands over."


class FloorGrid(NamedTuple):
    """A square grid on a level floor. Each corner stands exactly over the point (x1, x2) of it."""

    origin: Floats  # the grid's point (0, 0), in the view frame
    pitch: float  # mm

    def places(self, pairs: ArrayLike) -> Floats:
        """Where a point (x1, x2) of the grid, or each of an array of them, lies in the view frame."""
        return np.asarray(self.origin + self.pitch * np.asarray(pairs) @ FLOOR_AXES)

    def pairs(self, places: Floats) -> Floats:
        """The (x1, x2) under points of the view frame. They are whole numbers only over the grid's points."""
        return np.asarray((places - self.origin) @ FLOOR_AXES.T / self.pitch)


def origin_corner(surface: Surface) -> int:
    """The number of the surface's point that counts as (0, 0, 0, 0): the one nearest the picture's middle."""
    seen = surface.seen(surface.points)
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    distances = np.linalg.norm(seen - middle, axis=1) / surface.edge
    return int(distances.round(NEARNESS_DIGITS).argmin())


def corner_integers(surface: Surface) -> Ints:
    """For each point of the surface, its (x1, x2, x3, x4), counted from the origin corner."""
    integers = surface.lattice_points
    return np.asarray(integers - integers[origin_corner(surface)])


def grid_under(surface: Surface, level: float) -> FloorGrid | None:
    """The grid on a floor at this y, or None if an eye point or the Wieringa roof moves the corners off it."""
    if surface.eye or surface.projection == "wieringa":
        return None
    x, _, z = surface.points[origin_corner(surface)]
    return FloorGrid(np.array([x, level, z]), surface.edge / MU)
