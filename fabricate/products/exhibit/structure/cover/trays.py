"""The cover's lids, and the steps by which they go on.

Each bay between two ribs has a lid, bolted to stand-offs just behind the tails. The slats that are glued into the lids
make one wall round all the tails, which is left open only where no child can reach.
"""

import math
from itertools import pairwise

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats
from fabricate.products.cures.faults import Fault

from ...parts.hardware import StandOff
from ...parts.marking import engrave
from ...parts.part import TOUCH, Part, circle
from ...parts.steps import SITE, Fastener, Step
from ...parts.stock import room_on
from ..outline import FAR, filled, rounded
from ..rib_cutting import Rib
from ..seam_plates import ROUND_HOLE, Splicer
from ..site import Site
from .faults import cover_warnings
from .slats import Tray, add_slats
from .space import BESIDE_RIB, BESIDE_WALL, HAND, NARROWEST, Space
from .wall_line import wall_line

# In mm.
BETWEEN_LIDS = 0.2  # where one stands on another
BOLT_SPACING = 800.0  # at most, up a lid
NARROW_LID = 250.0  # a narrower one has a single column of bolts
LEAST_APART = 80.0  # between two bolts
SPOT_SPACING = 10.0  # between the places that are tried for a bolt
RIM = 3  # thicknesses of lid beyond a slat, where that does not show

LAY_LID = "Lay lid {} on the bench, its engraving up."
GLUE_SLAT = (
    "Stand slat {} in the slots beside its number, with its name facing away from the lid's middle, and lean it over "
    "as far as they let it. Glue holds only on bare wood, so sand off any paint or film where they meet. "
    "Glue its tenons, and run a bead of glue along its foot."
)
STAND_OFFS = "Screw a stand-off into the T-nut behind each round hole of {}."
FROM_BEHIND = "Set the lid between its ribs, with its slats towards the board, and bolt it to the stand-offs."
AT_THE_END = "Bring the lid up beside its rib, with its slats sliding past the tails, and bolt it to the stand-offs."


class Cover:
    """Its parts are shaped at once. Its bolts are placed by `fasten`, once the seam plates have their places."""

    def __init__(self, site: Site, outline: shapely.Polygon, ribs: list[Rib]) -> None:
        self.site = site
        self.board = site.board
        self.space = Space(site, outline, ribs)
        self.line = site.choices.once("wall", lambda: wall_line(self.space))
        self.trays: list[Tray] = []
        self._make_trays(site.choices.once("lids", self._backing))

    def _backing(self) -> shapely.Geometry:
        """All the lids in one piece. The eye sees their edge at a slant, so both faces must be hidden."""
        space = self.space
        rim = RIM * space.stock.nominal
        walled = space.cast(shapely.Polygon(self.line).buffer(0), space.front)
        wanted = filled([space.cast(space.outline, space.front), walled.buffer(rim, quad_segs=3)])
        hidden = [space.cast(space.hidden.buffer(-BESIDE_WALL), level) for level in (space.front, space.back)]
        whole = rounded(shapely.intersection_all([wanted, *hidden]), NARROWEST)
        whole = whole.union(walled)  # so that every slat has wood to stand on
        whole = whole.buffer(BESIDE_WALL).buffer(-BESIDE_WALL)  # where two outlines cross in a sharp notch
        bottom = max(walled.bounds[1] - rim, space.bottom)
        return whole.intersection(shapely.box(-FAR, bottom, FAR, FAR)).difference(space.rib_plates)

    def _make_trays(self, backing: shapely.Geometry) -> None:
        ribs = self.space.ribs
        half = self.site.nominal / 2 + BESIDE_RIB
        ends = [-FAR, *(rib.across for rib in ribs), FAR]
        sides = [-1, *[0] * (len(ribs) - 1), 1]
        for (left, right), side in zip(pairwise(ends), sides):
            bay = shapely.box(left + half, -FAR, right - half, FAR)
            if side and not self._needs_end(side):
                continue
            for cell in self._cells(backing.intersection(bay), bay):
                for outline in shapely.get_parts(backing.intersection(cell)):
                    if not outline.buffer(-NARROWEST).is_empty:
                        self._add_tray(outline, cell, side)

    def _needs_end(self, side: int) -> bool:
        """Whether a hand could get through the last rib, or between its top and the wall."""
        rib = self.space.last_rib(side)
        above = shapely.LineString([(rib.across, rib.top + HAND / 2), (rib.across, FAR)])
        open_above = rib.top < self.space.reach and above.intersects(shapely.LineString(self.line))
        return open_above or not self.space.ends_in_a_rib(side)

    def _cells(self, lid: shapely.Geometry, bay: shapely.Polygon) -> list[shapely.Polygon]:
        """A bay in storeys, each of whose lids fits the sheet."""
        if lid.is_empty:
            return []
        left, low, right, high = lid.bounds
        short, long = room_on(self.site.options)
        count = math.ceil((high - low) / (long if right - left <= short else short))
        heights = [self.space.bottom, *np.linspace(low, high, count + 1)[1:-1], FAR]
        return [shapely.box(bay.bounds[0], y, bay.bounds[2], top - BETWEEN_LIDS) for y, top in pairwise(heights)]

    def _add_tray(self, outline: shapely.Polygon, cell: shapely.Polygon, side: int) -> None:
        """A scrap of lid that lies outside the wall is left out."""
        space = self.space
        pose = self.board.pose
        pose[:3, 3] = space.back * self.board.normal
        tray = Tray(Part(f"CV{len(self.trays) + 1}", "cover", outline.simplify(TOUCH), pose, space.stock), side)
        add_slats(space, tray, self.line, cell, [slat for earlier in self.trays for slat in earlier.slats])
        if tray.slats or shapely.intersects(outline, space.tails).any():
            self.trays.append(tray)

    @property
    def tracks(self) -> shapely.Geometry:
        """What the slats pass over on the board's rear, as their trays go on."""
        return shapely.union_all([self.space.footprint(slat) for tray in self.trays for slat in tray.slats])

    def fasten(self, boards: list[Part], splicer: Splicer) -> None:
        """Give each lid its stand-offs, clear of all that the splicer knows of. A lid with room for none is dropped."""
        nut = splicer.nut
        hardware = StandOff(nut.size, self.space.gap, self.space.stock.nominal, self.site.nominal)
        taken = shapely.union(splicer.front, splicer.rear.buffer(nut.size.washer / 2 + 1, quad_segs=2))
        sound = {board: board.outline.buffer(-ROUND_HOLE * nut.flange, quad_segs=3) for board in boards}
        free = shapely.union_all(list(sound.values())).difference(taken)
        for tray in self.trays:
            lid = tray.lid
            spots = _bolt_spots(lid.outline, free.intersection(lid.outline.buffer(-nut.size.washer)))
            for spot in self.site.choices.keep(("stand-offs", lid.name), spots):
                board = min(boards, key=lambda board: sound[board].distance(shapely.Point(spot)))
                board.cut(circle(spot, nut.barrel))
                lid.cut(circle(spot, hardware.hole))
                at = self.board.point(spot[0], spot[1], self.space.back)
                tray.bolts.append(Fastener(hardware, at, self.board.normal, (lid, board)))
            # A slot that grazes the rim leaves a slit that no bit could enter.
            half = lid.stock.bit / 2 - TOUCH
            lid.add(lid.outline.buffer(half, join_style="mitre").buffer(-half, join_style="mitre"))
            for number, slot in enumerate(tray.slots, 1):
                engrave(lid, str(number), slot.buffer(3 * NARROWEST), direction=1)
            engrave(lid, lid.name, direction=1)
        self.trays = [tray for tray in self.trays if tray.bolts]

    @property
    def bolts(self) -> list[Fastener]:
        return [bolt for tray in self.trays for bolt in tray.bolts]

    def bench_steps(self) -> list[Step]:
        steps = []
        for tray in self.trays:
            name = tray.lid.name
            if tray.slats:
                steps.append(Step(LAY_LID.format(name), name, [tray.lid], -self.board.normal, series="lid"))
            for slat, direction in tray.slats.items():
                steps.append(Step(GLUE_SLAT.format(slat.name), name, [slat], direction, series="slat"))
        return steps

    def site_steps(self) -> list[Step]:
        """From left to right, since a slat may reach over a rib and under the next lid."""
        steps = []
        for tray in self.trays:
            text = f"{STAND_OFFS.format(tray.lid.name)} {AT_THE_END if tray.side else FROM_BEHIND}"
            series = "" if tray.side else "cover"
            parts = [tray.lid, *tray.slats]
            steps.append(Step(text, SITE, parts, self.space.way_on(tray.side), tray.bolts, series=series))
        return steps

    def warnings(self) -> list[str | Fault]:
        return cover_warnings(self.space, self.trays)


def _bolt_spots(lid: shapely.Polygon, free: shapely.Geometry) -> list[Floats]:
    """The free places that are nearest to an even grid over the lid."""
    left, low, right, high = lid.bounds
    grid = np.mgrid[left:right:SPOT_SPACING, low:high:SPOT_SPACING].reshape(2, -1).T
    spots = grid[shapely.contains_xy(free, *grid.T)]
    columns = (left, right) if right - left > NARROW_LID else ((left + right) / 2,)
    inset = (high - low) / 12  # so that the ends overhang a little, and the spans are shorter
    rows = np.linspace(low + inset, high - inset, 1 + math.ceil((high - low - 2 * inset) / BOLT_SPACING))
    chosen = []
    for wanted in ((x, y) for y in rows for x in columns):
        if len(spots):
            chosen.append(spots[np.linalg.norm(spots - wanted, axis=1).argmin()])
            spots = spots[np.linalg.norm(spots - chosen[-1], axis=1) > LEAST_APART]
    return chosen
