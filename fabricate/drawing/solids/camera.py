"""Cameras, light, and polygons fitted into a box."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, Point, as_points, unit

from ..inks import is_dark
from ..page import OUTLINE, WHITE, Box, Shape, Style

LIGHT = unit(np.array([-0.6, 0.4, 0.7]))  # from the left, as the paper advises
WIDEST_OUTLINE = 0.25  # mm
OUTLINES_A_POLYGON = 25  # small polygons get thinner outlines, so that about this many would span one


def camera(turn: float, tilt: float) -> Floats:
    """Rows right, up and towards the camera, which is `turn`° to the right of the viewer and `tilt`° up."""
    azimuth = math.radians(turn)
    elevation = math.radians(tilt)
    sine = math.sin(azimuth)
    cosine = math.cos(azimuth)
    level = math.cos(elevation)
    towards = np.array([sine * level, math.sin(elevation), cosine * level])
    right = np.array([cosine, 0, -sine])
    up = np.cross(towards, right)
    return np.array([right, up, towards])


def outlines_of(region: shapely.Geometry) -> list[list[Point]]:
    """The outside and the holes of each part of a region."""
    rings = shapely.get_rings(shapely.get_parts(region))
    return [as_points(ring.coords[:-1]) for ring in rings]


def flat_view(polygons: Sequence[Floats] | Floats, fills: Sequence[str | None], box: Box) -> list[Shape]:
    """Outlined polygons, each with its fill, fitted into a box. Only their x and y are used."""
    outlines = [as_points(polygon) for polygon in polygons]
    scale, shift = box.fit(list(chain.from_iterable(outlines)))
    polygon_width = box.width / math.sqrt(len(outlines))
    line_width = round(min(WIDEST_OUTLINE, polygon_width / OUTLINES_A_POLYGON), 3)
    shapes = []
    for outline, fill in zip(outlines, fills):
        points = [point * scale + shift for point in outline]
        stroke = WHITE if fill and is_dark(fill) else OUTLINE
        shapes.append(Shape(points, Style(stroke, line_width, fill)))
    return shapes


def shade(colour: str, brightness: float) -> str:
    """A colour such as "#86b6dc", darkened to a brightness between 0 and 1."""
    channels = bytes.fromhex(colour[1:])
    darkened = bytes(int(channel * brightness) for channel in channels)
    return "#" + darkened.hex()
