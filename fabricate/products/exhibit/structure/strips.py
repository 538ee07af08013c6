"""Choosing the dividers: between modules that can be carried, and between pieces that a sheet can give."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, Ints
from fabricate.products.cures.faults import Fault

from ..parts.part import MM3_PER_LITRE, TOUCH, hull, largest, mass_of
from ..parts.stock import extent, fits, room_for, room_on, sheet_for
from .dividers import Dividers
from .outline import HAIR
from .rib_places import RibPlacer, foot_of, rib_count

HEAVIEST = 30.0  # kg, for two people to carry
SPARE = 1.5  # kg of that: one for what the mount adds, and a half for bolts
DOOR = (750.0, 1950.0)  # mm
SPACING = 0.4  # tile edges between the dividers that are tried
NECK = 0.12  # tile edges; half the width of the narrowest neck that holds a piece together
SCRAP = 0.05  # square tile edges; a crumb of board that may be left out
NARROWEST_FOOT = 7  # thicknesses of the sheet, for two ribs and a hand between them
SEAM_RADIUS = 0.04  # tile edges, so that a router can cut both sides of a seam without relief
IN_PIECES = 0.5  # the cost of a module whose board needs more than one sheet
OVER_LIMIT = 100  # the cost of a module that is too heavy or too large, where one more module costs 1
RIBS_IN_SIGHT = 400  # of one that cannot hide its ribs, which is worse than fitting a few panels on site
OVER_SHEET = 10_000  # and of one that no sheet can give
MOST_OVERSIZE = 4  # ever wider strips are tried until this many have been over a limit


class BoardStrip(NamedTuple):
    """A part of the board, and the faces whose sockets lie in it."""

    outline: shapely.Polygon
    faces: Ints


def opening_for(points: Floats) -> tuple[float, float]:
    """The width and height that a body with these corners needs, carried along the axis that best suits the door."""
    sections = [extent(hull(points[:, axes])) for axes in ([0, 1], [0, 2], [1, 2])]
    best = min(sections, key=lambda section: max(section.width / DOOR[0], section.length / DOOR[1]))
    return best.width, best.length


def passes_door(points: Floats) -> bool:
    width, height = opening_for(points)
    return width <= DOOR[0] and height <= DOOR[1]


class Division:
    """Divides the board. `tiles` are the corners of the tiles' shadows on it."""

    def __init__(self, tiles: Floats, placer: RibPlacer) -> None:
        site = placer.site
        self.tiles = tiles
        self.middles = tiles.mean(axis=1)
        self.footing = placer.footing
        self.rib = placer.shape.profile
        self.hiding = placer.hiding_span()
        self.sizes = site.sizes
        self.options = site.options
        self.room = room_on(site.options)
        self.masses = np.array([mass_of(unit.parts, site.options.density) for unit in site.units])
        self.panels = site.surface.corners @ site.axes.T - (0, 0, site.board.rear)

    def modules(self, outline: shapely.Polygon) -> list[BoardStrip]:
        """The fewest upright strips that keep within the limits, from the left, as alike in mass as they can be."""
        whole = BoardStrip(outline, np.arange(len(self.tiles)))
        if self._module_cost(whole) < OVER_LIMIT:
            return [whole]
        left, _, right, _ = outline.bounds
        regions = Dividers(self.tiles).spread(left, right, SPACING * self.sizes.edge)
        return self._cheapest(whole, regions, self._module_cost)

    def pieces(self, module: BoardStrip) -> list[BoardStrip]:
        """A module's board in pieces that fit the sheet, from the bottom up. Raises a Fault."""
        if fits(module.outline, self.room):
            return [module]
        _, low, _, high = module.outline.bounds
        lying = Dividers(self.tiles[module.faces][..., ::-1]).spread(low, high, SPACING * self.sizes.edge)
        regions = list(shapely.transform(lying, lambda xy: xy[:, ::-1]))
        pieces = self._cheapest(module, regions, self._piece_cost)
        too_large = [piece.outline for piece in pieces if not fits(piece.outline, self.room)]
        if too_large:
            cause = "The board cannot be divided between its tiles into pieces as small as the sheet"
            raise Fault(cause, {"exhibit.sheet": sheet_for(room_for(too_large, self.room), self.options)})
        return pieces

    def _cheapest(
        self, whole: BoardStrip, regions: list[shapely.Polygon], cost_of: Callable[[BoardStrip], float]
    ) -> list[BoardStrip]:
        """Dynamic programming, as in breaking text into lines: the best way to each divider, from an earlier one."""
        last = len(regions) - 1
        best = {0: (0.0, [0]), last: (cost_of(whole), [0, last])}
        for start in range(last):
            if start not in best:
                continue
            so_far, way = best[start]
            rest = whole.outline.difference(regions[start])
            oversize = 0
            previous = math.inf
            for end in range(start + 1, last + 1):
                strip = self._strip(whole, rest.intersection(regions[end]))
                cost = cost_of(strip) if strip else math.inf
                if so_far + cost < best.get(end, (math.inf,))[0]:
                    best[end] = so_far + cost, [*way, end]
                if OVER_LIMIT <= cost < math.inf and cost > previous:
                    oversize += 1
                previous = cost
                if oversize == MOST_OVERSIZE:
                    break
        return self._cut(whole, [regions[index] for index in best[last][1][1:-1]])

    def _strip(self, whole: BoardStrip, region: shapely.Geometry) -> BoardStrip | None:
        """The region as a strip, or None unless it is one sound piece."""
        edge = self.sizes.edge
        if region.area < SCRAP * edge**2:
            return None
        outline = largest(region)
        core = outline.buffer(-NECK * edge, join_style="bevel")
        if core.is_empty or max(region.area - outline.area, core.area - largest(core).area) > SCRAP * edge**2:
            return None
        return self._with_faces(whole, outline)

    def _with_faces(self, whole: BoardStrip, outline: shapely.Polygon) -> BoardStrip:
        inside = shapely.contains_xy(outline, *self.middles[whole.faces].T)
        return BoardStrip(outline, whole.faces[inside])

    def _cut(self, whole: BoardStrip, regions: list[shapely.Polygon]) -> list[BoardStrip]:
        """Cut along the edge of each region, with rounded corners and a little play."""
        radius = SEAM_RADIUS * self.sizes.edge
        play = self.sizes.structure.clearance / 2 + TOUCH
        rest = whole.outline
        outlines = []
        for region in regions:
            rounded = region.buffer(-radius).buffer(2 * radius, quad_segs=6).buffer(-radius, quad_segs=6)
            outlines.append(rest.intersection(rounded.buffer(-play, join_style="mitre")))
            rest = rest.difference(rounded.buffer(play, join_style="mitre"))
        return [self._with_faces(whole, largest(outline).simplify(HAIR)) for outline in [*outlines, rest]]

    def _piece_cost(self, piece: BoardStrip) -> float:
        fill = float(piece.outline.area) / math.prod(self.room)
        return 1 + fill**2 / 2 if fits(piece.outline, self.room) else OVER_SHEET * (1 + fill**2)

    def _module_cost(self, strip: BoardStrip) -> float:
        """One for the module, a little for its mass so that all come out alike, and much for breaking a limit."""
        foot_left, foot_right = foot_of(strip.outline, self.footing.bottom)
        is_whole = len(strip.faces) == len(self.tiles)
        too_narrow = foot_right - foot_left < max(NARROWEST_FOOT * self.sizes.structure.nominal, self.sizes.edge)
        if not len(strip.faces) or (too_narrow and not is_whole):
            return math.inf
        left, _, right, _ = strip.outline.bounds
        ribs = rib_count(foot_right - foot_left, self.sizes) * self.rib.area
        wood = (strip.outline.area + ribs) * self.sizes.structure.nominal * self.options.density / MM3_PER_LITRE
        load = (wood + self.masses[strip.faces].sum()) / (HEAVIEST - SPARE)

        cost = 1 + float(load) ** 2 / 2
        # On the floor, panels can be wedged in on site, so only the bare frame must be light and small enough.
        carried = wood / (HEAVIEST - SPARE) if self.options.mount == "floor" else load
        if carried > 1:
            cost += OVER_LIMIT * float(carried) ** 8  # so steep that two modules over the limit beat one far over it
        if not fits(strip.outline, self.room):
            cost += IN_PIECES
        if not passes_door(self._corners(strip, foot_left, foot_right)):
            cost += OVER_LIMIT
        hidden_width = min(foot_right, self.hiding[1]) - max(foot_left, self.hiding[0])
        if hidden_width < NARROWEST_FOOT * self.sizes.structure.nominal and not is_whole:
            cost += RIBS_IN_SIGHT
        if right - left > max(self.room):
            cost += OVER_SHEET * ((right - left) / max(self.room)) ** 2
        return float(cost)

    def _corners(self, strip: BoardStrip, foot_left: float, foot_right: float) -> Floats:
        """Points whose hull holds the module, as (across, y, distance before the board's rear)."""
        left, bottom, right, top = strip.outline.bounds
        slab = [
            (x, y, level) for x in (left, right) for y in (bottom, top) for level in (self.sizes.structure.nominal, 0)
        ]
        rib = shapely.get_coordinates(self.rib)
        ribs = [(x, min(y, top), -depth) for x in (foot_left, foot_right) for depth, y in rib]
        panels = [] if self.options.mount == "floor" else [self.panels[face] for face in strip.faces]
        return np.concatenate([slab, ribs, *panels])
