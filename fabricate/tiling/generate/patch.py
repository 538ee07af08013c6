"""Choosing exactly N tiles that form one patch, without holes or corner-only contacts.

Nor is a notch left that has all four corners of a tile, since a bit array would read it as that tile.

The tiles within some radius, the core, are taken all at once, and their rim is mended. The few that are
still wanted are then laid greedily: always the nearest that keeps the patch sound.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable

import numpy as np

from fabricate.geometry.arrays import Floats, Ints, around

from .. import lattice

# Lengths are in tile edges.
TILE_REACH = 2.0  # tiles whose centres are farther apart than this share no corner
MENDED_BELT = 0.25  # the outermost tiles, to this depth, are laid one by one
SPARE_BELT = TILE_REACH + 1  # tiles this far beyond the Nth may be called on to mend the rim
SMALLEST_CORE = 2 * TILE_REACH  # a patch of smaller radius is laid one by one from its middle

ORBIT = 5  # the tiles that five-fold symmetry makes of one
FIFTH_OF_A_TURN = lattice.FULL_TURN // ORBIT


class _Patch:
    """The tiles laid so far, near the rim. `corners` has the corners of every tile that may be laid."""

    def __init__(self, corners: dict[int, list[int]]) -> None:
        self.corners = corners
        self.meeting: dict[int, list[int]] = defaultdict(list)  # the tiles at each corner, laid or not
        for tile, its_corners in corners.items():
            for corner in its_corners:
                self.meeting[corner].append(tile)
        self.laid: set[int] = set()
        self.sides: set[tuple[int, int]] = set()  # of laid tiles, counter-clockwise
        self.laid_at = dict.fromkeys(self.meeting, 0)  # how many laid tiles each corner has

    def lay(self, tile: int) -> None:
        self.laid.add(tile)
        for start, end in around(self.corners[tile]):
            self.sides.add((start, end))
            self.laid_at[start] += 1

    def lift(self, tile: int) -> None:
        self.laid.remove(tile)
        for start, end in around(self.corners[tile]):
            self.sides.remove((start, end))
            self.laid_at[start] -= 1

    def fits(self, tile: int) -> bool:
        """Whether the tile would meet the patch along one run of sides, and nowhere else."""
        if not self.laid:
            return True
        shared_sides = 0
        shared_corners = 0
        for start, end in around(self.corners[tile]):
            if (end, start) in self.sides:
                shared_sides += 1
            if self.laid_at[start]:
                shared_corners += 1
        return shared_sides > 0 and shared_corners == shared_sides + 1

    def notches_beside(self, tiles: Iterable[int]) -> set[int]:
        """The missing tiles that touch these, and whose four corners are all in the patch."""
        near: set[int] = set()
        for tile in tiles:
            for corner in self.corners[tile]:
                near.update(self.meeting[corner])
        missing = near - self.laid
        return {tile for tile in missing if all(map(self.laid_at.get, self.corners[tile]))}

    def gaps_at_pinches(self) -> set[int]:
        """The missing tiles at the corners that the rim passes more than once."""
        on_rim = set()
        for corner, tiles in self.meeting.items():
            if 0 < self.laid_at[corner] < len(tiles):
                on_rim.add(corner)
        visits = Counter(start for start, end in self.sides if start in on_rim and (end, start) not in self.sides)
        at_pinches: set[int] = set()
        for corner, times in visits.items():
            if times > 1:
                at_pinches.update(self.meeting[corner])
        return at_pinches - self.laid

    def try_to_lay(self, group: list[int], most: int) -> bool:
        """Lay a group and fill the notches that it makes; or lay nothing, if a tile does not fit or exceeds `most`."""
        waiting = list(group)
        done: list[int] = []
        while waiting:
            tile = waiting.pop(0)
            if len(self.laid) == most or not self.fits(tile):
                for earlier in done:
                    self.lift(earlier)
                return False
            self.lay(tile)
            done.append(tile)
            if not waiting:
                waiting = sorted(self.notches_beside(done))
        return True

    def mend(self) -> None:
        """Fill the notches, and close up where the rim touches itself, until that makes no more of either."""
        fresh = set(self.laid)
        while fresh:
            fresh = self.gaps_at_pinches() | self.notches_beside(fresh)
            for tile in fresh:
                self.lay(tile)


def choose_patch(corners: Ints, centres: Ints, distance: Floats, count: int, five_fold: bool) -> Ints:
    """The numbers of `count` tiles to keep; whole orbits first if `five_fold`.

    The candidates come sorted by `distance`, each with four keys for its `corners` and its doubled centre.
    """

    def tiles_within(radius: float) -> int:
        return int(np.searchsorted(distance, radius))

    radius = distance[count - 1]
    last = tiles_within(radius + SPARE_BELT)
    while True:  # mending adds tiles, so the core shrinks until there is room for them
        radius -= MENDED_BELT
        core = tiles_within(radius) if radius > SMALLEST_CORE else 0
        first = min(tiles_within(radius - TILE_REACH), core)
        patch = _rim_of_core(corners, first, core, last)
        deep = core - len(patch.laid)  # the tiles of the core that the patch does not track
        patch.mend()
        if deep + len(patch.laid) <= count:
            break

    waiting = sorted(patch.corners.keys() - patch.laid)
    if five_fold:
        in_whole_orbits = count - count % ORBIT
        _lay_nearest(patch, _orbits(waiting, centres), in_whole_orbits - deep)
    singles = [[tile] for tile in waiting if tile not in patch.laid]
    _lay_nearest(patch, singles, count - deep)

    beyond_core = sorted(tile for tile in patch.laid if tile >= core)
    return np.concatenate([np.arange(core), np.array(beyond_core, np.int64)])


def _rim_of_core(corners: Ints, first: int, core: int, last: int) -> _Patch:
    """A patch of the tiles from `first` to `last`, with those before `core` laid.

    Of the core, only the tiles that touch one outside it matter.
    """
    outside = set(corners[core:last].ravel().tolist())
    belt = enumerate(corners[first:last].tolist(), first)
    near = {tile: own for tile, own in belt if not outside.isdisjoint(own)}
    patch = _Patch(near)
    for tile in near:
        if tile < core:
            patch.lay(tile)
    return patch


def _lay_nearest(patch: _Patch, groups: list[list[int]], total: int) -> None:
    """Lay the first group that fits, again and again, until the patch has `total` tiles."""
    while len(patch.laid) < total:
        for index, group in enumerate(groups):
            filled_a_notch = group[0] in patch.laid
            if filled_a_notch or patch.try_to_lay(group, total):
                del groups[index]
                break
        else:
            raise RuntimeError("No tile fits the rim of the patch.")


def _orbits(tiles: list[int], centres: Ints) -> list[list[int]]:
    """The tiles in fives, each the one before it turned by 72°."""
    here = centres[tiles]
    there = lattice.rotate(here, FIFTH_OF_A_TURN)
    # Both hold the same points, so sorting them pairs each tile with the one on which it lands.
    sources = np.take(tiles, np.lexsort(there.T))
    targets = np.take(tiles, np.lexsort(here.T))
    turned = dict(zip(sources.tolist(), targets.tolist()))

    orbits = []
    for tile in tiles:
        orbit = [tile]
        while len(orbit) < ORBIT:
            orbit.append(turned[orbit[-1]])
        if tile == min(orbit):
            orbits.append(orbit)
    return orbits
