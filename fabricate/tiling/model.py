"""A patch of rhombs with exact corners."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fabricate.geometry.arrays import Flags, Floats, Ints, around, as_indices
from fabricate.geometry.topology import find_twins

from . import lattice
from .lattice import FULL_TURN

_WIDE_TURNS = (2, 3)  # tenths of a turn between two sides of a wide tile; a narrow tile has 1 or 4
BACKWARDS = [0, 3, 2, 1]  # a tile's corners the other way round, from the same first corner


@dataclass(frozen=True, eq=False)
class Tiling:
    """A patch of rhombs with unit edges. Its `len` is the number of tiles.

    `vertices` are rows of four integers, the paper's (x1, x2, x3, x4).
    `tiles` are rows of four vertex numbers, counted from 0 and counter-clockwise.
    This class checks neither; `fabricate.make_tiling` does.
    """

    vertices: Ints
    tiles: Ints

    def __len__(self) -> int:
        return len(self.tiles)

    @cached_property
    def xy(self) -> Floats:
        """The vertices in the plane, as rows of (x, y) in tile edges."""
        return lattice.to_plane(self.vertices)

    @cached_property
    def wide(self) -> Flags:
        """A boolean for each tile: true for the 72° rhomb, and false for the 36° one."""
        first, second, third = (_corner(self, k) for k in range(3))
        first_step = lattice.step_numbers(second - first)
        second_step = lattice.step_numbers(third - second)
        turn = (second_step - first_step) % FULL_TURN
        return np.isin(turn, _WIDE_TURNS)

    def colour_numbers(self, count: int) -> Ints:
        """For each tile, which of two, five or ten colours it takes, counted from 0.

        Two are for wide and narrow tiles. Five go by the diagonal between a tile's corners of 72° or 144°, which
        lies at 0°, 36°, 72°, 108° or 144° to the x axis. Ten are five for wide tiles, then five for narrow ones.
        """
        if count == 2:
            return np.where(self.wide, 0, 1)
        first, second, third = (_corner(self, k) for k in range(3))
        both_steps = lattice.step_numbers(second - first) + lattice.step_numbers(third - second)
        # That diagonal lies midway between the two sides. Modulo five, to halve is to multiply by three.
        orientations = 3 * both_steps.astype(np.int64) % 5
        if count == 5:
            return orientations
        return np.where(self.wide, orientations, orientations + 5)

    def turned(self, tenths: int) -> "Tiling":
        """Give this tiling turned counter-clockwise about the origin by `tenths` × 36°.

        Tiles and vertices keep their numbers.
        """
        if tenths % FULL_TURN == 0:
            return self
        return Tiling(lattice.rotate(self.vertices, tenths), self.tiles)

    def mirrored(self) -> "Tiling":
        """Give this tiling reflected about the y axis.

        Tiles and vertices keep their numbers, and each tile's corners are reordered to stay counter-clockwise.
        """
        return Tiling(lattice.reflect(self.vertices), self.tiles[:, BACKWARDS])

    @cached_property
    def _twins(self) -> Ints:
        return find_twins(self.tiles)


def twins_of(tiling: Tiling) -> Ints:
    """For each side, the neighbour's side that lies along it, or -1 on the rim. Not a method, as Tiling is public."""
    return tiling._twins


def inner_vertices(tiling: Tiling) -> Flags:
    """For each vertex, whether tiles lie all round it."""
    inner = np.ones(len(tiling.vertices), bool)
    inner[tiling.tiles.ravel()[twins_of(tiling) < 0]] = False
    return inner


def _corner(tiling: Tiling, k: int) -> Ints:
    """Corner k of every tile, as lattice points."""
    return tiling.vertices.take(as_indices(tiling.tiles[:, k]), axis=0)


def side_steps(tiling: Tiling) -> Ints:
    """For each side of each tile, the number of its step, or -1 if it is none."""
    corners = [_corner(tiling, k) for k in range(4)]
    steps = [lattice.step_numbers(end - start) for start, end in around(corners)]
    return np.stack(steps, axis=1)


def from_corners(corners: Ints) -> Tiling:
    """The tiling with these corners, four lattice points a tile."""
    vertices, corner_numbers = lattice.distinct_rows(corners.reshape(-1, 4))
    return Tiling(vertices, corner_numbers.reshape(-1, 4))


def subset(tiling: Tiling, chosen: Ints | Flags) -> Tiling:
    """The chosen tiles alone, with their vertices numbered afresh."""
    used, corner_numbers = np.unique(tiling.tiles[chosen], return_inverse=True)
    return Tiling(tiling.vertices[used], corner_numbers.reshape(-1, 4))
