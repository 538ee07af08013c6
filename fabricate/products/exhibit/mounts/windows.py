"""The window joint: a bolt that is dropped through a window in a rib, into a nut that is fixed behind a plate.

It is worked from beside the rib, so the plate may be the deck of a closed plinth, or a rail on a wall.
"""

from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats

from ..parts.hardware import stock_length
from ..parts.part import Part, circle
from ..parts.steps import Fastener
from ..structure.site import Site

# In bolt diameters:
SILL = 3.0  # of wood between the window and the rib's edge
WIDE_WASHER = 3.0  # ISO 7093; it bridges the slot
WINDOW_WIDTH = 3.75  # for the washer, and the jaws of a spanner
HEAD_ROOM = 1.5  # in the window, beyond the bolt's length
BARREL = 1.25  # both the width and the length of a T-nut's barrel
JAMB = 1.5  # the least wood round a window


class WindowSizes(NamedTuple):
    """In mm."""

    sill: float
    length: float  # of the bolt
    reach: float  # how far into the rib the window goes


def window_sizes(site: Site) -> WindowSizes:
    diameter = site.bolt.diameter
    sill = SILL * diameter
    length = stock_length(sill + site.sheet + 1.25 * diameter)  # through the washer and the nut
    return WindowSizes(sill, length, sill + length + HEAD_ROOM * diameter)


class Window(NamedTuple):
    """A joint that can be tried for room before it is cut."""

    site: Site
    rib: Part
    at: Floats  # in the view frame, where the rib's edge meets the plate
    direction: Floats  # of the bolt, out of the rib

    def strip(self, near: float, far: float, width: float) -> shapely.Polygon:
        """A rectangle along the bolt, between these distances from the rib's edge, in the rib's axes."""
        start, inwards = self.rib.own(np.array([self.at, self.at - self.direction]))[:, :2]
        line = shapely.LineString([start + (inwards - start) * distance for distance in (near, far)])
        return line.buffer(width / 2, cap_style="flat")

    @property
    def surround(self) -> shapely.Polygon:
        """The wood that the joint needs."""
        diameter = self.site.bolt.diameter
        return self.strip(1, window_sizes(self.site).reach + JAMB * diameter, (WINDOW_WIDTH + 2 * JAMB) * diameter)

    def has_room(self, neighbours: list[Part]) -> bool:
        return has_wood(self.rib, self.surround, neighbours)

    def cut(self, plate: Part) -> Fastener:
        bolt = self.site.bolt
        sill, length, reach = window_sizes(self.site)
        opening = self.strip(sill, reach, WINDOW_WIDTH * bolt.diameter)
        self.rib.cut(opening, self.strip(-1, reach, bolt.hole))
        hole = BARREL * bolt.diameter if takes_t_nuts(self.site) else bolt.hole
        plate.cut(circle(plate.own(self.at), hole))
        nut = "T-nut" if takes_t_nuts(self.site) else "flange nut"
        hardware = (f"{bolt.name} × {length:g} hex bolt", f"{bolt.name} wide washer", f"{bolt.name} {nut}")
        head = self.at - self.direction * sill
        washer = WIDE_WASHER * bolt.diameter
        return Fastener(hardware, head, self.direction, bolt.diameter, length, (self.rib, plate), washer)


def has_wood(rib: Part, region: shapely.Geometry, neighbours: list[Part]) -> bool:
    """Whether a region of a rib is whole, and is not covered by a plate that lies against the rib."""
    if not rib.outline.contains(region):
        return False
    for other in neighbours:
        if other is rib or abs(other.pose[:3, 2] @ rib.pose[:3, 2]) < 0.99:
            continue
        on_rib = rib.own(other.in_view(shapely.get_coordinates(other.outline.exterior), other.thickness / 2))
        lies_against = abs(on_rib[0, 2] - rib.thickness / 2) < rib.thickness + other.thickness
        if lies_against and shapely.Polygon(on_rib[:, :2]).intersects(region):
            return False
    return True


def takes_t_nuts(site: Site) -> bool:
    """In a thinner sheet the barrel would stand out."""
    return site.sheet >= BARREL * site.bolt.diameter


def fit_nuts(site: Site, plate: Part, face: str) -> str:
    """The instruction to fix the nuts on that face of a plate."""
    if takes_t_nuts(site):
        return f"Hammer a T-nut into each ringed hole of {plate.name}, from its {face}."
    return f"Lay {plate.name} with its {face} up, and glue a flange nut over each ringed hole with epoxy."


def ring(plate: Part, window: Window) -> None:
    """Engrave a ring round the hole that takes a nut."""
    outline = circle(plate.own(window.at), 2 * window.site.bolt.diameter).exterior
    plate.lines.append([complex(x, y) for x, y in outline.coords[::3]])
