"""What is wrong with a finished cover: wedges that a child can reach, and slats that the eye sees."""

import shapely

from fabricate.messages import Message
from fabricate.products.cures.faults import Fault

from ...parts.guesses import hiding_guesses
from ...parts.part import TOUCH, Part, largest
from ..obstacles import between
from ..outline import FAR
from ..rib_places import GLIMPSE
from .slats import Tray
from .space import HAND, Space

SHOWS = "The edge of the cover shows past the rim of the tiling, at {}, since a tail there leaves it no room."
LEFT_OPEN = "The cover does not close round {wedges}: a hand could reach in. Close the gap on site."


def cover_warnings(space: Space, trays: list[Tray]) -> list[str | Fault]:
    slats = [slat for tray in trays for slat in tray.slats]
    in_reach = _wedges_in_reach(space, [tray.lid for tray in trays], slats)
    showing = [slat for slat in slats if space.seen(slat.face_corners).difference(space.hidden).area > GLIMPSE]
    warnings: list[str | Fault] = []
    if in_reach:
        warnings.append(Fault(Message(LEFT_OPEN, wedges=_names(in_reach)), *hiding_guesses(space.site.sizes)))
    if showing:
        warnings.append(SHOWS.format(_names(showing)))
    return warnings


def _names(parts: list[Part]) -> str:
    return ", ".join(part.name for part in parts)


def _wedges_in_reach(space: Space, lids: list[Part], slats: list[Part]) -> list[Part]:
    """Those with no lid behind them, or to which a hand can slide along the board from any side."""
    behind = [*(lid.outline for lid in lids), *map(space.footprint, slats)]
    covered = shapely.union_all(behind).buffer(space.site.sheet + HAND / 2)
    outside = largest(shapely.box(-FAR, -FAR, FAR, space.reach - HAND / 2).difference(_barred(space, slats)))
    reached = []
    for wedge in (each.wedge for each in space.site.units):
        middle = space.footprint(wedge).centroid
        if middle.y + HAND < space.reach and (outside.dwithin(middle, HAND / 2) or not covered.contains(middle)):
            reached.append(wedge)
    return reached


def _barred(space: Space, slats: list[Part]) -> shapely.Geometry:
    """Where the middle of a hand cannot be, at the level of the wedges."""
    walls = [between(slat, space.board, space.wedges - TOUCH, space.wedges) for slat in slats]
    half = space.site.sheet / 2
    for rib in space.ribs:
        notches = shapely.union_all([shapely.box(-FAR, low, FAR, high) for low, high in rib.notches])
        walls.append(shapely.box(rib.across - half, -FAR / 2, rib.across + half, rib.top).difference(notches))
    plinth = shapely.box(-FAR / 2, -FAR / 2, FAR / 2, space.bottom)
    return shapely.union_all([*walls, plinth]).buffer(HAND / 2)
