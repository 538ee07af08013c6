"""A patch without lone tiles: those that hang on by one edge, look like mistakes and snap off.

It is peeled from a larger patch, greedily: the tile that reaches farthest out goes first, and with it any that it
leaves lone. Only a tile with two or three sides on the rim may go, so no notch is made that has a whole tile's corners.
"""

import heapq
import math

import numpy as np

from fabricate.geometry.arrays import Floats
from fabricate.geometry.topology import on_rim

from ..lattice import FULL_TURN
from ..model import Tiling, side_steps, subset, twins_of
from .pentagrid import distances_out, pentagrid

BELT = 6.0  # times the root of the count: about one and a half rings of tiles round the patch
TRIES = 40
BLUR = 0.1  # tile edges; each further try blurs the distances by this much more, to find another order
SPIKE = 0.4  # tile edges; a narrow tile whose tip stands out counts as reaching this much farther


def compact_patch(count: int, seed: int, aspect: float | None) -> Tiling | None:
    """Exactly `count` tiles, each joined by two edges or more; None if no such patch is found, as for two tiles."""
    larger = pentagrid(count + math.ceil(BELT * math.sqrt(count)), seed, aspect)
    reach = distances_out(2 * larger.vertices, aspect)[larger.tiles].max(axis=1)
    draws = np.random.PCG64(seed)  # its raw stream is the same in every numpy
    for attempt in range(TRIES):
        blur = attempt * BLUR * draws.random_raw(len(larger)) / 2**64
        peeling = _Peeling(larger, reach + blur)
        if peeling.peel_to(count):
            return subset(larger, peeling.kept)
    return None


class _Peeling:
    def __init__(self, tiling: Tiling, reach: Floats) -> None:
        self.reach = reach
        steps = side_steps(tiling)
        self.is_sharp = (steps - np.roll(steps, 1, axis=1)) % FULL_TURN == 4  # for each corner of each tile: is it 36°?
        self.tiles = tiling.tiles
        self.neighbours = twins_of(tiling).reshape(-1, 4) // 4  # -1 on the rim
        self.rim = np.flatnonzero(on_rim(twins_of(tiling))).tolist()
        self.kept = np.ones(len(tiling), bool)
        self.count = len(tiling)
        self.tiles_at = np.bincount(tiling.tiles.ravel())  # for each vertex, how many kept tiles meet there
        self.is_on_rim = np.zeros(len(self.tiles_at), bool)
        self.is_on_rim[tiling.tiles[self.neighbours < 0]] = True

    def peel_to(self, count: int) -> bool:
        """Take tiles away, the farthest first. Gives whether just `count` are left, and none is lone."""
        for tile in self.rim:
            if self.kept[tile] and len(self._joined(tile)) == 1:
                self._take(tile, count)
        waiting = [self._rank(tile) for tile in self.rim]
        heapq.heapify(waiting)
        seen = set(self.rim)
        while waiting and self.count > count:
            _, tile = heapq.heappop(waiting)
            for taken in self._take(tile, count):
                for near in self._within_two_steps(taken):
                    heapq.heappush(waiting, self._rank(near))
                    seen.add(near)
        return self.count == count and all(len(self._joined(tile)) > 1 for tile in seen if self.kept[tile])

    def _rank(self, tile: int) -> tuple[float, int]:
        """Lower for a tile that should go sooner."""
        is_own = self.tiles_at[self.tiles[tile]] == 1
        is_spike = (is_own & self.is_sharp[tile]).any()
        return -self.reach[tile] - (SPIKE if is_spike else 0), tile

    def _joined(self, tile: int) -> list[int]:
        return [other for other in self.neighbours[tile].tolist() if other >= 0 and self.kept[other]]

    def _within_two_steps(self, tile: int) -> set[int]:
        """The kept tiles whose chance to go may have changed when this one went."""
        beside = self._joined(tile)
        return {*beside, *(other for near in beside for other in self._joined(near))}

    def _take(self, tile: int, fewest: int) -> list[int]:
        """Take a tile, and those that it leaves lone. Gives them all; or none, if that would break a rule."""
        if not self.kept[tile] or not self._can_go(tile):
            return []
        taken = [tile]
        self.kept[tile] = False
        for gone in taken:
            for other in self._joined(gone):
                if len(self._joined(other)) <= 1:
                    self.kept[other] = False
                    taken.append(other)
        if self.count - len(taken) < fewest:
            self.kept[taken] = True
            return []
        self.count -= len(taken)
        np.subtract.at(self.tiles_at, self.tiles[taken], 1)
        self.is_on_rim[self.tiles[taken]] = True
        return taken

    def _can_go(self, tile: int) -> bool:
        """Whether it has a corner of its own, and the patch would not be pinched to a point without it."""
        corners = self.tiles[tile]
        has_own_corner = (self.tiles_at[corners] == 1).any()
        is_lone = len(self._joined(tile)) == 1
        return bool(has_own_corner and (is_lone or not self.is_on_rim[corners].all()))
