"""Dividing a part of the post that is longer than the sheet, and splicing its pieces."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.products.cures.faults import Fault

from ..parts.hardware import Bolt, Head, Nut, bolt_for, stock_length
from ..parts.joints import TIP_ROOM, splice_bolt, splice_plate
from ..parts.part import Part
from ..parts.steps import Fastener, Step
from ..parts.stock import Room, fits

SPLICE_REACH = 2.5  # washer widths that a splice plate covers on either side of its seam
SEAM_SEARCH = 10.0  # mm between the places that are tried for a seam
LEAST_CHANGE = 0.01  # mm²; less than this is rounding, and no joint


class Member(NamedTuple):
    """A flat part as it is cut: whole, or in pieces that are spliced on a bench first."""

    pieces: list[Part]
    plates: list[Part]
    steps: list[Step]

    @property
    def parts(self) -> list[Part]:
        return [*self.pieces, *self.plates]


def spliced(part: Part, blank: shapely.Polygon, room: Room, head: Head) -> Member:
    """The part, divided across its own y into pieces that fit the sheet. Raises a Fault.

    `blank` is its outline before its joints were cut; seams keep clear of those. The plates lie on its upper face.
    """
    size = bolt_for(part.stock)
    reach = SPLICE_REACH * size.washer
    seams = _seams(part, blank, room, reach)
    if not seams:
        return Member([part], [], [])

    _, bottom, _, top = part.outline.bounds
    levels = [bottom, *seams, top]
    pieces = []
    for number, (low, high) in enumerate(pairwise(levels), 1):
        pieces.append(replace(part, name=f"{part.name}-{number}", outline=_band(part.outline, low, high), labels=[]))

    length = stock_length(2 * part.stock.nominal + size.nut_height + 2 * TIP_ROOM)
    bolt = Bolt(size, length, Nut.PLAIN, head)
    sink = ["Countersink the holes underneath, so that the heads lie flush."] if head is Head.COUNTERSUNK else []
    plates = []
    steps = [Step(f"Lay {pieces[0].name} on the bench, with its name upwards.", part.name, pieces[:1], -part.up)]
    for seam, before, after in zip(seams, pieces, pieces[1:]):
        plate = splice_plate(part, f"{before.name}S", _band(blank, seam - reach, seam + reach))
        text = " ".join([f"Bolt {plate.name} on the end of {before.name}.", *sink])
        steps.append(Step(text, part.name, [plate], -part.up, _bolt_row(before, plate, seam - reach / 2, bolt)))
        text = " ".join([f"Bolt {after.name} under {plate.name}.", *sink])
        steps.append(Step(text, part.name, [after], part.up, _bolt_row(after, plate, seam + reach / 2, bolt)))
        plates.append(plate)
    return Member(pieces, plates, steps)


def on_pieces(fastener: Fastener, members: dict[Part, Member]) -> Fastener:
    """The fastener, joining the pieces that it passes through in place of the parts that they were divided from."""
    joins = []
    for part in fastener.joins:
        pieces = members[part].pieces if part in members else [part]
        at = shapely.Point(part.own(fastener.at)[:2])
        distances = shapely.distance(at, [piece.outline for piece in pieces])
        joins.append(pieces[distances.argmin()])
    return replace(fastener, joins=tuple(joins))


def _seams(part: Part, blank: shapely.Polygon, room: Room, reach: float) -> list[float]:
    """The y of each seam. Each piece is made as long as it can be."""
    joints = blank.symmetric_difference(part.outline)
    _, low, _, top = part.outline.bounds
    seams = []
    while not fits(_band(part.outline, low, top), room):
        highest = min(low + room[1], top - 2 * reach)
        for seam in np.arange(highest, low + 2 * reach, -SEAM_SEARCH).tolist():
            is_clear = _band(joints, seam - 1.5 * reach, seam + 1.5 * reach).area < LEAST_CHANGE
            pieces = _band(part.outline, low, seam), _band(blank, seam - reach, seam + reach)
            is_whole = _band(part.outline, seam, top).geom_type == "Polygon"
            if is_clear and is_whole and all(piece.geom_type == "Polygon" and fits(piece, room) for piece in pieces):
                break
        else:
            raise Fault("it does not fit the sheet, even in pieces")
        seams.append(seam)
        low = seam
    return seams


def _band(region: shapely.Geometry, low: float, high: float) -> shapely.Geometry:
    """The part of a region between two values of y."""
    if region.is_empty:
        return region
    left, _, right, _ = region.bounds
    return region.intersection(shapely.box(left - 1, low, right + 1, high))


def _bolt_row(piece: Part, plate: Part, y: float, bolt: Bolt) -> list[Fastener]:
    """Two bolts up through a piece and its splice plate."""
    left, _, right, _ = _band(plate.outline, y - TIP_ROOM, y + TIP_ROOM).bounds
    holes = np.array([(left + share * (right - left), y) for share in (0.25, 0.75)])
    return [splice_bolt(bolt, piece, plate, hole) for hole in holes]
