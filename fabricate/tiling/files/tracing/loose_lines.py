"""Finding tiles in a drawing of loose lines, such as a plotter follows.

The lines' ends are welded into a graph. A tile is then a cycle of four edges that has a tile's shape.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
import shapely

from fabricate.geometry.arrays import Flags, Floats, Ints, pair_keys
from fabricate.geometry.topology import components

from ...lattice import GOLDEN
from .pixel_grid import TOLERANCE, PixelGrid
from .quads import (
    NO_QUADS,
    NO_TRIANGLES,
    Points,
    commonest,
    coordinates,
    edge_of,
    is_kite_or_dart,
    is_rhomb,
    lies_on,
    tip_first,
    total_area,
    weld,
)

LENGTHS_TRIED = 3  # the commonest length may be that of an ornament, so the next ones get their turn
MOST_EDGES_A_LINE = 11  # plotter programs join edges that run straight on
MOST_EDGES_AT_A_POINT = 20  # a vertex has at most ten; far busier points are passed over, as they would be slow
RETRACED = 0.5  # lines that run along more than this share of the sides between closed tiles are their outlines


@dataclass(frozen=True)
class Enclosed:
    """What lines enclose, and how many of them are on no tile."""

    tiles: Points
    spare_lines: int = 0
    other_faces: list[Points] = field(default_factory=list)
    merged_lines: int = 0  # those that run along several sides of kites and darts


def line_lengths(lines: Points) -> Floats:
    """The length of each line, given as a row of its two ends."""
    return np.abs(lines[:, 1] - lines[:, 0])


def rhombs_between(lines: Points, grid: PixelGrid) -> Enclosed:
    """The rhombs that lines of one length enclose."""
    found = [_rhombs_of_edge(lines, edge, grid) for edge in _common_lengths(lines, grid)]
    return max(found, key=lambda enclosed: len(enclosed.tiles), default=Enclosed(NO_QUADS))


def kites_between(lines: Points, grid: PixelGrid) -> Enclosed:
    """The kites and darts that lines of two lengths enclose; or their halves, if their axes are drawn too."""
    found = []
    common = _common_lengths(lines, grid)
    for short, long in combinations(sorted(common), 2):
        if abs(long - short * GOLDEN) < 2 * grid.slack(long):
            found.append(_kites_of_edges(lines, short, long, grid))
    return max(found, key=lambda enclosed: total_area(enclosed.tiles), default=Enclosed(NO_QUADS))


def rhombs_beside(tiles: Points, lines: Points, grid: PixelGrid) -> tuple[Points, Ints]:
    """The further rhombs that loose lines enclose, with the help of these tiles' sides; and the lines on them."""
    edge = edge_of(tiles, grid)
    loose, line_of_edge = _cut_into_edges(lines, edge, grid)
    if not len(loose):
        return NO_QUADS, line_of_edge
    points, numbers = _graph(np.concatenate([tiles.ravel(), loose.ravel()]), edge, grid)
    sides = _sides(numbers[: tiles.size].reshape(-1, 4)).reshape(-1, 2)
    ends = numbers[tiles.size :].reshape(-1, 2)

    loose_keys = _edge_keys(ends)
    side_keys, first, uses = np.unique(_edge_keys(sides), return_index=True, return_counts=True)
    inner_keys = side_keys[uses > 1]
    rim = sides[first[uses == 1]]
    cycles = _cycles_of_four(np.concatenate([rim, ends[~np.isin(loose_keys, inner_keys)]]))
    cycles = cycles[is_rhomb(points[cycles], grid)]
    cycle_keys = _edge_keys(_sides(cycles))

    # A hole in the shape of a tile stays a hole, unless a line was drawn for it.
    telling = loose_keys
    if np.isin(inner_keys, loose_keys).sum() > RETRACED * len(inner_keys):
        telling = np.setdiff1d(loose_keys, side_keys)
        telling = np.union1d(telling, _drawn_from_both_sides(side_keys[uses == 1], inner_keys, loose_keys))
    wanted = np.asarray(np.isin(cycle_keys, telling).any(axis=1))
    each_edge_drawn_once = not len(inner_keys)
    if each_edge_drawn_once and wanted.any():
        wanted[:] = True
    wanted[wanted] = ~lies_on(points[cycles[wanted]], tiles, TOLERANCE * edge)
    used_lines = np.unique(line_of_edge[np.isin(loose_keys, cycle_keys[wanted])])
    return points[cycles[wanted]], used_lines


def _drawn_from_both_sides(rim_keys: Ints, inner_keys: Ints, loose_keys: Ints) -> Ints:
    """Where each tile has its own outline, an edge is drawn twice between tiles and once on the true rim."""
    keys, times = np.unique(loose_keys, return_counts=True)
    on_rim = np.isin(keys, rim_keys)
    between_tiles = np.median(times[np.isin(keys, inner_keys)])
    if not (times[on_rim] < between_tiles).any():
        return keys[:0]
    return np.asarray(keys[on_rim & (times >= between_tiles)])


def _common_lengths(lines: Points, grid: PixelGrid) -> list[float]:
    lengths = line_lengths(lines)
    untried = lengths > 0
    common: list[float] = []
    while len(common) < LENGTHS_TRIED and untried.sum() >= 4:
        length = commonest(lengths[untried], grid)
        untried &= abs(lengths - length) > grid.slack(length)
        common.append(length)
    return common


def _graph(ends: Points, edge: float, grid: PixelGrid) -> tuple[Points, Ints]:
    """The distinct points among these, and the number of each end's point."""
    numbers = weld(ends, edge, grid)
    points = np.zeros(numbers.max() + 1, complex)
    points[numbers] = ends
    return points, numbers


def _rhombs_of_edge(lines: Points, edge: float, grid: PixelGrid) -> Enclosed:
    edges, line_of_edge = _cut_into_edges(lines, edge, grid)
    if not len(edges):
        return Enclosed(NO_QUADS, len(lines))
    points, ends = _graph(edges, edge, grid)
    drawn = abs(edges - lines[line_of_edge]) < TOLERANCE * edge
    points[ends[drawn]] = edges[drawn]  # a line's own end is surer than a point at which we cut one
    cycles = _cycles_of_four(ends)
    tiles = cycles[is_rhomb(points[cycles], grid)]

    on_a_tile = np.isin(_edge_keys(ends), _edge_keys(_sides(tiles)))
    used_lines = np.unique(line_of_edge[on_a_tile])
    return Enclosed(points[tiles], len(lines) - len(used_lines), _larger_faces(points, ends, len(tiles)))


def _kites_of_edges(lines: Points, short: float, long: float, grid: PixelGrid) -> Enclosed:
    edges, line_of_edge = _cut_at_corners(lines, short, long, grid)
    if not len(edges):
        return Enclosed(NO_TRIANGLES)
    points, ends = _graph(edges, short, grid)
    keys = _edge_keys(ends)
    cycles = _cycles_of_four(ends)
    tiles = cycles[is_kite_or_dart(points[cycles], grid)]
    corners = points[tiles]
    halves = _cycles_of_three(ends)
    used_keys = _edge_keys(_sides(tiles))
    if len(halves) > len(tiles) / 2:  # axes are drawn, and two halves of different tiles may look like one
        diagonals = _edge_keys(tiles[:, [[0, 2], [1, 3]]])
        undivided = ~np.isin(diagonals, keys).any(axis=1)
        their_halves = tip_first(corners[undivided])[:, [[0, 1, 2], [0, 3, 2]]].reshape(-1, 3)
        corners = np.concatenate([points[halves], their_halves])
        used_keys = np.union1d(used_keys[undivided], _edge_keys(_sides(halves)))
    if not len(corners):
        return Enclosed(NO_TRIANGLES)
    _, edges_used = np.unique(line_of_edge[np.isin(keys, used_keys)], return_counts=True)
    return Enclosed(corners, len(lines) - len(edges_used), merged_lines=int((edges_used > 1).sum()))


def _cut_at_corners(lines: Points, short: float, long: float, grid: PixelGrid) -> tuple[Points, Ints]:
    """The sides of kites and darts among these lines, and the line that each came from.

    A line that runs on along several sides is cut where other lines end on it. Some side ends at every corner.
    """
    slack = float(grid.slack(long))

    def is_side(lengths: Floats) -> Flags:
        return np.asarray(np.minimum(abs(lengths - short), abs(lengths - long)) < slack)

    lengths = line_lengths(lines)
    single = np.flatnonzero(is_side(lengths))
    edges = [lines[single]]
    line_of_edge = single.tolist()
    longer = np.flatnonzero((lengths > long + slack) & (lengths < MOST_EDGES_A_LINE * long))
    if len(longer):
        corners, _ = _graph(lines, short, grid)
        tree = shapely.STRtree(shapely.points(coordinates(corners)))
        for number in longer:
            stops = corners[tree.query(shapely.linestrings(coordinates(lines[number])), "dwithin", slack)]
            stops = stops[abs(stops - lines[number, 0]).argsort()]
            if len(stops) > 2 and is_side(abs(np.diff(stops))).all():
                edges.append(np.column_stack([stops[:-1], stops[1:]]))
                line_of_edge += [int(number)] * (len(stops) - 1)
    return np.concatenate(edges), np.array(line_of_edge, int)


def _larger_faces(points: Points, ends: Ints, tile_count: int) -> list[Points]:
    """The graph's faces with more than four corners. Euler's formula tells cheaply whether there can be any."""
    _, firsts = np.unique(_edge_keys(ends), return_index=True)
    ends = ends[firsts]
    pieces = len(np.unique(components(len(points), ends[:, 0], ends[:, 1])))
    face_count = len(ends) - len(points) + pieces
    if not 0 < tile_count < face_count:
        return []
    faces = shapely.get_parts(shapely.polygonize(shapely.linestrings(coordinates(points[ends]))))
    rings = shapely.get_exterior_ring(faces)
    corner_counts = shapely.get_num_points(rings) - 1
    return [shapely.get_coordinates(ring)[:-1] @ [1, 1j] for ring in rings[corner_counts > 4]]


def _cut_into_edges(lines: Points, edge: float, grid: PixelGrid) -> tuple[Points, Ints]:
    """The single edges in those lines that are a whole number of edges long, and the line that each came from."""
    in_edges = line_lengths(lines) / edge
    nearest = in_edges.round()
    edge_error = abs(grid.pixel) / 2  # the commonest of rounded lengths is not quite the edge
    slack = grid.slack(edge) + edge_error * np.maximum(nearest - 1, 0)
    usable = (abs(in_edges - nearest) < slack / edge) & (nearest <= MOST_EDGES_A_LINE)
    counts = np.where(usable, nearest, 0).astype(int)

    line = np.repeat(np.arange(len(lines)), counts)
    listed_before = np.cumsum(counts) - counts
    place_in_line = np.arange(len(line)) - listed_before[line]
    both_ends = place_in_line[:, None] + [0, 1]
    starts = lines[line, :1]
    along = np.diff(lines[line])
    return starts + along * both_ends / counts[line, None], line


def _neighbours(ends: Ints) -> dict[int, set[int]]:
    neighbours: dict[int, set[int]] = defaultdict(set)
    for one, other in ends.tolist():
        neighbours[one].add(other)
        neighbours[other].add(one)
    return neighbours


def _cycles_of_three(ends: Ints) -> Ints:
    """Each cycle of three edges once, with its points in ascending order."""
    neighbours = _neighbours(ends)
    cycles = []
    for first, near in neighbours.items():
        for second in sorted(point for point in near if point > first):
            for third in sorted(near & neighbours[second]):
                if third > second:
                    cycles.append((first, second, third))
    return np.array(cycles, int).reshape(-1, 3)


def _cycles_of_four(ends: Ints) -> Ints:
    """Each cycle of four edges once, from its lowest-numbered point."""
    neighbours = _neighbours(ends)
    cycles = []
    for first, near in neighbours.items():
        if len(near) > MOST_EDGES_AT_A_POINT:
            continue
        later = sorted(point for point in near if point > first)
        for left, right in combinations(later, 2):
            for opposite in sorted(neighbours[left] & neighbours[right]):
                if opposite > first:
                    cycles.append((first, left, opposite, right))
    return np.array(cycles, int).reshape(-1, 4)


def _sides(cycles: Ints) -> Ints:
    """The two ends of each side of each cycle."""
    return np.stack([cycles, np.roll(cycles, 1, axis=1)], axis=-1)


def _edge_keys(ends: Ints) -> Ints:
    """One integer for each pair of points, the same whichever way round they are given."""
    return pair_keys(ends.min(axis=-1), ends.max(axis=-1))
