"""The arcs in a shape's outline.

An arc is given as DXF gives it: by its two ends and its bulge, the tangent of a quarter of the angle through which it
turns. A bulge of 0 is a straight line, 1 is half a circle counter-clockwise, and -1 is half a circle clockwise.
"""

import cmath
import math
from typing import NamedTuple

from fabricate.geometry.arrays import Point, around

from .page import Shape

FLATTEST_ARC = 1e-6  # mm from its chord; a flatter one is a straight line, and its centre is too far off to work with
COMPASS = (1, 1j, -1, -1j)


class Segment(NamedTuple):
    """A straight line or an arc. Only an arc has a centre, a radius, parts and controls."""

    start: Point
    end: Point
    bulge: float

    @property
    def is_arc(self) -> bool:
        rise = abs(self.bulge * (self.end - self.start)) / 2
        return rise > FLATTEST_ARC

    @property
    def angle(self) -> float:
        """How far it turns counter-clockwise, in radians."""
        return 4 * math.atan(self.bulge)

    @property
    def centre(self) -> Point:
        middle = (self.start + self.end) / 2
        to_the_left = 1j * (self.end - self.start)
        return middle + to_the_left * (1 / self.bulge - self.bulge) / 4

    @property
    def radius(self) -> float:
        return abs(self.start - self.centre)

    def parts(self, widest: float) -> list["Segment"]:
        """The arc as equal arcs, each of which turns through `widest` radians at most."""
        needed = round(abs(self.angle) / widest, 6)  # so that rounding errors do not divide a quarter circle
        count = max(1, math.ceil(needed))
        step = self.angle / count
        centre = self.centre
        starts = [centre + (self.start - centre) * cmath.rect(1, step * part) for part in range(count)]
        ends = [*starts[1:], self.end]
        return [Segment(start, end, math.tan(step / 4)) for start, end in zip(starts, ends)]

    def controls(self) -> tuple[Point, Point]:
        """The inner control points of the cubic Bézier curve that touches the arc at its ends and its middle."""
        along_tangent = 1j * self.bulge * 4 / 3
        centre = self.centre
        return self.start + (self.start - centre) * along_tangent, self.end - (self.end - centre) * along_tangent


def segments(shape: Shape) -> list[Segment]:
    """The segments of a shape that has bulges, in order, with the closing one if it is closed."""
    sides = zip(around(shape.points), shape.bulges, strict=True)
    closed = [Segment(start, end, bulge) for (start, end), bulge in sides]
    return closed if shape.closed else closed[:-1]


def outermost_points(shape: Shape) -> list[Point]:
    """Points on a shape that reach as far left, right, up and down as it does."""
    points = list(shape.points)
    arcs = [segment for segment in segments(shape) if segment.is_arc] if shape.bulges else []
    for arc in arcs:
        for direction in COMPASS:  # of its circle's four outermost points, some may lie on the arc
            point = arc.centre + arc.radius * direction
            left_of_chord = ((point - arc.start) / (arc.end - arc.start)).imag
            if left_of_chord * arc.bulge < 0:  # a counter-clockwise arc lies to the right of its chord
                points.append(point)
    return points
