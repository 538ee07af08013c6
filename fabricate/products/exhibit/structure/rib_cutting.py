"""Cutting a rib: its notches, the splices in its length, and its tenons and T-bolts into the board."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.products.cures.faults import Fault

from ..parts.hardware import Bolt, Nut, stock_length
from ..parts.joints import NUT_DEPTH, TENON_ROOT, Tenon, mortise_for, splice_bolt, splice_plate, t_joint
from ..parts.part import TOUCH, Part, Y, centred_pose, largest
from ..parts.steps import Fastener, Step
from ..parts.stock import room_on, sheet_for
from .model import Footing
from .obstacles import Obstacles
from .outline import FAR
from .rib_places import RibPlace
from .rib_shape import NOTCH_PLAY, RibShape
from .site import Site

BOLT_SPACING = 50  # thicknesses of the sheet, at most, where there is room
LEAST_BOLT_SPACING = 150.0  # mm, however thin the sheet
TENON = 1.5  # thicknesses long
LEAST_TENON = 8.0  # mm
TENON_SHORT = 0.3  # mm short of the board's front, so that a thin sheet cannot leave it standing proud
SPOT_SPACING = 2.0  # mm between the heights that are tried for a joint
JOINT_SHIFT = 0.15  # of the longest piece: how far a joint may move, to be clear of the notches
COVER_PITCH = 3  # washers between the bolts of a cover
COVER_BOLTS = {"floor": 4, "table": 2, "wall": 2}  # in each piece; on the floor, a rib is bent nearly to its limit
COVER_SHARE = 0.8  # of the rib's depth that a cover reaches; the rest is left for the mount


@dataclass(eq=False)
class Rib:
    name: str
    place: RibPlace
    pieces: list[Part]  # from the bottom up
    covers: list[Part] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)  # that join its pieces, on a bench
    bolts: dict[Part, list[Fastener]] = field(default_factory=dict)  # through each piece of the board


class RibCutter(NamedTuple):
    site: Site
    footing: Footing
    shape: RibShape

    def rib(self, name: str, place: RibPlace, boards: list[Part], obstacles: Obstacles) -> Rib:
        """Cut a rib, and its holes in these pieces of the board. Raises a Fault."""
        thickness = self.site.sheet
        notch_depth = obstacles.reach + NOTCH_PLAY
        if place.notches and notch_depth + self.site.nominal > self.shape.depth_at(place.top):
            raise Fault(f"Rib {name} is too shallow to pass over the tails of the brackets")
        notches = shapely.union_all([shapely.box(-1, low, notch_depth, high) for low, high in place.notches])
        profile = self.shape.up_to(place.top).profile.difference(notches)
        plane = self.site.board
        pose = centred_pose(plane.point(place.across, 0, plane.rear), -plane.normal, Y, thickness)

        ends = self._piece_ends(place)
        rib = Rib(name, place, [])
        for number, (low, high) in enumerate(pairwise(ends), 1):
            outline = largest(profile.intersection(shapely.box(-1, low, FAR, high - TOUCH)))
            rib.pieces.append(
                Part(f"{name}.{number}" if len(ends) > 2 else name, "rib", outline, pose, self.site.stock)
            )
        for (lower, upper), height in zip(pairwise(rib.pieces), ends[1:]):
            self._splice(rib, lower, upper, height, notch_depth)
        for board in boards:
            rib.bolts[board] = self._fix(rib, board, obstacles)
        return rib

    def _piece_ends(self, place: RibPlace) -> list[float]:
        """The heights at which pieces that fit the sheet begin and end. A joint in a notch would have little lever."""
        short, long = room_on(self.site.options)
        width = self.shape.profile.bounds[2] + self.site.nominal
        if width > long:
            cure = {"exhibit.sheet": sheet_for((width, short), self.site.options)}
            raise Fault("The foot of a rib is larger than the sheet", cure)
        # A piece with a buttress may be nested at a slant, so its diagonal must fit.
        longest = max(math.sqrt(long**2 - width**2), long / 2) if width <= short else short
        count = math.ceil((place.top - self.footing.bottom) / longest)
        ends: list[float] = np.linspace(self.footing.bottom, place.top, count + 1).tolist()
        for joint in range(1, count):
            fitting = np.arange(ends[joint + 1] - longest, ends[joint - 1] + longest, SPOT_SPACING).tolist()
            near = [y for y in fitting if abs(y - ends[joint]) < JOINT_SHIFT * longest]
            clear = [
                y for y in near if not any(abs(y - np.clip(y, *notch)) < self.site.nominal for notch in place.notches)
            ]
            ends[joint] = _nearest(clear or [ends[joint]], ends[joint])
        return ends

    def _splice(self, rib: Rib, lower: Part, upper: Part, height: float, notch_depth: float) -> None:
        """Bolt a cover over the butt joint between two pieces, behind the notches and the T-bolts."""
        size = self.site.bolt
        near = max(notch_depth, (NUT_DEPTH + 2) * size.diameter)
        pitch = COVER_PITCH * size.washer
        count = COVER_BOLTS[self.site.options.mount]
        depth = self.shape.depth_at(min(height + count * pitch, rib.place.top))
        far = max(COVER_SHARE * depth, near + 1.5 * size.washer)
        if far > depth:
            whole = (rib.place.top - self.footing.bottom, min(room_on(self.site.options)))
            cure = {"exhibit.sheet": sheet_for(whole, self.site.options)}
            raise Fault(f"Rib {rib.name} is longer than the sheet, and too shallow to be spliced", cure)
        outline = shapely.box(near, height - count * pitch, far, height + count * pitch)
        cover = splice_plate(lower, f"{lower.name}C", outline, gap=TOUCH)
        cover.kind = "splice"
        rib.covers.append(cover)

        bolt = Bolt(size, stock_length(2 * cover.stock.nominal + size.nut_height + size.diameter / 2), Nut.PLAIN)
        holes = np.array([((near + far) / 2, height + pitches * pitch) for pitches in np.arange(0.5 - count, count)])
        below = [splice_bolt(bolt, cover, lower, hole) for hole in holes[:count]]
        above = [splice_bolt(bolt, cover, upper, hole) for hole in holes[count:]]

        inwards = -self.site.board.across
        if not rib.steps:
            rib.steps.append(Step(f"Lay {lower.name} on the bench, its engraving up.", rib.name, [lower], inwards))
        text = f"Bolt cover {cover.name} onto the engraved face of {lower.name}, at its upper end."
        rib.steps.append(Step(text, rib.name, [cover], inwards, below))
        text = f"Butt {upper.name} against {lower.name} under the cover, its engraving up, and bolt it."
        rib.steps.append(Step(text, rib.name, [upper], -Y, above))

    def _fix(self, rib: Rib, board: Part, obstacles: Obstacles) -> list[Fastener]:
        """Join a rib to one piece of the board: bolts as far apart as there is room for, and tenons near them."""
        thickness = self.site.nominal
        washer = self.site.bolt.washer
        question = ("bolts", rib.name, board.name)
        spots = self.site.choices.once(
            question, lambda: self._spots(rib, board, obstacles.front, washer / 2 + 1, washer)
        )
        if not spots:
            return []
        spacing = max(LEAST_BOLT_SPACING, BOLT_SPACING * thickness)
        bolted: list[float] = []
        for wanted in np.linspace(spots[0], spots[-1], math.ceil((spots[-1] - spots[0]) / spacing) + 1):
            y = _nearest(spots, wanted)
            if all(abs(y - other) > 3 * washer for other in bolted):
                bolted.append(y)

        fasteners = []
        for y in bolted:
            at = self.site.board.point(rib.place.across, y, self.site.board.rear)
            fasteners.append(t_joint(board, _piece_at(rib, y), at, -self.site.board.normal, self.site.bolt).cut())

        half = max(TENON * thickness, LEAST_TENON) / 2
        for wanted in dict.fromkeys([bolted[0], bolted[-1]]):
            spots = self._spots(rib, board, shapely.Polygon(), half, half)
            spots = [y for y in spots if all(abs(y - other) > half + washer for other in bolted)]
            if spots:
                self._tenon(rib, board, _nearest(spots, wanted), half)
        return fasteners

    def _spots(self, rib: Rib, board: Part, taken: shapely.Geometry, half: float, wood: float) -> list[float]:
        """Heights at which the board has room for a joint `half` as long, and the rib has `wood` above and below."""
        across = rib.place.across
        wall = max(self.site.nominal / 2, 2.0)
        heights = np.arange(self.footing.bottom + 2 * wood + wall, rib.place.top - wood, SPOT_SPACING)
        wide = max(self.site.nominal, self.site.bolt.hole) / 2 + wall
        joints = shapely.box(across - wide, heights - half - wall, across + wide, heights + half + wall)
        shapely.prepare([board.outline, taken])
        fits = shapely.contains(board.outline, joints)
        fits &= ~shapely.dwithin(taken, shapely.points(across, heights), half)

        edges = shapely.box(1, heights - wood, 2, heights + wood)
        on_rib = [shapely.contains(piece.outline, edges) for piece in rib.pieces]
        return list(heights[fits & np.any(on_rib, axis=0)].tolist())

    def _tenon(self, rib: Rib, board: Part, y: float, half: float) -> None:
        piece = _piece_at(rib, y)
        across = rib.place.across
        tongue = shapely.box(TENON_SHORT - board.thickness, y - half, TENON_ROOT, y + half)
        section = shapely.box(across - piece.thickness / 2, y - half, across + piece.thickness / 2, y + half)
        Tenon(piece, board, tongue, mortise_for(section, board.play)).cut()


def _nearest(spots: list[float], wanted: float) -> float:
    return min(spots, key=lambda y: abs(y - wanted))


def _piece_at(rib: Rib, y: float) -> Part:
    return next(piece for piece in rib.pieces if y <= piece.outline.bounds[3])
