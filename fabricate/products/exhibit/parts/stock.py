"""How large a part is, and whether a sheet can give it."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Point

from .part import Part

Room = tuple[float, float]  # the sides, in mm, of the largest part that a sheet gives


class SheetTooSmall(Exception):
    """A part cannot be brought down to the sheet. `room` is the next size to try."""

    def __init__(self, room: Room) -> None:
        self.room = room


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


def sheets_needed(outline: shapely.Geometry, room: Room) -> int:
    """How many sheets cover the rectangle round an outline, laid whichever way takes fewer."""
    length, width, _ = extent(outline)
    lengthwise = math.ceil(length / room[0]) * math.ceil(width / room[1])
    crosswise = math.ceil(length / room[1]) * math.ceil(width / room[0])
    return min(lengthwise, crosswise)


def check_fit_whole(parts: list[Part], room: Room) -> None:
    """Raise SheetTooSmall unless each of these parts, which are never spliced, fits a sheet."""
    extents = [extent(part.outline) for part in parts]
    longest = max(max(each.length, each.width) for each in extents)
    widest = max(min(each.length, each.width) for each in extents)
    short_side, long_side = sorted(room)
    if longest > long_side or widest > short_side:
        raise SheetTooSmall((max(longest, long_side), max(widest, short_side)))
