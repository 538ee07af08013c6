"""Questions about flat regions of any shape, which shapely holds."""

from typing import NamedTuple

import shapely

from .arrays import Point, as_points


class Circle(NamedTuple):
    centre: Point
    radius: float


def inscribed_circle(region: shapely.Geometry, tolerance: float | None = None) -> Circle:
    """The largest circle inside a region. Its centre is the roomiest place for a label or a pocket.

    It is found to within `tolerance`, or else a thousandth of the region's size.
    """
    spoke = shapely.maximum_inscribed_circle(region, tolerance)  # a line from the centre outwards
    return Circle(complex(*spoke.coords[0]), spoke.length)


def outlines_of(region: shapely.Geometry) -> list[list[Point]]:
    """The outside and the holes of each part of a region."""
    rings = shapely.get_rings(shapely.get_parts(region))
    return [as_points(ring.coords[:-1]) for ring in rings]
