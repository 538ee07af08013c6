"""Closed shapes that look like tiles but are not wanted: repeats, earlier subdivisions, and what a frame has cut.

Each test takes outlines, as lists of their corners, and gives a flag for each.
"""

from itertools import compress, pairwise

import numpy as np
import shapely

from fabricate.geometry.arrays import Flags, Floats, Point

from ...lattice import GOLDEN
from .half_tiles import is_golden
from .kites import mostly_kites
from .pixel_grid import TOLERANCE, PixelGrid
from .quads import SPREAD, Points, commonest, coordinates, is_kite_or_dart, is_rhomb, side_lengths, weld

SHAPES_SAMPLED = 100  # of each size
PROBES = (0.45, 0.9)  # of the way from a shape's middle to each corner; a centred ornament misses the outer ones
COVERED = 0.6  # of the probes; a subdivision into whole tiles leaves some of the rim bare
SMALLER = 0.72  # in areas; the largest part of a subdivided triangle is 0.618 of it
ORNAMENT = 0.5  # of a typical tile's size, at most
FEWEST_CUT = 3  # with fewer shapes along the frame, they are taken for wrong tiles
LONGEST_CUT = 2  # in a tile's longest side; no cut across a tile is longer
DASH = 0.25  # in edges; a smaller shape may be a dash of a tile's outline, and is no sign of a frame
EXACT = 0.002  # in edges; a few decimals are this close

Outline = list[Point]


def with_corners(outlines: list[Outline], count: int) -> tuple[Points, Flags]:
    """The outlines with this many corners, as a row each, and which they are."""
    chosen = np.array([len(outline) == count for outline in outlines], bool)
    return np.array(list(compress(outlines, chosen)), complex).reshape(-1, count), chosen


def is_tile_shaped(outlines: list[Outline], grid: PixelGrid) -> Flags:
    """Whether each is a rhomb, a kite, a dart or half of one, at any size."""
    quads, is_quad = with_corners(outlines, 4)
    triangles, is_triangle = with_corners(outlines, 3)
    shaped = np.zeros(len(outlines), bool)
    shaped[is_quad] = is_rhomb(quads, grid) | is_kite_or_dart(quads, grid)
    shaped[is_triangle] = is_golden(triangles, grid)
    return shaped


def is_box(outline: Outline) -> bool:
    """Whether it has four corners, all equally far from its middle. A rhomb's distances differ by over a quarter."""
    middle = sum(outline) / len(outline)
    distances = [abs(corner - middle) for corner in outline]
    return len(outline) == 4 and min(distances) >= (1 - TOLERANCE) * max(distances)


def is_repeat(shapes: Points, grid: PixelGrid) -> Flags:
    """Whether each row has the corners of an earlier one, as when a tile's fill and its outline are two shapes."""
    if not len(shapes):
        return np.zeros(0, bool)
    corners = np.sort(weld(shapes, float(np.median(side_lengths(shapes))), grid), axis=1)
    repeats = np.asarray((np.diff(corners, axis=1) > 0).all(axis=1))  # a shape too small to weld is never one
    _, firsts = np.unique(corners, axis=0, return_index=True)
    repeats[firsts] = False
    return repeats


def repeated(outlines: list[Outline], grid: PixelGrid) -> Flags:
    """The tiles and half-tiles that were drawn before. Small ornaments are left to be counted as such."""
    shaped = is_tile_shaped(outlines, grid)
    repeats = np.zeros(len(outlines), bool)
    if not shaped.any():
        return repeats
    sizes = np.array([max(_sides(outline)) for outline in outlines])
    typical = np.average(sizes[shaped], weights=sizes[shaped] ** 2)  # by area, so that ornaments count for little
    shaped &= sizes > ORNAMENT * typical
    for count in (3, 4):
        shapes, chosen = with_corners(outlines, count)
        repeats[chosen & shaped] = is_repeat(shapes[shaped[chosen]], grid)
    return repeats


def subdivided(outlines: list[Outline], grid: PixelGrid) -> Flags:
    """The tiles and half-tiles of earlier subdivisions.

    The areas of all Robinson triangles are powers of the golden ratio apart, which sorts the shapes into ranks. The
    lowest rank that smaller shapes cover is an earlier subdivision, and so is every rank above it.
    """
    earlier = np.zeros(len(outlines), bool)
    shaped = is_tile_shaped(outlines, grid)
    shapes = list(compress(outlines, shaped))
    if not shapes:
        return earlier
    rows = np.array([[*shape, shape[0]][:4] for shape in shapes])  # a triangle repeats a corner
    polygons = shapely.polygons(coordinates(rows))
    half_areas = shapely.area(polygons) / [len(shape) - 2 for shape in shapes]
    if not half_areas.all():
        return earlier
    typical = np.sort(half_areas)[len(shapes) // 2]
    ranks = np.round(np.log(half_areas / typical) / np.log(GOLDEN))

    tree = shapely.STRtree(polygons)
    for rank in np.unique(ranks)[1:]:
        too_few_left = (ranks < rank).sum() < (ranks >= rank).sum() / 2  # the last subdivision has most of the shapes
        if too_few_left:
            continue
        sample = np.flatnonzero(ranks == rank)[:SHAPES_SAMPLED]
        probes = np.concatenate([_probes(shapes[number]) for number in sample])
        probe, cover = tree.query(shapely.points(coordinates(probes)), "intersects")
        is_smaller = half_areas[cover] < SMALLER * np.median(half_areas[sample])
        if len(np.unique(probe[is_smaller])) > COVERED * len(probes):
            earlier[shaped] = ranks >= rank
            break
    return earlier


def _probes(outline: Outline) -> Points:
    middle = np.mean(outline)
    return np.asarray(middle + np.outer(np.array(PROBES), np.array(outline) - middle).ravel())


def cut_by_frame(outlines: list[Outline], grid: PixelGrid) -> Flags:
    """What is left of the tiles that were clipped to a frame, or whose corners were clamped to it.

    Such a remnant reaches the frame, which is the convex hull of the remnants and whole tiles that share a corner.
    """
    cut = np.zeros(len(outlines), bool)
    shaped = is_tile_shaped(outlines, grid)
    if shaped.all() or not shaped.any():
        return cut
    edge = commonest(np.array([max(_sides(shape)) for shape in compress(outlines, shaped)]), grid)
    slack = float(grid.slack(edge))
    whole = shaped & _is_full_size(outlines, edge, grid)

    corners = np.concatenate(outlines)
    owner = np.repeat(np.arange(len(outlines)), [len(outline) for outline in outlines])
    vertices = weld(corners, edge, grid)
    may_be_cut = ~whole & [max(_sides(outline)) < LONGEST_CUT * edge for outline in outlines]
    remnants = np.unique(owner[may_be_cut[owner] & np.isin(vertices, vertices[whole[owner]])])
    if len(remnants) < FEWEST_CUT:
        return cut

    of_remnant = np.isin(owner, remnants)
    neighbours = owner[whole[owner] & np.isin(vertices, vertices[of_remnant])]
    inside = corners[of_remnant | np.isin(owner, neighbours)]
    frame = shapely.convex_hull(shapely.multipoints(coordinates(inside))).boundary
    suspect = may_be_cut[owner]
    on_frame = shapely.dwithin(frame, shapely.points(coordinates(corners[suspect])), slack)
    corners_on_frame = np.bincount(owner[suspect][on_frame], minlength=len(outlines))
    along_frame = [shape for shape in compress(outlines, corners_on_frame > 1) if not is_box(shape)]
    uneven = [np.ptp(_sides(shape)) > slack for shape in along_frame]  # unlike a pentagrid's hexagon
    large = [max(_sides(shape)) > DASH * edge for shape in along_frame]
    if np.logical_and(uneven, large).sum() < FEWEST_CUT:
        return cut

    # A tile that lost only a sliver still looks whole. If it touches the frame, it must be exact to count as whole.
    cut = corners_on_frame > 0
    sides = _straight_sides(frame, corners[suspect], EXACT * edge)
    touching = shapely.dwithin(sides, shapely.points(coordinates(corners)), EXACT * edge)
    for number in np.unique(owner[touching & whole[owner]]):
        misfit = _misfits(np.array(outlines[number]), edge).max()
        cut[number] = grid.is_coarse(edge) or misfit > EXACT * edge
    return cut


def _straight_sides(hull: shapely.Geometry, cut_corners: Points, reach: float) -> shapely.Geometry:
    """The sides of the hull on which cut corners line up. Its other sides only skirt the tiling."""
    ends = shapely.get_coordinates(shapely.simplify(hull, reach))
    sides = shapely.linestrings(np.stack([ends[:-1], ends[1:]], axis=1))
    dots = shapely.STRtree(shapely.points(coordinates(np.unique(cut_corners))))
    side, _ = dots.query(sides, "dwithin", reach)
    return shapely.MultiLineString(list(sides[np.bincount(side, minlength=len(sides)) > FEWEST_CUT]))


def _misfits(shapes: Points, edge: float) -> Floats:
    """How far each side's length is from one that a tile or its half may have."""
    golden_lengths = edge * GOLDEN ** np.arange(-2, 2)
    return np.asarray(abs(side_lengths(shapes)[..., None] - golden_lengths).min(axis=-1))


def _is_full_size(outlines: list[Outline], edge: float, grid: PixelGrid) -> Flags:
    """A cut tile may happen to look like a smaller tile or half-tile, or like a kite among rhombs."""
    slack = grid.slack(edge)
    full_size = np.zeros(len(outlines), bool)
    for count in (3, 4):
        shapes, chosen = with_corners(outlines, count)
        full_size[chosen] = (_misfits(shapes, edge) < slack).all(axis=1)
    quads, is_quad = with_corners(outlines, 4)
    if not mostly_kites(quads, grid):
        is_parallelogram = abs(quads @ [1, -1, 1, -1]) < SPREAD * slack
        full_size[is_quad] &= is_parallelogram
    return full_size


def _sides(outline: Outline) -> list[float]:
    return [abs(end - start) for start, end in pairwise([*outline, outline[0]])]
