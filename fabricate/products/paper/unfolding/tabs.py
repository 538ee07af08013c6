"""Glue tabs: how many a seam has, and their shape.

A seam is closed by one tab behind its mate, by a tab on each side, or by tape. A tab is a trapezium, whose slants are
the angles at the two ends of its root.
"""

import math

from fabricate.geometry.arrays import Point

from ..model import PaperModel, Side
from .overlap import Footprint, angle_left
from .piece import Piece

STEEPEST = math.radians(60)
FLATTEST = math.radians(24)  # a flatter tab has no room for its number
LANDING_SLANT = math.radians(33)  # clears the next wall in a 36° corner
INSIDE_CORNER = math.radians(1)  # by which a tab stays inside the corner that it is glued into
NARROWEST_TOP = 1.0  # mm
NEARLY_FULL = 0.99  # of the depth


def tab_count(model: PaperModel, side: Side) -> int:
    """How many tabs the seam at this side has, if it is cut apart. A foot has one, and a free edge none."""
    mate = model.mate(side)
    if mate is None:
        return 1 if side in model.landings else 0
    if model.tabs == "one":
        return 1
    if model.tabs == "none":
        return 0
    # Two tabs make a rib, on which a plate could not lie flat.
    on_plate = max(side[0], mate[0]) >= model.first_plate
    return 1 if on_plate else 2


def starts_with_tab(model: PaperModel, side: Side) -> bool:
    """Whether this side has a tab when its face is a piece by itself."""
    count = tab_count(model, side)
    if count == 1:
        return model.stands_for_pair(side) or side in model.landings
    return count == 2


def numbered_sides(model: PaperModel, piece: Piece) -> list[Side]:
    """The piece's sides that seams are numbered by: a single tab's own side, and else one of the two."""
    sides = [side for side in piece.tabs if tab_count(model, side) == 1]
    if model.tabs != "one":
        for side in piece.cut_sides():
            if tab_count(model, side) != 1 and model.stands_for_pair(side):
                sides.append(side)
    return sides


def tab_fold(model: PaperModel, side: Side) -> float:
    """The fold at the root of a tab, in radians; positive for a mountain.

    A single tab turns as its mate does. Two tabs meet behind the seam, halfway between their faces, so each is a
    mountain even in a valley.
    """
    if tab_count(model, side) == 2:
        return (math.pi + model.folds[side]) / 2
    return model.folds[side]


def face_shown_on_tab(model: PaperModel, side: Side) -> int:
    """The face whose colour a tab carries, so that a seam that gapes shows no white.

    A single tab shows beside the tile that covers it. Any other shows only as the rounded edge of its own face.
    """
    covering = model.glued_to(side)
    if model.is_tile(covering) and tab_count(model, side) == 1:
        return covering
    return side[0]


def tab_slants(model: PaperModel, side: Side) -> tuple[float, float]:
    """The slant at each end: half the corner that it is glued into, so that two tabs there do not overlap.

    Tabs that are glued to each other stand between two faces, so both go by the sharper of the two corners.
    """
    mate = model.mate(side)
    if mate is None:
        return LANDING_SLANT, LANDING_SLANT
    at_end, at_start = _corners_at_ends(model, mate)  # the mate runs the other way
    if tab_count(model, side) == 2:
        own_start, own_end = _corners_at_ends(model, side)
        at_start = min(at_start, own_start)
        at_end = min(at_end, own_end)
    return _slant(at_start), _slant(at_end)


def _corners_at_ends(model: PaperModel, side: Side) -> tuple[float, float]:
    """The angles of a face where one of its sides starts and ends."""
    face, corner = side
    angles = model.angles[face]
    return angles[corner], angles[(corner + 1) % len(angles)]


def _slant(corner: float) -> float:
    wanted = max(corner / 2, FLATTEST)
    return min(wanted, STEEPEST, corner - INSIDE_CORNER)


def tab_outline(start: Point, end: Point, slants: tuple[float, float], depth: float) -> list[Point]:
    """The tab on a side of a counter-clockwise face; itself counter-clockwise. On a short side it is less deep."""
    length = abs(end - start)
    along = (end - start) / length
    # How far each slanted edge runs along the root for a unit of depth.
    start_run = 1 / math.tan(slants[0])
    end_run = 1 / math.tan(slants[1])
    depth = min(depth, (length - NARROWEST_TOP) / (start_run + end_run))
    top_start = start + along * depth * (start_run - 1j)
    top_end = end - along * depth * (end_run + 1j)
    return [start, top_start, top_end, end]


def full_tab(model: PaperModel, piece: Piece, side: Side, depth: float) -> Footprint:
    """The tab for a side that has nothing in its way."""
    slants = tab_slants(model, side)
    outline = tab_outline(*piece.side(side), slants, depth)
    return Footprint(outline, dict(zip(piece.joints(side), slants)))


def tab_that_fits(model: PaperModel, piece: Piece, side: Side, depth: float) -> Footprint | None:
    """A tab of full depth for this side, made flatter if a corner is tight; None if there is no room."""
    footprints = piece.footprints
    start_joint, end_joint = piece.joints(side)
    start_wanted, end_wanted = tab_slants(model, side)
    start_slant = min(start_wanted, angle_left(start_joint, footprints))
    end_slant = min(end_wanted, angle_left(end_joint, footprints))
    if start_slant < min(FLATTEST, start_wanted) or end_slant < min(FLATTEST, end_wanted):
        return None

    outline = tab_outline(*piece.side(side), (start_slant, end_slant), depth)
    if start_slant < start_wanted or end_slant < end_wanted:
        depth_reached = abs(outline[1] - outline[0]) * math.sin(start_slant)
        if depth_reached < NEARLY_FULL * depth:
            return None
    tab = Footprint(outline, {start_joint: start_slant, end_joint: end_slant})
    return None if tab.clashes(footprints) else tab
