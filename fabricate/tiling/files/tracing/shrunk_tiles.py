"""Closing the joints between tiles that were drawn shrunk or inset.

A tile keeps its middle when it is shrunk, and the centre of its inscribed circle when it is inset. In a rhomb these
are one point. Each tile is grown about it, by the factor that brings most sides onto a side of a neighbour.
Tiles shrunk about other points leave uneven joints, across which each side is paired with the one that faces it.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, Ints, pair_keys
from fabricate.geometry.topology import components, following

from ...lattice import GOLDEN
from .pixel_grid import PixelGrid
from .quads import (
    Points,
    commonest,
    coordinates,
    is_kite_or_dart,
    is_wide,
    side_lengths,
    sides_of,
    tip_first,
    weld,
)

TILES_SAMPLED = 30
LEAST_GROWTH = 0.9  # tiles are also drawn a little too large, to hide the seams
MOST_GROWTH = 2.2
NO_JOINT = 0.01  # a joint of less than this share of a tile is closed by welding
NO_JOINT_IN_PIXELS = 0.4  # rounding alone may suggest one this wide; found by trial
WIDEST_JOINT = 0.45  # in edges; parallel sides that do not belong together are a whole edge apart
PARALLEL = 0.3  # in edges, between the vectors of two sides; half of what parts two directions
FEWEST_SHARED = 0.4  # of the sides, once the joints are closed; a mere row of rhombs shares nearly half


@dataclass(frozen=True)
class _Grown:
    tiles: Points
    grid: PixelGrid
    growth: float
    shared: float  # the share of the sides that meet another


def close_joints(tiles: Points, grid: PixelGrid, notes: list[str]) -> tuple[Points, PixelGrid]:
    """The tiles at their full size, and the grid for them. Tiles without even joints come back as they are."""
    if len(tiles) < 2 or not side_lengths(tiles).all():
        return tiles, grid
    attempts = [_grown_about(centres, tiles, grid) for centres in _likely_centres(tiles, grid)]
    best = max(filter(None, attempts), key=lambda grown: grown.shared, default=None)
    if best is None:
        return tiles, grid

    in_a_row = (len(tiles) - 1) / len(tiles)
    shared_as_drawn = _share_of_sides_shared(tiles, float(np.median(side_lengths(tiles))), grid)
    if best.shared < max(FEWEST_SHARED * in_a_row, shared_as_drawn):
        return tiles, grid
    notes.append(f"The tiles are drawn at {1 / best.growth:.0%} of their size. Made them meet their neighbours.")
    return best.tiles, best.grid


def corners_across_joints(tiles: Points, twins: Ints) -> Ints | None:
    """Number the corners of counter-clockwise rhombs with an edge of 1, as if sides that face each other met.

    `twins` tells which sides do meet. The answer is None unless joints part most neighbours, so that a few
    misplaced tiles are still refused.
    """
    sides = sides_of(tiles).ravel()
    middles = shapely.points(coordinates(tiles.ravel() + sides / 2))
    one, other = shapely.STRtree(middles).query(middles, "dwithin", WIDEST_JOINT)
    facing = abs(sides[one] + sides[other]) < PARALLEL
    one = one[facing]
    other = other[facing]
    if len(one) <= max(2 * (twins >= 0).sum(), FEWEST_SHARED * len(sides)):
        return None
    _, numbers = np.unique(components(len(sides), one, following(other)), return_inverse=True)
    return numbers.reshape(-1, 4)


def _likely_centres(tiles: Points, grid: PixelGrid) -> list[Points]:
    """Columns of the points about which the tiles may have been shrunk."""
    centres = [tiles.mean(axis=1, keepdims=True)]
    if tiles.shape[1] == 4 and is_kite_or_dart(tiles[:TILES_SAMPLED], grid).all():
        tips, _, axis_ends, _ = tip_first(tiles).T
        incentres = tips + (axis_ends - tips) / GOLDEN
        centres.append(incentres[:, None])
    return centres


def _grown_about(centres: Points, tiles: Points, grid: PixelGrid) -> _Grown | None:
    """The tiles grown about these points until they meet, or None if they need no growing."""
    evening = _evening(tiles)
    spokes = (tiles - centres) * evening
    edge = float(np.median(side_lengths(spokes)))
    growth = _growth(centres, spokes, edge, PixelGrid(grid.pixel * evening.max()))
    if abs(growth - 1) * edge <= max(NO_JOINT * edge, NO_JOINT_IN_PIXELS * abs(grid.pixel)):
        return None
    grown = centres + spokes * growth
    grown_grid = PixelGrid(grid.pixel * growth * evening.max())
    return _Grown(grown, grown_grid, growth, _share_of_sides_shared(grown, edge * growth, grown_grid))


def _evening(tiles: Points) -> Floats:
    """A column of factors that give narrow tiles the sides of the wide ones, as an inset takes more from them."""
    factors = np.ones((len(tiles), 1))
    if tiles.shape[1] != 4:
        return factors
    edges = side_lengths(tiles).mean(axis=1)
    wide = is_wide(tiles)
    if wide.any() and not wide.all():
        factors[~wide] = np.median(edges[wide]) / np.median(edges[~wide])
    return factors


def _growth(middles: Points, spokes: Points, edge: float, grid: PixelGrid) -> float:
    """The factor on which most pairs of facing sides agree, among the tiles near the centre; or 1."""
    from_centre = abs(middles[:, 0] - middles.mean())
    sample = np.argsort(from_centre, kind="stable")[:TILES_SAMPLED]
    sides = sides_of(spokes[sample])
    to_side = (spokes[sample] + sides / 2).ravel()
    middle = np.repeat(middles[sample], spokes.shape[1])
    sides = sides.ravel()
    if not sides.all():  # a corner far astray has rounded its tile's short sides away
        return 1

    slack = grid.slack(edge)
    alike = np.minimum(abs(sides[:, None] - sides), abs(sides[:, None] + sides)) < slack
    facing = (to_side[:, None] / sides[:, None]).imag * (to_side / sides[:, None]).imag < 0
    one, other = np.nonzero(alike & facing)

    # The sides meet if middle[one] + factor * to_side[one] = middle[other] + factor * to_side[other].
    reach = to_side[one] - to_side[other]
    factors = (middle[other] - middle[one]) / reach
    in_line = abs(factors.imag * reach) < slack
    likely = factors.real[in_line & (factors.real > LEAST_GROWTH) & (factors.real < MOST_GROWTH)]
    if not len(likely):
        return 1
    return commonest(likely * edge, grid) / edge


def _share_of_sides_shared(tiles: Points, edge: float, grid: PixelGrid) -> float:
    starts = weld(tiles, edge, grid)
    ends = np.roll(starts, -1, axis=1)
    keys = pair_keys(np.minimum(starts, ends), np.maximum(starts, ends))
    _, uses = np.unique(keys, return_counts=True)
    return float(uses[uses > 1].sum() / starts.size)
