"""How large a part is, and whether a sheet can give it."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Point
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import sheet_size

MARGIN = 10.0  # mm round the sheet
SLACK = 0.1  # mm, so that a part as large as the room still nests after rounding
MITRE_LIMIT = 2  # a sharp corner grows by at most this many half kerfs

Room = tuple[float, float]  # the sides, in mm, of the largest part that a sheet gives


class Extent(NamedTuple):
    length: float
    width: float
    direction: Point  # of the length, as a unit vector


def extent(outline: shapely.Geometry) -> Extent:
    """The narrowest rectangle round an outline.

    As in rotating calipers, one side of that rectangle lies along a side of the convex hull, so each is tried.
    """
    corners = shapely.get_coordinates(outline.convex_hull) @ [1, 1j]
    sides = np.diff(corners)
    directions = sides / abs(sides)
    turned = corners / directions[:, None]
    widths = np.ptp(turned.imag, axis=1)
    best = widths.round(6).argmin()  # rounded, so that noise does not choose between equal widths
    length = np.ptp(turned[best].real)
    return Extent(float(length), float(widths[best]), complex(directions[best]))


def room_on(options: ExhibitSettings) -> Room:
    """The shorter and the longer side of the largest part that a sheet gives, allowing for the kerf at its corners."""
    short, long = sorted(side - 2 * MARGIN - MITRE_LIMIT * options.kerf - SLACK for side in sheet_size(options.sheet))
    return short, long


def sheet_for(room: Room, options: ExhibitSettings) -> str:
    """A value for exhibit.sheet, in whole centimetres, that gives this room."""
    border = 2 * MARGIN + MITRE_LIMIT * options.kerf + SLACK
    short, long = sorted(math.ceil((side + border) / 10 - 1e-9) for side in room)  # noise must not add a centimetre
    return f"{10 * long}x{10 * short}"


def fits(outline: shapely.Geometry, room: Room) -> bool:
    length, width, _ = extent(outline)
    return length <= max(room) and width <= min(room)


def room_for(outlines: list[shapely.Polygon], room: Room) -> Room:
    """The room, grown until each of these outlines fits."""
    lengths, widths, _ = zip(*map(extent, outlines))
    return max(min(room), *widths), max(max(room), *lengths)
