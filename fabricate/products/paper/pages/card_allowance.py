"""The allowance for thick card: where tabs are folded and edges are cut, so that the seams close.

The model's faces are the middle of the card. That layer keeps its length in a crease, while the outside stretches
and the inside is crushed, so the folds between faces stay where they are. What changes is at the seams, where two
layers meet. Each side there is set back into its face, by a distance that follows from a section across the seam.

The allowance takes paper away and adds none, so it is made after nesting.
"""

import math

import shapely

from fabricate.geometry.arrays import Point, around, as_points, as_xy

from ..model import PaperModel, Side
from ..unfolding.piece import Piece
from ..unfolding.tabs import tab_count, tab_fold, tab_outline

# Nearer than this to flat, a tab bends round its mate's edge by itself. The exact allowance grows without limit
# there, and again near a full turn back, where it is held at its value for this angle.
GENTLEST = math.radians(15)
TAB_PER_THICKNESS = 8  # the largest allowance, of 1 / sin 15° thicknesses, then leaves half of the tab
STRAIGHT = math.radians(170)  # at a wider corner, two sides that are set back would meet far away
WELD = 1e-3  # mm by which faces and tabs are grown, so that rounding leaves no crack between them

Edge = tuple[Point, Point]


def setback(model: PaperModel, piece: Piece, side: Side) -> float:
    """How far into its face a side's cut, or the fold of its tab, is moved. A fold that moves outwards is negative."""
    thickness = model.card_thickness
    if side in piece.folds or side not in model.folds:
        return 0.0
    fold = model.folds[side]
    if model.mate(side) is None:  # a foot's tab lies on top of its plate
        return _run(thickness, abs(fold))

    tabs = tab_count(model, side)
    if tabs == 2:  # each lies half a thickness short of the plane in which they meet
        return _run(thickness / 2, tab_fold(model, side))
    if tabs == 0:  # the two edges touch on the inside of the fold
        return thickness / 2 * math.tan(min(abs(fold), math.pi - 2 * GENTLEST) / 2)
    if side in piece.tabs:  # it lies a thickness behind its mate: short of a mountain, and past a valley
        return _run(thickness, fold)
    if fold < 0:  # in a valley, the mate's edge stands on the front of the tab's face
        return _run(thickness / 2 * (1 + abs(math.cos(fold))), -fold)
    return 0.0


def _run(gap: float, turn: float) -> float:
    """How much sooner a face must take this turn, to come out a `gap` further inside it."""
    if abs(turn) < GENTLEST:
        return 0.0
    return math.copysign(gap / max(abs(math.sin(turn)), math.sin(GENTLEST)), turn)


def face_edges(model: PaperModel, piece: Piece, face: int, outline: list[Point]) -> list[Edge]:
    """The sides of a face, which lies on this `outline`, once they are set back."""
    count = len(outline)
    depths = [max(setback(model, piece, (face, corner)), 0.0) for corner in range(count)]
    angles = model.angles[face]
    edges = []
    for corner, (start, end) in enumerate(around(outline)):
        following = (corner + 1) % count
        along = (end - start) / abs(end - start)
        depth = depths[corner]
        lost_at_start = _lost_at_corner(angles[corner], depth, depths[corner - 1])
        lost_at_end = _lost_at_corner(angles[following], depth, depths[following])
        edges.append((start + along * complex(lost_at_start, depth), end + along * complex(-lost_at_end, depth)))
    return edges


def _lost_at_corner(angle: float, depth: float, other_depth: float) -> float:
    """How much shorter a side becomes at a corner, when it and the other side there are set back so far."""
    if angle > STRAIGHT:
        return 0.0
    return (other_depth + depth * math.cos(angle)) / math.sin(angle)


def fold_as_cut(model: PaperModel, piece: Piece, side: Side) -> Edge:
    """The ends of a fold between two faces, which is shorter where the sides next to it are set back."""
    mate = model.mate(side)
    if not model.card_thickness or mate is None:
        return piece.side(side)
    start, end = _edge(model, piece, side)
    mates_start, mates_end = _edge(model, piece, mate)
    middle = (start + end) / 2

    def from_middle(point: Point) -> float:
        return abs(point - middle)

    return min(start, mates_end, key=from_middle), min(end, mates_start, key=from_middle)


def _edge(model: PaperModel, piece: Piece, side: Side) -> Edge:
    face, corner = side
    return face_edges(model, piece, face, piece.faces[face].points)[corner]


def tab_beyond_fold(model: PaperModel, piece: Piece, side: Side) -> list[Point]:
    """The part of a tab that is glued. Its first and last points are the ends of its fold."""
    nested = piece.tabs[side].points
    if not model.card_thickness:
        return nested
    start, top_start, top_end, end = nested
    length = abs(end - start)
    along = (end - start) / length
    depth = -((top_start - start) / along).imag
    shift = setback(model, piece, side)
    if shift <= 0:  # the fold crosses the tab
        share = -shift / depth
        return [start + (top_start - start) * share, top_start, top_end, end + (top_end - end) * share]

    # The tab moves in with its fold. It may grow shorter but not longer, so it stays on the paper that was nested.
    edge_start, edge_end = _edge(model, piece, side)
    first = max(((edge_start - start) / along).real, 0.0)
    last = min(((edge_end - start) / along).real, length)
    start_slant, end_slant = piece.tabs[side].joints.values()
    root = start + along * complex(first, shift), start + along * complex(last, shift)
    return tab_outline(*root, (start_slant, end_slant), depth)


def tab_as_cut(model: PaperModel, piece: Piece, side: Side) -> list[Point]:
    """All of a tab that stands out from its face."""
    if model.card_thickness and setback(model, piece, side) > 0:
        return tab_beyond_fold(model, piece, side)
    return piece.tabs[side].points


def outline_as_cut(model: PaperModel, piece: Piece) -> list[Point]:
    """The one closed cut round a piece."""
    if not model.card_thickness:
        return piece.outline()
    parts = [tab_as_cut(model, piece, side) for side in piece.tabs]
    for face, footprint in piece.faces.items():
        parts.append([point for edge in face_edges(model, piece, face, footprint.points) for point in edge])
    polygons = [shapely.Polygon(as_xy(part)).simplify(WELD) for part in parts]
    welded = shapely.union_all(shapely.buffer(polygons, WELD, join_style="mitre"))
    outline = shapely.get_exterior_ring(welded.simplify(2 * WELD))
    return as_points(shapely.get_coordinates(outline))[:-1]
