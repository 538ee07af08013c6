"""The plinth's bays: lengths of a narrow trough for the ballast, each with a long foot at either end.

The trough's two walls stand right under the bolts of the ribs, and are tenoned into the feet, so a push goes from a rib
to the floor through sheets that stand on edge. The lid carries nothing: it shuts the ballast in, and the ribs' bolts
clamp it. A low kerb joins the front toes, where a cane meets it.
"""

import itertools
import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fabricate.geometry.arrays import Floats

from ..parts.joints import NUT_DEPTH, SLOT_NUT, fasten
from ..parts.marking import engrave
from ..parts.part import TOUCH, Part
from ..parts.steps import Fastener, Step
from ..parts.stock import room_on
from ..structure.site import ACROSS, OUT, UP, Cuboid, Site, moved
from .joinery import cut_tenon, divide, heaviest_area, joining_bolt, lip, rise, sunk_bolt
from .windows import JAMB, WINDOW_WIDTH

LONGEST = 1900.0  # mm; such a bay passes a door on its end
TENONS = (0.25, 0.75)  # the middles of a wall's two, as shares of its height; a bolt lies between them
TENON = 0.16  # of that height
BOTTOM_TENON = 50.0  # mm long, at most
BOTTOM_PITCH = 500.0  # mm between those, at most
TOE = 1 / 3  # of a foot's height, at its tips; it then tapers no faster than its moment
LEAST_TOE = 2.0  # washers high
SHORTEST_TOE = 5.0  # washers beyond the lid, for the bolts between bays and the kerb's mortise
CLEAR_OF_ANCHORS = 55.0  # mm between the ballast and either end of a bay
CLEAR_OF_NUTS = 6.0  # mm between the ballast and the walls or the lid


class Layout(NamedTuple):
    """Blocks that share their ends across the board, and their floor."""

    trough: Cuboid  # round its walls, and up to their top
    lid: Cuboid
    feet: Cuboid  # from toe to toe, and as high as the walls


@dataclass(eq=False)
class Bay:
    name: str
    inside: Cuboid
    bottom: Part
    walls: dict[int, Part]  # by their side: -1 at the back, and 1 at the front
    feet: dict[int, Part]  # -1 on the left, and 1 on the right
    kerb: Part
    lid: Part
    bench_steps: list[Step] = field(default_factory=list)
    lid_bolts: list[Fastener] = field(default_factory=list)
    joining_bolts: list[Fastener] = field(default_factory=list)  # to the bay on its left

    @property
    def frame(self) -> list[Part]:
        """All but the lid."""
        return [self.bottom, *self.walls.values(), *self.feet.values(), self.kerb]

    @property
    def parts(self) -> list[Part]:
        return [*self.frame, self.lid]

    @property
    def space(self) -> Cuboid:
        """Where ballast may lie."""
        space = self.inside.inset(ACROSS, min(CLEAR_OF_ANCHORS, self.inside.size[ACROSS] / 3))
        space = space.inset(OUT, min(CLEAR_OF_NUTS, self.inside.size[OUT] / 3))
        return space.between(UP, space.low[UP] + TOUCH, space.high[UP] - CLEAR_OF_NUTS)

    def lies_under(self, point: Floats) -> bool:
        return bool(self.inside.low[ACROSS] <= point[ACROSS] <= self.inside.high[ACROSS])

    def label(self) -> None:
        """Engrave every part, once all of its holes are cut."""
        for part in self.parts:
            engrave(part, part.name, direction=1)


def clear_of_feet(site: Site) -> float:
    """From a bay's end to the nearest bolt of a rib, so that its window misses the slot in the wall's end."""
    slot = (NUT_DEPTH + 2) * site.bolt.diameter
    return lip(site) + site.nominal + slot + (JAMB + WINDOW_WIDTH / 2) * site.bolt.diameter


def make_bays(site: Site, layout: Layout, bolts: list[Floats], span: float) -> list[Bay]:
    """From the left, each within this `span`, with no foot near any of the ribs' `bolts`. Raises a Fault."""
    _, height, depth = layout.trough.size
    both_feet = 2 * layout.feet.size[OUT] * height
    liftable = (heaviest_area(site) - both_feet) / (depth + (2 + TOE) * height)
    longest = min(LONGEST, span, max(room_on(site.options)), max(liftable, 1))
    bays: list[Bay] = []
    for length in divide(site, layout.trough, ACROSS, longest, bolts, clear_of_feet(site)):
        ends = length.low[ACROSS] + TOUCH / 2, length.high[ACROSS] - TOUCH / 2
        own = Layout(*(block.between(ACROSS, *ends) for block in layout))
        bays.append(_make_bay(site, f"PL{len(bays) + 1}", own))
    for before, bay in itertools.pairwise(bays):
        bay.joining_bolts = _join(site, layout, bay, before)
    return bays


def _make_bay(site: Site, name: str, layout: Layout) -> Bay:
    sheet = site.sheet
    between_feet = layout.trough.inset(ACROSS, lip(site) + sheet + TOUCH)
    underside = site.floor + rise(site)
    inside = between_feet.inset(OUT, sheet + TOUCH).between(UP, underside + sheet, between_feet.high[UP])
    slab = inside.between(UP, underside, underside + sheet)
    kerb_front = layout.feet.high[OUT] - rise(site)
    kerb = between_feet.between(OUT, kerb_front - sheet, kerb_front).between(UP, site.floor, _toe_top(site, layout))

    walls = {}
    for side, letter in ((-1, "B"), (1, "F")):
        outer = between_feet.end(OUT, side)
        block = between_feet.between(OUT, outer, outer - side * sheet)
        walls[side] = site.plate(f"{name}-{letter}", "plinth", block, OUT, -side)
    bay = Bay(
        name,
        inside,
        bottom=site.plate(f"{name}-U", "plinth", slab, UP, 1),
        walls=walls,
        feet={side: _foot(site, f"{name}-{letter}", layout, side) for side, letter in ((-1, "L"), (1, "R"))},
        kerb=site.plate(f"{name}-K", "plinth", kerb, OUT, -1),
        lid=site.plate(f"{name}-D", "plinth", layout.lid, UP, -1),
    )
    _tenon_bottom(site, bay, slab)
    bay.bench_steps = _bench_steps(site, bay, {side: _join_foot(site, bay, side) for side in bay.feet})
    for foot in bay.feet.values():
        top_edge = moved(moved(inside.middle, ACROSS, site.bounds([foot]).middle[ACROSS]), UP, layout.lid.low[UP])
        bay.lid_bolts.append(sunk_bolt(site, bay.lid, foot, top_edge, -site.axes[UP]))
    for part in bay.frame:
        part.module = name
    return bay


def _toe_top(site: Site, layout: Layout) -> float:
    return site.floor + max(TOE * float(layout.feet.size[UP]), LEAST_TOE * site.bolt.washer)


def _foot(site: Site, name: str, layout: Layout, side: int) -> Part:
    """Full height under the lid, and sloping from there to its toes, so that it offers no step."""
    outer = layout.feet.end(ACROSS, side) - side * lip(site)
    block = layout.feet.between(ACROSS, outer, outer - side * site.sheet)
    foot = site.plate(name, "plinth", block, ACROSS, -side)
    toes = block.between(UP, site.floor, _toe_top(site, layout))
    middle = block.between(OUT, layout.lid.low[OUT], layout.lid.high[OUT])
    foot.outline = site.trace(foot, toes).union(site.trace(foot, middle)).convex_hull
    return foot


def _tenon_bottom(site: Site, bay: Bay, slab: Cuboid) -> None:
    """Into both walls. The first and the last tenons are near the anchors."""
    run = slab.inset(ACROSS, min(clear_of_feet(site), slab.size[ACROSS] / 3))
    count = 1 + math.ceil(run.size[ACROSS] / BOTTOM_PITCH)
    half = min(BOTTOM_TENON, run.size[ACROSS] / count) / 2
    middles = np.linspace(run.low[ACROSS], run.high[ACROSS], count)
    for (side, wall), middle in itertools.product(bay.walls.items(), middles):
        tongue = slab.between(ACROSS, middle - half, middle + half)
        cut_tenon(site, bay.bottom, wall, _reaching(site, tongue, OUT, side))


def _join_foot(site: Site, bay: Bay, side: int) -> list[Fastener]:
    """Cut the tenons of the walls and the kerb into one foot, and a bolt into each wall."""
    foot = bay.feet[side]
    face = bay.inside.end(ACROSS, side) + side * TOUCH

    def tenon(part: Part, middle: float, share: float) -> None:
        """Both are shares of the part's height."""
        block = site.bounds([part]).between(ACROSS, bay.inside.low[ACROSS], bay.inside.high[ACROSS])
        low, high = site.floor + block.size[UP] * np.array([middle - share / 2, middle + share / 2])
        cut_tenon(site, part, foot, _reaching(site, block.between(UP, low, high), ACROSS, side))

    tenon(bay.kerb, 1 / 2, 1 / 3)
    bolts = []
    for wall in bay.walls.values():
        for middle in TENONS:
            tenon(wall, middle, TENON)
        at = moved(site.bounds([wall]).middle, ACROSS, face)
        bolts.append(sunk_bolt(site, foot, wall, at, -side * site.axes[ACROSS]))
    return bolts


def _reaching(site: Site, block: Cuboid, axis: int, side: int) -> Cuboid:
    """A tongue from within one end of a block, right through the sheet that stands against it."""
    end = block.end(axis, side)
    return block.between(axis, end - side * site.sheet, end + side * (TOUCH + site.sheet))


def _bench_steps(site: Site, bay: Bay, corner_bolts: dict[int, list[Fastener]]) -> list[Step]:
    name, bottom = bay.name, bay.bottom
    left, right = bay.feet[-1], bay.feet[1]
    text = (
        f"Countersink the hole at each end of {bay.lid.name}, and the hole between each pair of mortises in "
        f"{left.name} and {right.name}, on the face that is not engraved. "
        f"Tape a {SLOT_NUT} into every cross-shaped slot. Lay {bottom.name} on blocks, its engraving up."
    )
    steps = [Step(text, name, [bottom], -site.axes[UP])]
    for side, wall in bay.walls.items():
        text = f"Push {wall.name} onto the tenons of {bottom.name}, its engraving inwards, with its mortises low."
        steps.append(Step(text, name, [wall], -side * site.axes[OUT]))
    rightwards = site.axes[ACROSS]
    text = f"Push {left.name} onto the tenons of both walls, its engraving inwards, and bolt it."
    steps.append(Step(text, name, [left], rightwards, corner_bolts[-1]))
    steps.append(Step(f"Slip the kerb {bay.kerb.name} into the toe of {left.name}.", name, [bay.kerb], -rightwards))
    text = f"Push {right.name} onto the walls and the kerb, its engraving inwards, and bolt it."
    steps.append(Step(text, name, [right], -rightwards, corner_bolts[1]))
    return steps


def _join(site: Site, layout: Layout, bay: Bay, before: Bay) -> list[Fastener]:
    """Two bolts through the feet that meet: one before the lid, and one behind it."""
    places = layout.lid.inset(OUT, -site.bolt.washer)
    height = (site.floor + _toe_top(site, layout)) / 2
    points = [np.array([bay.inside.low[ACROSS] - TOUCH, height, places.end(OUT, side)]) for side in (-1, 1)]
    feet = bay.feet[-1], before.feet[1]
    return [fasten(joining_bolt(site), point @ site.axes, -site.axes[ACROSS], *feet) for point in points]
