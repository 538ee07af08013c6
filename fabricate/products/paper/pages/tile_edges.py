"""How wide each edge of a tile is printed, so that all look equally wide from the viewpoint.

A tile that slants away narrows the ink on it, to as little as a third. And the line between two tiles lies half on
each, while at the rim one tile must carry it all: the other half is cut away, or lies on a wall that is seen edge on.
"""

import math

import numpy as np

from fabricate.drawing.page import INK, Shape, Style, line
from fabricate.geometry.arrays import Floats, Point

from ..model import PaperModel, Side
from ..unfolding.piece import Piece
from .card_allowance import face_edges, setback
from .layout import Layout
from .lines import LINE_WIDTH

WIDEST = 1.4  # mm; an edge that would need more, on a tile that is seen almost edge on, looks thinner
WIDTH_STEP = 0.02  # mm; finer than a printer's dot


def edge_widths(model: PaperModel) -> dict[Side, float]:
    """For each side of a tile, the width of a line that is centred on it. A wall's side has that of its tile."""
    surface = model.surface
    in_picture = surface.seen(surface.corners)
    seen = _heights(np.pad(in_picture, ((0, 0), (0, 0), (0, 1))))
    shown = (seen / _heights(surface.corners)).ravel()  # of a millimetre across each side
    twins = surface.twins.ravel()
    shown_beyond = np.where(twins < 0, 0.0, shown[twins])
    exact = np.minimum(2 * LINE_WIDTH / (shown + shown_beyond), WIDEST)
    rounded = np.round(np.round(exact / WIDTH_STEP) * WIDTH_STEP, 2).reshape(model.tiles, -1)

    widths = {}
    for tile, row in enumerate(rounded.tolist()):
        for corner, width in enumerate(row):
            widths[tile, corner] = width
            if mate := model.mates[tile][corner]:
                widths[mate] = width
    return widths


def _heights(corners: Floats) -> Floats:
    """For each side of each tile, how far the tile's middle lies from it."""
    along = np.roll(corners, -1, axis=1) - corners
    to_middle = corners.mean(axis=1, keepdims=True) - corners
    return np.asarray(np.linalg.norm(np.cross(along, to_middle), axis=-1) / np.linalg.norm(along, axis=-1))


def inner_halves(model: PaperModel, piece: Piece, widths: dict[Side, float], layout: Layout) -> list[Shape]:
    """The half of an edge's line that lies on a tile, wherever no fold's line gives it.

    That is inside a cut, which so stays at the outer side of the ink; and where thick card moves a tab's fold out.
    """
    halves = []
    for tile in filter(model.is_tile, piece.faces):
        for corner in range(len(model.faces[tile])):
            side = tile, corner
            if _lacks_its_half(model, piece, side):
                start, end = _inside(model, piece, side, widths[side] / 4)
                halves.append(line(layout.on_page(start), layout.on_page(end), Style(INK, widths[side] / 2), "edge"))
    return halves


def _lacks_its_half(model: PaperModel, piece: Piece, side: Side) -> bool:
    if side in piece.tabs:
        return bool(model.card_thickness) and setback(model, piece, side) < 0
    return side not in piece.folds


def _inside(model: PaperModel, piece: Piece, side: Side, depth: float) -> tuple[Point, Point]:
    """A side as it is cut, moved so far into its face, and shortened at a sharp corner to stay there."""
    face, corner = side
    if model.card_thickness:
        start, end = face_edges(model, piece, face, piece.faces[face].points)[corner]
    else:
        start, end = piece.side(side)
    angles = model.angles[face]
    at_start, at_end = angles[corner], angles[(corner + 1) % len(angles)]
    step = depth * (end - start) / abs(end - start)
    return start + step * complex(_cotangent(at_start), 1), end + step * complex(-_cotangent(at_end), 1)


def _cotangent(angle: float) -> float:
    """Or nothing, at a blunt corner."""
    return max(1 / math.tan(angle), 0.0)
