"""An arrow sunk into a rim wall, pointing along the line of sight at the viewer's eye.

A wall has four corners, in the order top, foot, foot, top.
"""

from typing import Any, NamedTuple

import numpy as np
from manifold3d import triangulate
from numpy.typing import NDArray

from fabricate.drawing.page import arrow
from fabricate.geometry.arrays import Floats, Ints, as_xy, unit
from fabricate.geometry.mesh import MeshBuilder, Role
from fabricate.geometry.topology import side_ends
from fabricate.surface.model import Surface

# In widths of the wall, which is one tile edge wide.
DEEP = 0.1  # where the wall is tall and leans back
SHALLOW = 0.05
SIDE_MARGIN = 0.15  # keeps the arrow's floor inside a corner of 36°
SHORTEST = 0.1
SHORTEST_DEEP = 1.0
LONGEST = 2.5

# In depths of the arrow. They keep its floor under even the steepest face, and over the underside.
BELOW_TOP = 4.4
ABOVE_FOOT = 2.6

SLENDER = 0.55  # breadth over length, before the shaft is drawn out; the head then prints without overhang
UPWARDS_WEIGHT = 2  # in choosing a wall, facing up counts twice as much as a width of length, or as being far out
LEANS_BACK = 0.55  # the sine of 33°; a wall that leans back further can take a square-cut arrow
DOWNWARD_SLANT = 1.2  # fall over depth; more than 1, so that the arrow's upper edges overhang by under 45°


class ArrowSpace(NamedTuple):
    """The room for an arrow on each of some walls."""

    tips: Floats
    directions: Floats
    outwards: Floats
    widths: Floats  # of the walls
    lengths: Floats
    depths: Floats


def rim_walls(surface: Surface, rim: Ints, tops: NDArray[Any], backs: NDArray[Any]) -> NDArray[Any]:
    """The corners of the wall under each rim side. `tops` and `backs` may hold points, or their numbers."""
    starts, ends = side_ends(surface.faces)
    start = starts[rim]
    end = ends[rim]
    return np.stack([tops[start], backs[start], backs[end], tops[end]], axis=1)


def best_wall(surface: Surface, tops: Floats, backs: Floats, up: Floats) -> int | None:
    """A rim side that faces outwards and upwards, with a tall wall; or None if every wall is too low."""
    rim = np.flatnonzero(surface.twins < 0)
    walls = rim_walls(surface, rim, tops, backs)
    room = _room(surface, walls, up)
    usable = room.lengths > SHORTEST * room.widths
    if not usable.any():
        return None

    outwards = room.outwards
    tallness = room.lengths / room.widths
    far_out = (room.tips[:, :2] * outwards[:, :2]).sum(axis=1)
    score = tallness + UPWARDS_WEIGHT * outwards @ up + far_out / far_out.max()
    score = score.round(6)  # so that rounding errors do not decide a tie
    return int(rim[usable][score[usable].argmax()])


def add_wall(builder: MeshBuilder, surface: Surface, wall: Ints, corners: Floats, up: Floats) -> None:
    """Add a wall with the arrow sunk into it. `wall` holds the numbers of its corners, and `corners` their places."""
    room = _room(surface, corners[None], up)
    tip = room.tips[0]
    direction = room.directions[0]
    outwards = room.outwards[0]
    across = np.cross(outwards, direction)
    wall_axes = np.array([direction, across])

    outline = _outline(room.lengths[0], room.widths[0] * (1 - 2 * SIDE_MARGIN))
    on_wall = tip + outline @ wall_axes
    sinking = _inwards(outwards, up) * room.depths[0]
    mouth = builder.add_points(on_wall)
    floor = builder.add_points(on_wall + sinking)

    wall_outline = (corners - tip) @ wall_axes.T
    hole = outline[::-1].copy()
    around_hole = triangulate([wall_outline, hole])
    numbers = np.concatenate([wall, mouth[::-1]])
    builder.add_triangles(numbers[around_hole], Role.WALL)
    builder.add_bands(mouth, floor, Role.SIGHT)
    builder.add_triangles(floor[triangulate([outline])], Role.SIGHT)


def _outline(length: float, most_breadth: float) -> Floats:
    """An arrow along x with its tip at the origin. Once the head is as broad as it may be, only the shaft grows."""
    outline = as_xy(arrow(-min(length, most_breadth / SLENDER), 0, SLENDER))
    tail_corners = [0, -1]
    outline[tail_corners, 0] = -length
    return outline


def _inwards(outwards: Floats, up: Floats) -> Floats:
    """In a wall that does not lean back, the arrow sinks downwards too, or its upper edges would overhang."""
    lean = outwards @ up
    if lean > LEANS_BACK:
        return -outwards
    up_the_wall = unit(up - outwards * lean)
    return -outwards - DOWNWARD_SLANT * up_the_wall


def _room(surface: Surface, walls: Floats, up: Floats) -> ArrowSpace:
    """The arrow runs up the middle of a wall. Its room is measured at the two side margins."""
    middles = (walls[:, 0] + walls[:, 3]) / 2
    directions = -unit(surface.rays(middles))
    square_to_wall = np.cross(walls[:, 3] - walls[:, 0], directions)
    widths = np.linalg.norm(square_to_wall, axis=1)
    outwards = unit(square_to_wall)
    to_margins = np.array([[1 - SIDE_MARGIN, SIDE_MARGIN], [SIDE_MARGIN, 1 - SIDE_MARGIN]])

    def heights_at_margins(ends: Floats) -> Floats:
        offsets = to_margins @ ends - middles[:, None]
        return np.asarray((offsets * directions[:, None]).sum(axis=2))

    tops = heights_at_margins(walls[:, [0, 3]]).min(axis=1)
    feet = heights_at_margins(walls[:, [1, 2]]).max(axis=1)
    is_tall = tops - feet > (SHORTEST_DEEP + (BELOW_TOP + ABOVE_FOOT) * DEEP) * widths
    leans_back = outwards @ up > LEANS_BACK
    depths = np.where(is_tall & leans_back, DEEP, SHALLOW) * widths

    highest = tops - BELOW_TOP * depths
    lowest = feet + ABOVE_FOOT * depths
    tips = middles + directions * highest[:, None]
    lengths = np.minimum(highest - lowest, LONGEST * widths)
    return ArrowSpace(tips, directions, outwards, widths, lengths, depths)
