"""Growth as in the paper's Fig. 9: each new tile as near the origin as it can be in the 2D lattice.

The rim is kept as a list of headings, in tenths of a turn, that rise at a corner and fall in a bay.
A bay whose heading falls by half a turn has two parallel sides and may never be filled, so no tile
may make one. Any shallower bay can be closed, and so no crack or hole is ever left.
"""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np

from fabricate.progress import Progress, quiet

from ..contact import ORIGIN, Placing, Vector, add, clash, corners, placed
from ..lattice import FULL_TURN, HALF_TURN
from ..model import Tiling, from_corners

DEEPEST_BAY = HALF_TURN - 1
FIRST_TILE = (0, 2, 5, 7)  # the steps round a wide tile, from the origin
TILES_BETWEEN_REPORTS = 500

# Tiles are filed in a spatial hash by their lower left corner, so that a new one is tested against few.
_BUCKET_WIDTH = 8  # cells; no tile is wider
_BUCKET_HEIGHT = 4  # cells; no tile is higher
# A tile reaches both left and right of that corner, but only upwards.
_BUCKETS_IN_REACH = list(product((-2, -1, 0, 1, 2), (-1, 0, 1)))

_FOCUS = 2  # with the point of growth at this place in the rim's lists, no move wraps round their end


class _Move(NamedTuple):
    """A tile that could be laid against the rim, and what it would do to the rim."""

    point: Vector  # the point of growth, on which the rim is centred
    tile: list[Vector]
    steps: list[int]
    at: int  # the first rim side that the tile covers
    covered: int  # how many rim sides it covers
    turns: list[int]  # the headings of the rim sides that it brings, less that of the first covered side


def grow(count: int, progress: Progress = quiet) -> Tiling:
    """Exactly `count` tiles, in the order in which they were laid."""
    growth = _Growth()
    for laid in range(1, count):
        growth.add_tile()
        if laid % TILES_BETWEEN_REPORTS == 0:
            progress("Growing", laid / count)
    return from_corners(np.array(growth.tiles))


def _distance(point: Vector) -> int:
    """From the origin in the 2D lattice; squared, in quarters of a tile edge."""
    x1, x2, x3, x4 = point
    across = x1 + 2 * x2
    up = 2 * (x3 + 2 * x4)  # a cell is two quarters high
    return across * across + up * up


def _bucket(point: Vector) -> tuple[int, int]:
    x1, x2, x3, x4 = point
    across = x1 + 2 * x2
    up = x3 + 2 * x4
    return across // _BUCKET_WIDTH, up // _BUCKET_HEIGHT


def _preference(move: _Move) -> tuple[list[int], list[Vector]]:
    """The tile with the nearer corners comes first, and then the one with the lower coordinates."""
    distances = sorted(map(_distance, move.tile))
    return distances, sorted(move.tile)


class _Growth:
    """The tiles so far, and their rim: its points counter-clockwise, each with its heading and its distance."""

    def __init__(self) -> None:
        self.tiles: list[list[Vector]] = []
        self.buckets: dict[tuple[int, int], list[Placing]] = defaultdict(list)
        self.rim = corners(ORIGIN, FIRST_TILE[:2])
        self.headings = list(FIRST_TILE)
        self.distances = [_distance(point) for point in self.rim]
        self._record(list(self.rim), self.headings)

    def add_tile(self) -> None:
        """Lay a tile at the nearest point of the rim that has room for one."""
        nearest = min(self.distances)
        while True:
            points = [point for point, distance in zip(self.rim, self.distances) if distance == nearest]
            moves = []
            for point in points:
                self._centre_on(point)
                moves += self._moves_into_bays()
                moves += self._moves_onto_sides()
            for move in sorted(moves, key=_preference):
                if self._is_clear(move):
                    self._make(move)
                    return
            nearest = min(distance for distance in self.distances if distance > nearest)

    def _centre_on(self, point: Vector) -> None:
        """Roll the rim's lists until the point is at the focus."""
        shift = (self.rim.index(point) - _FOCUS) % len(self.rim)
        if shift == 0:
            return
        self.rim = self.rim[shift:] + self.rim[:shift]
        self.distances = self.distances[shift:] + self.distances[:shift]
        next_lap = [heading + FULL_TURN for heading in self.headings[:shift]]
        self.headings = self.headings[shift:] + next_lap

    def _moves_into_bays(self) -> list[_Move]:
        """The tiles at the focus that cover two sides of the rim, and so swap their headings."""
        moves = []
        for at in (_FOCUS - 2, _FOCUS - 1, _FOCUS):
            first = self.headings[at]
            second = self.headings[at + 1]
            if first > second:
                moves.append(self._move(at, 2, [second, first]))
        return moves

    def _moves_onto_sides(self) -> list[_Move]:
        """The tiles at the focus that cover one side: the rim goes out, along and back, and makes no deep bay."""
        moves = []
        for at in (_FOCUS - 1, _FOCUS):
            along = self.headings[at]
            before = self.headings[: at + 1]
            after = self.headings[at:]
            highest_before = max(max(before), max(after) - FULL_TURN)
            lowest_after = min(min(after), min(before) + FULL_TURN)
            lowest_out = highest_before - DEEPEST_BAY
            highest_back = lowest_after + DEEPEST_BAY
            highest_out = min(along - 1, highest_back - HALF_TURN)
            for out in range(lowest_out, highest_out + 1):
                moves.append(self._move(at, 1, [out, along, out + HALF_TURN]))
        return moves

    def _move(self, at: int, covered: int, new_headings: list[int]) -> _Move:
        first, second = new_headings[:2]
        round_tile = (first, second, first + HALF_TURN, second + HALF_TURN)
        steps = [heading % FULL_TURN for heading in round_tile]
        tile = corners(self.rim[at], steps[:2])
        turns = [heading - self.headings[at] for heading in new_headings]
        return _Move(self.rim[_FOCUS], tile, steps, at, covered, turns)

    def _is_clear(self, move: _Move) -> bool:
        placing = placed(move.tile, move.steps)
        column, row = _bucket(placing[0])
        for across, up in _BUCKETS_IN_REACH:
            for other in self.buckets[column + across, row + up]:
                if clash(placing, other):
                    return False
        return True

    def _make(self, move: _Move) -> None:
        self._centre_on(move.point)
        headings = [self.headings[move.at] + turn for turn in move.turns]
        points = [self.rim[move.at]]
        for heading in headings[:-1]:
            points.append(add(points[-1], heading))

        covered = slice(move.at, move.at + move.covered)
        self.rim[covered] = points
        self.headings[covered] = headings
        self.distances[covered] = map(_distance, points)
        self._record(move.tile, move.steps)

    def _record(self, tile: list[Vector], steps: list[int]) -> None:
        self.tiles.append(tile)
        base, orientation = placed(tile, steps)
        self.buckets[_bucket(base)].append((base, orientation))
