"""Fixing a panel to the head of its brace: tenons that locate it, and bolts or ties that hold it.

The slot for the stem parts the brace's head into two prongs. Each takes a tenon near the slot, and a bolt beyond that.
Where a prong is too narrow for a nut, a cable tie goes round it through two holes in the panel.
"""

from collections.abc import Callable
from functools import partial
from itertools import dropwhile, filterfalse
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, unit
from fabricate.products.cures.faults import Fault

from ..parts.choices import Choices
from ..parts.hardware import M3, M4, M6, M8, TIE_HOLE, WIDE_WASHER, BoltSize, Tie, bolt_for
from ..parts.joints import TJoint, t_joint, tenon
from ..parts.part import TOUCH, Part, circle
from ..parts.steps import Fastener
from ..parts.stock import NOISE, thinner
from .bracket import Bracket, BracketMaker

WIDE_M4, WIDE_M3 = (size._replace(washer=WIDE_WASHER * size.diameter) for size in (M4, M3))
BOLTS = (M8, M6, WIDE_M4, M4, WIDE_M3, M3)  # the first that there is room for is used
SHEET_FOR_M6 = 12.0  # mm; a thinner brace takes M4, which bears a hand and has room in far more prongs
NUT_DEPTH = 2.1  # diameters; less than in the structure's joints, since a prong is narrow and its load is small
M3_NUT_DEPTH = 2.19  # the weakest bolt takes all that a 16 mm one allows through a 6 mm panel
WALL = 0.35  # of the sheet's thickness: the least wood beside a hole
THINNEST_WALL = 1.5  # mm
BOLT_WALL = 0.55  # diameters are enough round a small bolt's slot, since its nut bears on the wood towards the panel
TENON = 0.09  # tile edges
SHORTEST_TENON = 2.0  # mm
KEYS = 5  # tenons come in this many lengths, so that most wrong panels, and any panel turned round, will not go on
KEY_STEP = 0.12  # of a tenon's length
SOUND_ROOT = 0.8  # of the brace just behind a tenon must be wood, and not a slot
PLACES = 16  # tried along a prong
FINER = 8  # times as closely is the first of them found, for a bolt; a narrow prong may have room only just there
HEAD_WIDTH, HEAD_HEIGHT = 1.9, 0.8  # diameters, of a button head (ISO 7380) on its washer
EXTRA_BOLTS = 2
TIE_SPARE = 20  # mm, for its lock and an end to pull


def nut_depth(bolt: BoltSize) -> float:
    """In diameters."""
    return M3_NUT_DEPTH if bolt.diameter == M3.diameter else NUT_DEPTH


class Place(NamedTuple):
    bolt: BoltSize | None  # None for a tie
    along: float


class BraceHead:
    """Places on it are given as (along, up): along the panel's back from the slot, and up into the panel."""

    def __init__(self, panel: Part, bracket: Bracket, maker: BracketMaker, choices: Choices) -> None:
        sizes = maker.sizes
        brace = bracket.brace
        self.panel = panel
        self.brace = brace
        self.maker = maker
        self.sizes = sizes
        self.choices = choices
        self.up = -panel.up
        ray, steep, square = brace.pose[:3, :3].T
        self.along = unit(steep - (steep @ self.up) * self.up)
        middle = brace.pose[:3, 3] + square * brace.thickness / 2
        self.origin = middle - ray * panel.thickness / (ray @ self.up)

        self.wall = max(THINNEST_WALL, WALL * sizes.bracket.nominal)
        self.eye_depth = self.wall + TIE_HOLE
        self.beside = brace.up * (brace.thickness + TIE_HOLE) / 2  # from the brace's middle to a tie's hole
        stretch = 1 / (self.along @ steep)
        half_slot = (bracket.stem.thickness + brace.stock.clearance) / 2
        self.inner = half_slot * stretch
        self.outer = bracket.brace_head * stretch
        # Where there is still wood for another cut.
        self.free_in_panel = panel.upper_face.buffer(-max(THINNEST_WALL, WALL * panel.stock.nominal))
        # The stem covers a band of both the brace's faces, where no nut or tie could be put in.
        left, _, right, _ = brace.outline.bounds
        self.blank_brace = brace.outline.difference(shapely.box(left, -half_slot, right, half_slot))

    def fix(self, key: int, will_hold: Callable[[list[Fastener]], bool]) -> list[Fastener]:
        """Cut the joints in both parts, and give the fasteners. If two will not hold, more bolts are added."""
        lengths = {
            1: TENON * self.sizes.edge * (1 + KEY_STEP * (key % KEYS)),
            -1: TENON * self.sizes.edge * (1 - 2 * KEY_STEP),
        }
        fasteners = self._fasteners()
        for turn in range(EXTRA_BOLTS):
            place = self.choices.once(
                (self.panel.name, "extra", turn), lambda: None if will_hold(fasteners) else self._room_for_extra()
            )
            if not place:
                break
            fasteners.append(self._cut(place))
        tenons = [self._tenon(side, length) for side, length in lengths.items()]
        if not any(tenons) and len(fasteners) < 2:
            cause = f"{self.panel.name} is too small to be located on its bracket, since the sheet is too thick"
            raise Fault(cause, {"exhibit.thickness": thinner(self.panel.stock)})
        return fasteners

    def _fasteners(self) -> list[Fastener]:
        """One in each prong, as far out as it goes. If only one prong has room, it takes both, from the slot outwards.

        A lone fastener at the end of the brace would have next to no lever against a hand on the panel's tip.
        """
        # A tie will do on a thin sheet. On one that is thick enough for a firm hand, it is the last resort.
        is_thin = bolt_for(self.sizes.bracket) == M3
        places = self._outermost(self._room_for_either if is_thin else self._room_for_bolt)
        places = places or self._outermost(self._room_for_tie)
        if len(places) != 1:
            return [self._cut(place) for place in places]

        outwards = self._along_prong(1 if places[0].along > 0 else -1)[::-1]
        fasteners = []
        for turn in ("first", "second"):
            if place := self.choices.once((self.panel.name, turn), lambda: self._room_for_either(outwards)):
                fasteners.append(self._cut(place))
        return fasteners

    def _room_for_extra(self) -> Place | None:
        """Near the slot, where it has a lever whichever way the panel tips."""
        places = [place for prong in (1, -1) if (place := self._room_for_bolt(self._along_prong(prong)[::-1]))]
        return min(places, key=lambda place: abs(place.along), default=None)

    def _outermost(self, search: Callable[[Floats], Place | None]) -> list[Place]:
        """A place in each prong that has one."""
        question = self.panel.name, search.__name__
        places = self.choices.once(question, lambda: [search(self._along_prong(prong)) for prong in (1, -1)])
        return [place for place in places if place]

    def _at(self, along: float, up: float = 0.0) -> Floats:
        return np.asarray(self.origin + along * self.along + up * self.up)

    def _along_prong(self, prong: int) -> Floats:
        """The outermost first."""
        return prong * np.linspace(self.outer, self.inner, PLACES * FINER)

    def _take(self, hole: shapely.Geometry) -> None:
        self.free_in_panel = self.free_in_panel.difference(hole.buffer(self.wall))

    def _cut(self, place: Place) -> Fastener:
        return self._bolt(place.bolt, place.along) if place.bolt else self._tie(place.along)

    def _room_for_either(self, alongs: Floats) -> Place | None:
        return self._room_for_bolt(alongs) or self._room_for_tie(alongs)

    def _bolt(self, bolt: BoltSize, along: float) -> Fastener:
        joint, washer = self._joint(bolt, along)
        self._take(washer.buffer(-self.wall / 2))
        self.blank_brace = self.blank_brace.difference(joint.slot)
        return joint.cut()

    def _room_for_bolt(self, alongs: Floats) -> Place | None:
        """The largest that fits, in the first place that it does."""
        below_panel = self._below(TOUCH * 2)
        centres = shapely.points(self.panel.own(self.origin + np.outer(alongs, self.along))[:, :2])
        is_free = shapely.contains(self.free_in_panel, centres)
        to_wall = is_free * shapely.distance(self.free_in_panel.boundary, centres)
        to_edge = shapely.distance(self.panel.outline.boundary, centres)
        for bolt in self._bolt_sizes():
            wall = min(self.wall, BOLT_WALL * bolt.diameter)
            on_panel = alongs[(to_wall >= bolt.hole / 2) & (to_edge >= bolt.washer / 2)]
            clear = list(dropwhile(partial(self._head_sticks_out, bolt), on_panel))
            for along in filterfalse(partial(self._head_sticks_out, bolt), clear[::FINER]):
                joint, _ = self._joint(bolt, along)
                slot = shapely.remove_repeated_points(joint.slot, NOISE)  # a side of no length has no mitre
                walled = slot.buffer(wall, join_style="mitre").intersection(below_panel)
                if self.blank_brace.contains(walled):
                    return Place(bolt, float(along))
        return None

    def _head_sticks_out(self, bolt: BoltSize, along: float) -> bool:
        """On a steep panel it leans over the joint, where a neighbour would strike it on the way in."""
        ends = np.array([self._at(along, self.panel.thickness + up) for up in (0, HEAD_HEIGHT * bolt.diameter)])
        return not self.maker.clears_neighbours(ends, self.up, HEAD_WIDTH * bolt.diameter / 2)

    def _bolt_sizes(self) -> list[BoltSize]:
        """Those that suit the sheet, and whose slots the bit can cut."""
        bit = self.brace.stock.bit
        largest = bolt_for(self.sizes.bracket)
        if largest == M6 and self.sizes.bracket.nominal < SHEET_FOR_M6 and bit <= M4.hole:
            largest = M4
        sizes = BOLTS if largest == M3 else BOLTS[:-1]  # under a firm hand, M3's plain washer would sink into the panel
        return [size for size in sizes if min(bit, largest.hole) <= size.hole <= largest.hole]

    def _joint(self, bolt: BoltSize, along: float) -> tuple[TJoint, shapely.Polygon]:
        """With what its washer covers of the panel."""
        joint = t_joint(self.panel, self.brace, self._at(along), -self.up, bolt, depth=nut_depth(bolt))
        return joint, circle(self.panel.own(self._at(along)), bolt.washer)

    def _below(self, depth: float) -> shapely.Polygon:
        """All of the brace's plane that is at least this far behind the panel, in the brace's axes."""
        far = 100 * self.sizes.edge
        return self.brace.trace([self._at(along, up) for along in (-far, far) for up in (-depth, -far)])

    def _room_for_tie(self, alongs: Floats) -> Place | None:
        for along in alongs[::FINER]:
            eye, holes = self._tie_holes(along)
            if self.blank_brace.contains(eye.buffer(self.wall)) and self.free_in_panel.contains(holes):
                return Place(None, float(along))
        return None

    def _tie_holes(self, along: float) -> tuple[shapely.Polygon, shapely.Geometry]:
        """The eye in the brace, and the pair in the panel."""
        eye = circle(self.brace.own(self._at(along, -self.eye_depth)), TIE_HOLE)
        holes = [circle(self.panel.own(self._at(along) + way * self.beside), TIE_HOLE) for way in (1, -1)]
        return eye, shapely.union_all(holes)

    def _tie(self, along: float) -> Fastener:
        eye, holes = self._tie_holes(along)
        self.brace.cut(eye)
        self.panel.cut(holes)
        self._take(holes)
        self.blank_brace = self.blank_brace.difference(eye)
        loop = 2 * (self.panel.stock.nominal + self.eye_depth + self.brace.stock.nominal + TIE_HOLE) + TIE_SPARE
        entry = self._at(along, self.panel.thickness) + self.beside
        return Fastener(Tie(self.panel.thickness, loop), entry, -self.up, (self.panel, self.brace))

    def _tenon(self, side: int, length: float) -> bool:
        """Add the longest tenon, up to this length, for which the prong and the panel have room."""
        # A tenon is square to the panel, so on one side it leans over the slot, down which the stem must slide.
        steep = self.brace.pose[:3, 1]
        lean = -side * self.panel.thickness * (self.up @ steep) / (self.along @ steep)
        inner = self.inner + max(0, lean)
        play = self.panel.stock.clearance / 2 + TOUCH / 2
        while length >= SHORTEST_TENON:
            for start in np.linspace(inner, self.outer - length, PLACES) if length < self.outer - inner else ():
                ends = side * np.array([start + TOUCH, start + length])
                joint = tenon(self.brace, self.panel, [self._at(end) for end in ends], self.up, play, root=2 * TOUCH)
                root = self.brace.trace([self._at(end, up) for end in ends for up in (-self.wall / 2, -2 * TOUCH)])
                is_rooted = root.intersection(self.brace.outline).area > SOUND_ROOT * root.area
                if is_rooted and self.free_in_panel.contains(joint.mortise):
                    joint.cut()
                    self.brace.cut()  # takes nothing away, but settles the corner at which the outline starts
                    return True
            length *= 0.75
        return False
