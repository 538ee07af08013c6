"""The lattice as a paper model shows it: four integers for each corner, and a square grid on the box's floor."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fabricate.geometry.arrays import Floats, Ints
from fabricate.tiling.lattice import HALF_TURN, STEPS
from fabricate.tiling.projections import MU

from .frames.box import FLOOR, FLOOR_AXES, UP
from .model import PaperModel

FIVE_STEPS = STEPS[:HALF_TURN]  # step k points 36°·k from the picture's x axis; the other five are their opposites
NEARNESS_DIGITS = 6  # of corners that are equally near the middle, the first is taken, whatever the rounding

RULE = (
    "Every corner is four integers, (x1, x2, x3, x4). Walking along an edge adds one of five steps, or takes it away."
)
RULE_OF_THE_FLOOR = "The first two integers say which point of the floor's grid the corner stands over."


class FloorGrid(NamedTuple):
    """The square grid on the box's floor. Each corner stands exactly over the point (x1, x2) of it."""

    plates: range  # the faces of the floor
    origin: Floats  # the grid's point (0, 0), in the view frame
    pitch: float  # mm

    def places(self, pairs: ArrayLike) -> Floats:
        """Where a point (x1, x2) of the grid, or each of an array of them, lies in the view frame."""
        return np.asarray(self.origin + self.pitch * np.asarray(pairs) @ FLOOR_AXES)

    def pairs(self, places: Floats) -> Floats:
        """The (x1, x2) under points of the view frame. They are whole numbers only over the grid's points."""
        return np.asarray((places - self.origin) @ FLOOR_AXES.T / self.pitch)


def origin_corner(model: PaperModel) -> int:
    """The number of the surface's point that counts as (0, 0, 0, 0): the one nearest the picture's middle."""
    seen = model.surface.seen(model.surface.points)
    middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
    distances = np.linalg.norm(seen - middle, axis=1) / model.surface.edge
    return int(distances.round(NEARNESS_DIGITS).argmin())


def corner_integers(model: PaperModel) -> Ints:
    """For each point of the surface, its (x1, x2, x3, x4), counted from the origin corner."""
    integers = model.surface.lattice_points
    return np.asarray(integers - integers[origin_corner(model)])


def floor_grid(model: PaperModel) -> FloorGrid | None:
    """The grid, or None if there is no box, or if an eye point or the Wieringa roof moves the corners off it."""
    surface = model.surface
    plates = next((part.faces for part in model.parts if part.name == FLOOR), None)
    if plates is None or surface.eye or surface.projection == "wieringa":
        return None
    corner = surface.points[origin_corner(model)]
    height = (corner - model.corners(plates[0])[0]) @ UP
    return FloorGrid(plates, corner - height * UP, surface.edge / MU)


def rule_in_words(model: PaperModel) -> str:
    """Two sentences, and a third if the model has a grid."""
    return f"{RULE} {RULE_OF_THE_FLOOR}" if floor_grid(model) else RULE
