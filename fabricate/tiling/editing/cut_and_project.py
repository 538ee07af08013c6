"""Whether lattice points are vertices of one true Penrose tiling, by de Bruijn's cut-and-project method.

A lattice point has a level, counted modulo five, and an image in a second plane, in which every step
points at three times its angle. The vertices of a Penrose tiling are the points of levels 1 to 4 whose
images fall in that level's window, a pentagon. All four windows share a centre, and each centre gives
another tiling. So a patch is part of a true tiling if some centre puts all its images in their windows.

The matching rules ask less: a patch can obey them and yet have no way to go on.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from fabricate.geometry.arrays import Flags, Floats, Ints

from .. import lattice
from ..lattice import FULL_TURN, GOLDEN, HALF_TURN, ROOT5, SIN36, SIN72

LEVELS = 5
ROUNDING = 1e-9  # tile edges; images are floats, but they only judge tiles and never place one

_DIRECTIONS = lattice.to_plane(lattice.STEPS)  # every side of a window faces one of these ten ways
_PENTAGON = _DIRECTIONS[::2]
_WINDOWS = np.array([_PENTAGON, -GOLDEN * _PENTAGON, GOLDEN * _PENTAGON, -_PENTAGON])  # of levels 1 to 4
_REACH = (_WINDOWS @ _DIRECTIONS.T).max(axis=1)  # how far each window reaches in each direction
_CROSSING = np.array([(i, j) for i, j in combinations(range(FULL_TURN), 2) if j - i != HALF_TURN])


@dataclass(frozen=True)
class Windows:
    """One true Penrose tiling of the whole plane."""

    origin: Ints  # the lattice point from which levels and images are measured
    level: int  # of the origin
    centre: Floats

    def hold(self, points: Ints) -> Flags:
        """For each lattice point, whether it is a vertex of this tiling."""
        levels = _levels(points - self.origin, self.level)
        from_centre = _images(points - self.origin) - self.centre
        inside = from_centre @ _DIRECTIONS.T < _REACH[levels - 1]
        return np.asarray((levels > 0) & inside.all(axis=-1))


def windows_for(points: Ints) -> Windows | None:
    """A true Penrose tiling that has all these lattice points as vertices, or None if there is none."""
    origin = points[0]
    offsets = points - origin
    along = _images(offsets) @ _DIRECTIONS.T
    for level in range(1, LEVELS):
        levels = _levels(offsets, level)
        if (levels == 0).any():
            continue
        least = (along - _REACH[levels - 1]).max(axis=0)
        centre = _point_beyond(least)
        if centre is not None:
            return Windows(origin, level, centre)
    return None


def _levels(offsets: Ints, first: int) -> Ints:
    """An even step rises by one level and an odd step falls by one. Modulo five, −x1 does just that."""
    return np.asarray((first - offsets[..., 0]) % LEVELS)


def _images(offsets: Ints) -> Floats:
    x1, x2, x3, x4 = np.moveaxis(offsets, -1, 0)
    x = (x1 - x2 * ROOT5) / 4
    y = x3 * SIN72 - x4 * SIN36
    return np.stack([x, y], axis=-1)


def _point_beyond(least: Floats) -> Floats | None:
    """A point that lies further than `least` in each of the ten directions, or None.

    Such points fill a convex polygon, whose corners are among the crossings of the ten lines.
    """
    crossings = np.linalg.solve(_DIRECTIONS[_CROSSING], least[_CROSSING, None])[..., 0]
    is_corner = (crossings @ _DIRECTIONS.T > least - ROUNDING).all(axis=1)
    corners = crossings[is_corner]
    if len(corners) == 0:
        return None
    # The very middle of a symmetric polygon may put an image on a window's side, so the weights are uneven.
    weights = np.sqrt(np.arange(len(corners)) + np.pi)
    point: Floats = np.average(corners, axis=0, weights=weights)
    has_room = (point @ _DIRECTIONS.T > least + ROUNDING).all()
    return point if has_room else None
