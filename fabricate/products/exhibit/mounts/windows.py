"""The window joint: a bolt that is dropped through a window in a rib, into a nut that is fixed behind a plate.

It is worked from beside the rib, so the plate may be the deck of a closed box, or a rail on a wall. On the plinth, the
bolt runs on through the plate, to a nut in a second window in the wall below.
"""

from typing import Literal, NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats
from fabricate.products.cures.faults import Fault

from ..parts.hardware import T_NUTS, Bolt, BoltSize, Head, Nut, stock_length
from ..parts.part import Part, circle
from ..parts.steps import Fastener
from ..structure.model import Module
from ..structure.site import OUT, UP, Site, moved

# In bolt diameters:
SILL = 3.0  # of wood between the window and the rib's edge
WINDOW_WIDTH = 3.75  # for the washer, and the jaws of a spanner
WASHER = 0.25  # its thickness
NUT = 1.0  # its height, with a little thread to spare
HEAD_ROOM = 1.5  # in the window, beyond the bolt's length
BARREL = 1.25  # the length of a T-nut's barrel
JAMB = 1.5  # the least wood round a window


class WindowSizes(NamedTuple):
    """In mm."""

    bolt: BoltSize
    length: float  # of the bolt

    @property
    def sill(self) -> float:
        return SILL * self.bolt.diameter

    @property
    def reach(self) -> float:
        """How far into the rib the window goes."""
        return self.sill + self.length + HEAD_ROOM * self.bolt.diameter

    def reach_beyond(self, plate: float) -> float:
        """How far the nut's window goes into a wall under a plate this thick: a diameter past the bolt's tip."""
        return self.length - self.sill - plate + self.bolt.diameter


def window_sizes(site: Site) -> WindowSizes:
    """For a nut that is fixed behind the plate."""
    return WindowSizes(site.bolt, stock_length(site.nominal + (SILL + WASHER + NUT) * site.bolt.diameter))


def clamp_sizes(site: Site, bolt: BoltSize) -> WindowSizes:
    """For a nut in a second window, beyond the plate."""
    return WindowSizes(bolt, stock_length(site.nominal + (2 * (SILL + WASHER) + NUT) * bolt.diameter))


class Window(NamedTuple):
    """A joint that can be tried for room before it is cut."""

    site: Site
    sizes: WindowSizes
    rib: Part
    at: Floats  # in the view frame, where the rib's edge meets the plate
    direction: Floats  # of the bolt, out of the rib

    def strip(self, near: float, far: float, width: float) -> shapely.Polygon:
        """A rectangle along the bolt, between these distances from the rib's edge, in the rib's axes."""
        start, inwards = self.rib.own(np.array([self.at, self.at - self.direction]))[:, :2]
        line = shapely.LineString([start + (inwards - start) * distance for distance in (near, far)])
        return line.buffer(width / 2, cap_style="flat")

    def has_room(self, neighbours: list[Part]) -> bool:
        diameter = self.sizes.bolt.diameter
        wood = self.strip(1, self.sizes.reach + JAMB * diameter, (WINDOW_WIDTH + 2 * JAMB) * diameter)
        return has_wood(self.rib, wood, neighbours)

    def cut(self, plate: Part) -> Fastener:
        """Into a nut that is fixed behind the plate."""
        size, length = self.sizes
        self._open(self.sizes.reach)
        nut = window_nut(self.site)
        plate.drill(self.at, T_NUTS[size].barrel if nut is Nut.PRONGED else size.hole)
        return self._bolted(Bolt(size, length, nut, Head.HEX), plate)

    def cut_through(self, plate: Part, wall: Part) -> Fastener:
        """Through the plate, into a nut in a window in the wall that carries it. The bolt clamps all three."""
        size, length = self.sizes
        self._open(self.sizes.reach)
        plate.drill(self.at, size.hole)
        below = self._replace(rib=wall, at=self.at + self.direction * plate.thickness, direction=-self.direction)
        below._open(self.sizes.reach_beyond(self.site.nominal))
        return self._bolted(Bolt(size, length, Nut.PLAIN, Head.HEX, washer_under_nut=True), plate, wall)

    def _open(self, reach: float) -> None:
        size = self.sizes.bolt
        opening = self.strip(self.sizes.sill, reach, WINDOW_WIDTH * size.diameter)
        self.rib.cut(opening, self.strip(-1, reach, size.hole))

    def _bolted(self, bolt: Bolt, *others: Part) -> Fastener:
        return Fastener(bolt, self.at - self.direction * self.sizes.sill, self.direction, (self.rib, *others))


def has_wood(rib: Part, region: shapely.Geometry, neighbours: list[Part]) -> bool:
    """Whether a region of a rib is whole, and is not covered by a plate that lies against the rib."""
    if not rib.outline.contains(region):
        return False
    for other in neighbours:
        if other is rib or abs(other.up @ rib.up) < 0.99:
            continue
        on_rib = rib.own(other.in_view(shapely.get_coordinates(other.outline.exterior), other.thickness / 2))
        lies_against = abs(on_rib[0, 2] - rib.thickness / 2) < rib.thickness + other.thickness
        if lies_against and shapely.Polygon(on_rib[:, :2]).intersects(region):
            return False
    return True


def window_nut(site: Site) -> Nut:
    """In a thin sheet, a T-nut's barrel would stand out."""
    return Nut.PRONGED if site.nominal >= BARREL * site.bolt.diameter else Nut.FLANGE


def fit_nuts(site: Site, plate: Part, face: Literal["engraved", "plain"]) -> list[str]:
    """The sentence that fixes the nuts on that face of a plate, if it has ringed holes."""
    nut = window_nut(site)
    if not plate.lines:
        return []
    if nut is Nut.PRONGED:
        return [f"Hammer a {nut} into each ringed hole of {plate.name}, from its {face} face."]
    return [f"Lay {plate.name} with its {face} face up, and glue a {nut} over each ringed hole with epoxy."]


def ring(plate: Part, window: Window) -> None:
    """Engrave a ring round the hole that takes a nut."""
    outline = circle(plate.own(window.at), 2 * window.site.bolt.diameter).exterior
    plate.lines.append([complex(x, y) for x, y in outline.coords[::3]])


def windows_along_foot(site: Site, sizes: WindowSizes, module: Module, rib: Part, bottom: float) -> dict[float, Window]:
    """Every window for which a rib's foot has room, from the back, by its level out of the board."""
    bounds = site.bounds([rib])
    edge = moved(bounds.middle, UP, bottom)
    levels = np.arange(site.board.rear, bounds.low[OUT], -site.bolt.diameter)[::-1].tolist()
    tried = {level: Window(site, sizes, rib, moved(edge, OUT, level) @ site.axes, -site.axes[UP]) for level in levels}
    return {level: window for level, window in tried.items() if window.has_room(module.others)}


def farthest_apart(sizes: WindowSizes, levels: list[float]) -> list[float]:
    """The first and the last, if there is room for a window at both; or else just one, if there is any."""
    if levels and max(levels) - min(levels) > (WINDOW_WIDTH + JAMB) * sizes.bolt.diameter:
        return [min(levels), max(levels)]
    return levels[:1]


def ribs_too_small(site: Site, whose: str) -> Fault:
    cause = f"The ribs of {whose} are too small for the bolts that hold them down"
    return Fault(cause, {"exhibit.eye_height": site.options.eye_height + round(window_sizes(site).reach)})
