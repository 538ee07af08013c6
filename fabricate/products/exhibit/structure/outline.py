"""The outline of the whole board: the tiling's shadow, and a skirt below it. Points are (across, y)."""

import math

import numpy as np
import shapely

from fabricate.products.cures.faults import Fault

from ..parts.part import hull, largest
from ..units.unit import Unit
from .site import Site

FAR = 1e6  # mm
HAIR = 0.01  # mm by which regions are grown, so that those which only touch are joined
SET_BACK = 0.01  # tile edges inside the shadow, for a cut or an eye that is a little out
LEVELS = 5  # through the board's thickness; with only its two faces, a ridge would show in each notch
TIP_RADIUS = 0.45  # tile edges; the board is this blunt, wherever no bracket needs the wood
SEAT_RADIUS = 0.1  # tile edges of wood round a bracket's foot, and the radius of the sharpest corner
SOCKET_WALL = 0.04  # tile edges of wood round a socket, at least
LOW_SHARE = 0.2  # the skirt is as wide as this lowest share of the shadow; any wider, and it shows beside the tiling
LEAST_SKIRT = 0.7  # but it has this share of the shadow's width, so that no side hangs far out


def board_outline(site: Site, bottom: float) -> tuple[shapely.Polygon, bool]:
    """The board before it is divided or pierced, and whether the wood that a socket needs shows past the tiling's rim.

    Raises a Fault if the tiling reaches below its `bottom`.
    """
    edge = site.sizes.edge
    sockets = shapely.union_all([unit.socket for unit in site.units])
    walls = sockets.buffer(SOCKET_WALL * edge, quad_segs=3)
    lacking = bottom - walls.bounds[1]
    if lacking > 0:
        cure = {"exhibit.eye_height": math.ceil(site.options.eye_height + lacking + edge)}
        raise Fault("The lowest panels would reach below the foot of the board", cure)

    hidden = _whole_shadow(site)
    peeps_out = not screen(hidden, hidden.bounds[1]).contains(walls)
    shadow = hidden.buffer(-SET_BACK * edge, join_style="mitre")
    whole = filled([shadow, _skirt(shadow, bottom - edge)])
    blunt = rounded(whole, TIP_RADIUS * edge)
    # A bracket on a tip keeps the wood that it stands on, with a round end.
    seats = [_seat(unit, site).buffer(SEAT_RADIUS * edge, quad_segs=4) for unit in site.units]
    seated = filled([blunt, *seats]).buffer(TIP_RADIUS * edge, quad_segs=4).buffer(-TIP_RADIUS * edge, quad_segs=4)
    trimmed = rounded(seated.intersection(whole), SEAT_RADIUS * edge)
    above_bottom = shapely.box(-FAR, bottom, FAR, FAR)
    return largest(filled([trimmed, walls]).intersection(above_bottom)).simplify(HAIR), peeps_out


def rounded(region: shapely.Geometry, radius: float) -> shapely.Geometry:
    """A morphological opening: all that a disc of this radius can reach inside the region."""
    return region.buffer(-radius).buffer(radius, quad_segs=6)


def _seat(unit: Unit, site: Site) -> shapely.Geometry:
    """Round the socket, and the feet of the bracket that stands over it."""
    corners = np.concatenate([unit.stem.face_corners, unit.brace.face_corners])
    feet = site.on_board(corners, site.board.front)
    return hull(np.concatenate([feet, shapely.get_coordinates(unit.socket)]))


def _whole_shadow(site: Site) -> shapely.Geometry:
    """The board's edge is cut square and seen at a slant, so it must lie in the shadow from front to rear."""
    levels = np.linspace(site.board.front, site.board.rear, LEVELS)
    shadows = [shapely.polygons(site.on_board(site.surface.corners, level)) for level in levels]
    return shapely.intersection_all([filled(tiles) for tiles in shadows])


def filled(regions: list[shapely.Geometry]) -> shapely.Geometry:
    """The union of regions, without its holes."""
    joined = shapely.union_all(shapely.buffer(regions, HAIR, join_style="mitre"))
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(joined))))


def _skirt(shadow: shapely.Geometry, bottom: float) -> shapely.Geometry:
    """What lies between the shadow's lower edge and `bottom`."""
    left, low, right, high = shadow.bounds
    lowest = shadow.intersection(shapely.box(left, low, right, low + LOW_SHARE * (high - low)))
    overhang = (1 - LEAST_SKIRT) / 2 * (right - left)
    start = min(lowest.bounds[0], left + overhang)
    end = max(lowest.bounds[2], right - overhang)
    return largest(shapely.box(start, bottom, end, high).difference(_above(shadow)))


def screen(outline: shapely.Geometry, lowest_tile: float) -> shapely.Geometry:
    """Where a rib spoils nothing: behind the board, or below the picture, where the black skirt shows anyway."""
    left, bottom, right, top = outline.bounds
    beneath = shapely.box(left, bottom, right, top).difference(_above(outline))
    return shapely.union_all([outline, beneath.buffer(HAIR), shapely.box(-FAR, -FAR, FAR, lowest_tile)])


def _above(region: shapely.Geometry) -> shapely.Geometry:
    """A region, and all that is straight above it."""
    above = []
    for piece in shapely.get_parts(region):
        corners = shapely.get_coordinates(piece.exterior)
        for side in np.stack([corners[:-1], corners[1:]], axis=1):
            above.append(hull(np.concatenate([side, side + np.array([0, FAR])])).buffer(HAIR / 4, join_style="bevel"))
    return shapely.union_all(above)
