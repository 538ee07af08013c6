"""A keyhole to hang the model by, for a screw with a head up to 8 mm across and a shank up to 4 mm.

The head goes in at the bottom, and the model drops until the shank is at the top of the slot.
"""

from typing import NamedTuple

import shapely
from trimesh import Trimesh

from fabricate.geometry.arrays import Point
from fabricate.geometry.booleans import prism
from fabricate.geometry.mesh import Role

from ..solid.pocket_sizes import CUTTER_OVERRUN, KEYHOLE_DEPTH
from ..solid.underside import MARGIN, Underside

# In mm.
HEAD = 9.0  # across the hole for the head
SHANK = 4.5  # across the slot
SLOT = 9.0  # how far the model drops
LIP = 2.0  # the thickness that the head hangs behind; a slicer's bottom and top skins fill most or all of it
HEAD_PLAY = 0.2  # more on each side, behind the lip
REACH = SLOT / 2 + HEAD / 2 + 2 * MARGIN  # the room needed all round the keyhole's middle

# A 4 mm shank then presses on the lip with 2.5 MPa. That is a twentieth of PLA's strength, which leaves room for
# creep, and for screws that do not share the weight evenly.
LOAD_GRAMS = 2000.0

ARC_STEPS = 6  # in a quarter circle


class Keyhole(NamedTuple):
    """One keyhole. Its places are in the underside's plane, with x to the right for someone who faces the wall."""

    screw: Point  # where the shank rests
    outline: shapely.Geometry  # of the mouth
    cutters: list[Trimesh]


def keyhole(underside: Underside, middle: Point) -> Keyhole:
    """Claim the room for a keyhole with its middle here."""
    bottom = shapely.Point(middle.real, middle.imag - SLOT / 2)
    top = shapely.Point(middle.real, middle.imag + SLOT / 2)
    travel = shapely.LineString([bottom, top])
    slot = travel.buffer(SHANK / 2, quad_segs=ARC_STEPS)
    entry = bottom.buffer(HEAD / 2, quad_segs=ARC_STEPS)
    mouth = slot.union(entry)
    cavity = travel.buffer(HEAD / 2 + HEAD_PLAY, quad_segs=ARC_STEPS)

    level = underside.claim(cavity, KEYHOLE_DEPTH)
    through_lip = underside.pocket(mouth, level, LIP + CUTTER_OVERRUN)
    behind_lip = prism(cavity, level + LIP, level + KEYHOLE_DEPTH, Role.POCKET, underside.axes)
    return Keyhole(complex(top.x, top.y), mouth, [through_lip, behind_lip])
