"""Finding the arcs in a polygon again, so that a machine runs round them in one movement.

Parts are shaped as polygons, in which an arc is a run of equal chords that each turn a little. Such a run is taken
for an arc if its corners lie on one circle. It then takes in the stub of a chord that a cut has left at either end.
"""

import cmath
import math
from itertools import pairwise

from fabricate.drawing.arcs import Segment
from fabricate.geometry.arrays import Point, around

SHARPEST_STEP = math.radians(16)  # the parts' arcs are drawn in steps of 15° at most
UNEQUAL = 0.15  # the share by which two chords of an arc may differ; allowing for the kerf changes the outer ones
ROUND = 0.01  # mm by which a corner may miss the circle
FEWEST_CHORDS = 3  # any two lie on a circle
WIDEST_ARC = math.radians(91)  # longer arcs are divided, which some machines need


def with_arcs(corners: list[Point]) -> list[Segment]:
    """A closed ring as straight lines and arcs, in order."""
    smooth = [_is_smooth(corners[index - 1], corner, after) for index, (corner, after) in enumerate(around(corners))]
    if all(smooth):
        ring = [*corners, corners[0]]
        centre = _common_centre(corners)
        return _lines(ring) if centre is None else _arcs(ring, centre, abs(ring[0] - centre))

    # Starting after the longest side, which is seldom a chord, keeps an arc from being parted at the ring's start.
    sharp = [index for index, is_smooth in enumerate(smooth) if not is_smooth]
    first = max(sharp, key=lambda index: round(abs(corners[index] - corners[index - 1]), 6))
    points = [*corners[first:], *corners[: first + 1]]
    smooth = [*smooth[first:], *smooth[: first + 1]]

    segments = []
    done = 0
    breaks = [index for index, is_smooth in enumerate(smooth) if not is_smooth]
    for before, after in pairwise(breaks):
        found = _round_part(points, max(before, done), after)
        if found is None:
            continue
        start, end, centre = found
        run = points[start : end + 1]
        if start > done and _is_stub(points[start - 1], run[0], run[1], centre):
            start -= 1
        if end + 1 < len(points) and _is_stub(points[end + 1], run[-1], run[-2], centre):
            end += 1
        segments += _lines(points[done : start + 1])
        segments += _arcs(points[start : end + 1], centre, abs(run[1] - centre))
        done = end
    return segments + _lines(points[done:])


def _round_part(points: list[Point], first: int, last: int) -> tuple[int, int, Point] | None:
    """The ends and the centre of the arc in a smooth run. A side at either end may only happen to be as long."""
    for start, end in ((first, last), (first + 1, last), (first, last - 1), (first + 1, last - 1)):
        centre = _common_centre(points[start : end + 1]) if end - start >= FEWEST_CHORDS else None
        if centre is not None:
            return start, end, centre
    return None


def _lines(points: list[Point]) -> list[Segment]:
    return [Segment(start, end, 0.0) for start, end in pairwise(points)]


def _turn(before: Point, corner: Point, after: Point) -> float:
    """To the left, in radians."""
    return cmath.phase((after - corner) / (corner - before))


def _is_smooth(before: Point, corner: Point, after: Point) -> bool:
    equal = math.isclose(abs(corner - before), abs(after - corner), rel_tol=UNEQUAL)
    return equal and abs(_turn(before, corner, after)) < SHARPEST_STEP


def _through(start: Point, middle: Point, end: Point) -> Segment:
    """The arc through three points. By the inscribed angle theorem, it turns twice as far as its two chords do."""
    return Segment(start, end, math.tan(_turn(start, middle, end) / 2))


def _arcs(points: list[Point], centre: Point, radius: float) -> list[Segment]:
    """Arcs of this radius that follow these chords, each from one corner to another."""
    angles = [cmath.phase((end - centre) / (start - centre)) for start, end in pairwise(points)]
    count = math.ceil(abs(sum(angles)) / WIDEST_ARC)
    ends = [points[len(angles) * part // count] for part in range(count + 1)]
    arcs = []
    for start, end in pairwise(ends):
        angle = 2 * math.asin(abs(end - start) / (2 * radius))
        arcs.append(Segment(start, end, math.copysign(math.tan(angle / 4), sum(angles))))
    return arcs


def _common_centre(points: list[Point]) -> Point | None:
    """The centre of the circle on which all these points lie, if there is one."""
    sure = points[1:-1] if len(points) > FEWEST_CHORDS + 1 else points  # an end may be that of a long stub
    third = len(sure) // 3
    arc = _through(sure[0], sure[third], sure[2 * third])
    if not arc.is_arc:
        return None
    centre = arc.centre
    radius = arc.radius
    return centre if all(abs(abs(point - centre) - radius) < ROUND for point in points) else None


def _is_stub(tip: Point, last: Point, inner: Point, centre: Point) -> bool:
    """Whether the side from an arc's `last` corner to `tip` is a part of one more chord."""
    next_corner = centre + (last - centre) ** 2 / (inner - centre)
    along_chord = (tip - last) / (next_corner - last)
    off_chord = abs(along_chord.imag * (next_corner - last))
    return 0 < along_chord.real <= 1 + UNEQUAL and off_chord < ROUND / 10
