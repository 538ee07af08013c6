"""Doing away with joints that are too short for a key, which arise where four parts nearly meet in a point.

It is a local search. A tile by a short joint goes over to a neighbouring part if that brings the joints nearer to
being either long enough or gone, and leaves both parts in one piece and on the bed.
"""

import math
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fabricate.geometry.arrays import Ints
from fabricate.geometry.topology import components
from fabricate.surface.model import Surface

# A joint is long enough with this many tile sides and this length in mm; found by trial.
LEAST_SIDES = 3
LEAST_LENGTH = 20.0

Pair = tuple[int, int]


class Mended(NamedTuple):
    parts: list[Ints]
    stubs: int  # how many joints are still under half of long enough


def without_short_joints(surface: Surface, parts: list[Ints], fit: Callable[[Ints], bool]) -> Mended:
    """The same parts, with a few tiles exchanged. `fit` says whether some tiles fit the bed together."""
    division = _Division(surface, parts, fit)
    improved = True
    while improved:
        improved = False
        for tile in division.tiles_by_short_joints():
            if division.try_moving(tile):
                improved = True
    mended = [np.flatnonzero(division.part_of == number) for number in range(len(parts))]
    return Mended(mended, sum(0 < sides < division.enough / 2 for sides in division.sides.values()))


class _Division:
    def __init__(self, surface: Surface, parts: list[Ints], fit: Callable[[Ints], bool]) -> None:
        self.fit = fit
        self.faces = surface.faces
        self.enough = max(LEAST_SIDES, math.ceil(LEAST_LENGTH / surface.edge))
        self.across = surface.twins.reshape(-1, 4) // 4  # for each tile, its neighbours; -1 on the rim
        self.part_of = np.zeros(len(surface.faces), np.int64)
        for number, tiles in enumerate(parts):
            self.part_of[tiles] = number
        self.sides: Counter[Pair] = Counter()  # of each joint, counted from both parts and then halved
        for tile in self._border_tiles():
            self.sides.update(self._joints_of(tile, int(self.part_of[tile])))
        self.sides = Counter({pair: count // 2 for pair, count in self.sides.items()})

    def tiles_by_short_joints(self) -> list[int]:
        """The tiles on short joints, and those that touch them."""
        tiles = []
        for tile in self._border_tiles():
            joints = self._joints_of(tile, int(self.part_of[tile]))
            if any(self.sides[pair] < self.enough for pair in joints):
                tiles.append(tile)
        vertices = self.faces[tiles]
        return [int(tile) for tile in np.flatnonzero(np.isin(self.faces, vertices).any(axis=1))]

    def try_moving(self, tile: int) -> bool:
        """Give the tile to the first neighbouring part with which the joints are better, if there is one."""
        own = int(self.part_of[tile])
        for other in sorted(set(self._parts_round(tile)) - {own}):
            change = Counter(self._joints_of(tile, other))
            change.subtract(self._joints_of(tile, own))
            before = sum(self._shortfall(self.sides[pair]) for pair in change)
            after = sum(self._shortfall(self.sides[pair] + more) for pair, more in change.items())
            if after < before and self._may_move(tile, own, other):
                self.part_of[tile] = other
                self.sides.update(change)
                return True
        return False

    def _shortfall(self, sides: int) -> int:
        """How many sides a joint is from being long enough or gone. The last side counts twice: no key fits it."""
        if sides == 0:
            return 0
        return max(0, min(sides + 1, self.enough - sides))

    def _border_tiles(self) -> list[int]:
        on_joint = (self.across >= 0) & (self.part_of[self.across] != self.part_of[:, None])
        return [int(tile) for tile in np.flatnonzero(on_joint.any(axis=1))]

    def _parts_round(self, tile: int) -> list[int]:
        return [int(self.part_of[neighbour]) for neighbour in self.across[tile] if neighbour >= 0]

    def _joints_of(self, tile: int, part: int) -> list[Pair]:
        """The joint on which each side of the tile would lie, if the tile were in this part."""
        return [(min(part, other), max(part, other)) for other in self._parts_round(tile) if other != part]

    def _may_move(self, tile: int, giver: int, taker: int) -> bool:
        if not self.fit(np.append(np.flatnonzero(self.part_of == taker), tile)):
            return False
        left = np.setdiff1d(np.flatnonzero(self.part_of == giver), tile)
        rows, columns = np.nonzero(np.isin(self.across[left], left))
        neighbours = np.searchsorted(left, self.across[left][rows, columns])
        return len(left) > 0 and len(np.unique(components(len(left), rows, neighbours))) == 1
