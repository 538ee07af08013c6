"""Bolts, and the T-joint: a bolt through one part, into a nut that sits in a slot in the edge of another."""

from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats

from .part import Part, circle
from .steps import Fastener

STOCK_LENGTHS = (8, 10, 12, 16, 20, 25, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90, 100, 120, 140, 160, 180, 200)
NUT_DEPTH = 2.5  # diameters from the edge to the nut; the wood between must not shear out
NUT_PLAY = 0.2  # mm
SLOT_NUT = "square nut"  # a router's dog-bones widen the slot so much that a small hexagon could turn in it
TIP_ROOM = 1.0  # mm beyond the bolt's end


class Bolt(NamedTuple):
    """A metric bolt, with its close-fit hole (ISO 273), its nut (ISO 4032) and its washer (ISO 7089), in mm."""

    diameter: float
    hole: float
    nut_width: float  # across its flats
    nut_height: float
    washer: float

    @property
    def name(self) -> str:
        return f"M{self.diameter:g}"

    def hardware(self, length: float, nut: str = "nut") -> tuple[str, ...]:
        return f"{self.name} × {length:g} button-head bolt", f"{self.name} washer", f"{self.name} {nut}"


M3 = Bolt(3, 3.2, 5.5, 2.4, 7)
M4 = Bolt(4, 4.3, 7, 3.2, 9)
M6 = Bolt(6, 6.4, 10, 5.2, 12)
M8 = Bolt(8, 8.4, 13, 6.8, 16)


def bolt_for(thickness: float) -> Bolt:
    """The bolt for a T-joint in the edge of a sheet. Its nut must bear on most of the thickness."""
    if thickness >= 15:
        return M8
    if thickness >= 9:
        return M6
    return M4 if thickness >= 5 else M3


def stock_length(least: float) -> float:
    return next((length for length in STOCK_LENGTHS if length >= least), float(np.ceil(least)))


class TJoint(NamedTuple):
    """A joint that can be tried for room before it is cut."""

    through: Part
    into: Part
    hole: shapely.Polygon  # in the axes of `through`
    slot: shapely.Polygon  # in the axes of `into`
    fastener: Fastener

    def cut(self) -> Fastener:
        self.through.cut(self.hole)
        self.into.cut(self.slot)
        return self.fastener


def t_joint(through: Part, into: Part, at: Floats, direction: Floats, bolt: Bolt) -> TJoint:
    """A bolt that passes square through one part, and enters the edge of the other `at` the middle of its sheet."""
    nut_depth = NUT_DEPTH * bolt.diameter
    length = stock_length(through.thickness + nut_depth + bolt.nut_height + TIP_ROOM)
    start, onwards = into.own(np.array([at, at + direction]))[:, :2]
    axes = np.array([onwards - start, (onwards - start)[::-1] * (-1, 1)])

    def in_edge(near: float, far: float, width: float) -> shapely.Polygon:
        corners = np.array([(near, -width / 2), (far, -width / 2), (far, width / 2), (near, width / 2)])
        return shapely.Polygon(start + corners @ axes)

    shank = in_edge(-TIP_ROOM, length - through.thickness + TIP_ROOM, bolt.hole)
    nut = in_edge(nut_depth, nut_depth + bolt.nut_height + NUT_PLAY, bolt.nut_width + NUT_PLAY)
    head_at = at - direction * through.thickness
    hardware = bolt.hardware(length, SLOT_NUT)
    fastener = Fastener(hardware, head_at, direction, bolt.diameter, length, (through, into), bolt.washer)
    return TJoint(through, into, circle(through.own(at), bolt.hole), shank.union(nut), fastener)
