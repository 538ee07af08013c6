"""The front of an upright: the tiles, set in a pleated curtain that fills the picture out to a rectangle.

A printer cannot begin a tile in mid-air, so the curtain hangs from the ragged rim down to the bed, and spans every
notch and hole. It covers only what the tiles leave of the picture, so it hides none of them.

The method is a slab decomposition. A vertical line is drawn in the picture through each corner of the rim. Along a
line, the curtain runs straight from one point of the rim to the next, and plumb beyond the first and the last.
Between two neighbouring lines, each gap among the tiles is then a trapezium, which is filled with triangles.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fabricate.geometry.arrays import Floats, Ints, unit
from fabricate.geometry.mesh import MeshBuilder, Role
from fabricate.geometry.topology import side_ends
from fabricate.surface.model import Surface

from ..solid.body import PrintBody

SAME_LINE = 1e-6  # tile edges; corners closer than this across the picture differ only by rounding
STEEPNESS_POWER = 16  # so high that the steepest triangle all but decides the cost of a filling

Triangle = tuple[int, int, int]


class Front(NamedTuple):
    """An open mesh, whose four borders are the bottom, the top and two plumb ends."""

    builder: MeshBuilder
    points: Floats  # by their numbers in the builder
    bottom: Ints  # from left to right
    top: Ints  # each straight above its fellow in `bottom`


def curtained_front(body: PrintBody, bottom: float, top: float, border: float) -> Front:
    """The tiles and their curtain, from y = bottom to y = top, and `border` mm wider than the tiles on each side."""
    surface = body.surface
    rim = np.flatnonzero(surface.twins < 0)
    lines = _Lines(surface, body.tops, rim)
    lines.hang(bottom, top, border)
    points = np.array(lines.points)

    builder = MeshBuilder()
    builder.add_points(points)
    _add_tiles(builder, body, rim, lines.along_rim)
    for left, right in lines.gaps():
        builder.add_triangles(np.array(_filling(points, left, right)), Role.WALL)
    lowest = np.array([line[0] for line in lines.on_line])
    highest = np.array([line[-1] for line in lines.on_line])
    return Front(builder, points, lowest, highest)


class _Lines:
    """The vertical lines, and the points at which the rim meets them. Points go by their numbers in `points`."""

    def __init__(self, surface: Surface, points: Floats, rim: Ints) -> None:
        self.surface = surface
        self.points = list(points)
        starts, ends = side_ends(surface.faces)
        across = surface.seen(points)[:, 0]
        ordered = np.sort(across[starts[rim]])
        tolerance = SAME_LINE * surface.edge
        is_new = np.diff(ordered, prepend=-np.inf) > tolerance
        self.places = ordered[is_new]
        line_of = np.searchsorted(self.places, across - tolerance)

        # The first line and the last are those of the borders, which the rim does not reach.
        self.on_line: list[list[int]] = [[] for _ in range(len(self.places) + 2)]
        self.crossings: list[list[tuple[int, int]]] = [[] for _ in range(len(self.places) + 1)]  # for each slab
        self.along_rim: list[list[int]] = []  # for each rim side, its points from start to end
        for start, end in zip(starts[rim].tolist(), ends[rim].tolist()):
            if line_of[start] < line_of[end]:
                self.along_rim.append(self._cut(start, end, line_of[start], line_of[end]))
            else:
                self.along_rim.append(self._cut(end, start, line_of[end], line_of[start])[::-1])

    def _add(self, point: Floats) -> int:
        self.points.append(point)
        return len(self.points) - 1

    def _height_seen(self, number: int) -> float:
        return float(self.surface.seen(self.points[number])[1])

    def _cut(self, left: int, right: int, first_place: int, last_place: int) -> list[int]:
        """Cut a rim side at each line that it crosses, and give its points from left to right."""
        start = self.points[left]
        along = self.points[right] - start
        numbers = [left]
        for place in self.places[first_place + 1 : last_place]:
            on_line = np.array([place, 0, 0])
            square_to_line = np.cross(self.surface.rays(on_line), [0, 1, 0])
            share = (on_line - start) @ square_to_line / (along @ square_to_line)
            numbers.append(self._add(start + share * along))
        numbers.append(right)

        for line, number in enumerate(numbers, start=first_place + 1):
            self.on_line[line].append(number)
        for slab, crossing in enumerate(pairwise(numbers), start=first_place + 1):
            self.crossings[slab].append(crossing)
        return numbers

    def hang(self, bottom: float, top: float, border: float) -> None:
        """Put each line's points in order, and carry the line on to the bottom and the top."""
        for line in self.on_line[1:-1]:
            line[:] = sorted(set(line), key=self._height_seen)
            low_x, _, low_z = self.points[line[0]]
            high_x, _, high_z = self.points[line[-1]]
            line.insert(0, self._add(np.array([low_x, bottom, low_z])))
            line.append(self._add(np.array([high_x, top, high_z])))
        for end, neighbour, shift in ((0, 1, -border), (-1, -2, border)):
            x, _, z = self.points[self.on_line[neighbour][0]]
            self.on_line[end] = [self._add(np.array([x + shift, y, z])) for y in (bottom, top)]

    def gaps(self) -> list[tuple[list[int], list[int]]]:
        """For each gap among the tiles, the points of its left side and of its right, from below."""
        gaps = []
        for (left, right), crossings in zip(pairwise(self.on_line), self.crossings):
            rungs = sorted((left.index(start), right.index(end)) for start, end in crossings)
            rungs = [(0, 0), *rungs, (len(left) - 1, len(right) - 1)]
            # Going up a slab, gaps and tiles take turns.
            for (low_left, low_right), (high_left, high_right) in zip(rungs[::2], rungs[1::2]):
                gaps.append((left[low_left : high_left + 1], right[low_right : high_right + 1]))
        return gaps


def _filling(points: Floats, left: list[int], right: list[int]) -> list[Triangle]:
    """The triangles between two rows of points that lean the least, found by dynamic programming.

    Each triangle climbs one step, on the left or on the right. `best` holds the cheapest way to each pair of points.
    """
    best: dict[tuple[int, int], tuple[float, list[Triangle]]] = {(0, 0): (0.0, [])}
    for i, j in np.ndindex(len(left), len(right)):
        steps = []
        if i > 0:
            steps.append((best[i - 1, j], (left[i - 1], right[j], left[i])))
        if j > 0:
            steps.append((best[i, j - 1], (left[i], right[j - 1], right[j])))
        if steps:
            best[i, j] = min((cost + _cost(points, new), [*so_far, new]) for (cost, so_far), new in steps)
    return best[len(left) - 1, len(right) - 1][1]


def _cost(points: Floats, triangle: Triangle) -> float:
    """Leaning back counts like leaning out, since the other side of a thin wall then overhangs."""
    first, second, third = points[list(triangle)]
    normal = unit(np.cross(second - first, third - first))
    return round(float(normal[1] ** STEEPNESS_POWER), 12)  # so that rounding errors do not decide a tie


def _add_tiles(builder: MeshBuilder, body: PrintBody, rim: Ints, along_rim: list[list[int]]) -> None:
    """Each side of a tile has a triangle that leads inwards. On the rim it is a fan, to meet the curtain's points.

    Grooves are V-shaped, since a square one would have a ceiling.
    """
    surface = body.surface
    starts, ends = side_ends(surface.faces)
    if body.groove_width:
        pads = builder.add_points(surface.inset(body.groove_width / 2))
        builder.add_quads(pads, surface.colour_numbers)
        apexes = np.roll(pads, -1, axis=1).ravel()
        builder.add_triangles(np.column_stack([starts, apexes, pads.ravel()]), Role.GROOVE)
        roles = np.full(len(starts), Role.GROOVE)
    else:
        middles = builder.add_points(body.tops[surface.faces].mean(axis=1))
        apexes = np.repeat(middles, 4)
        roles = np.repeat(surface.colour_numbers, 4)

    inner = surface.twins >= 0
    builder.add_triangles(np.column_stack([starts, ends, apexes])[inner], roles[inner])
    for side, numbers in zip(rim, along_rim):
        fan = [(start, end, apexes[side]) for start, end in pairwise(numbers)]
        builder.add_triangles(np.array(fan), roles[side])
