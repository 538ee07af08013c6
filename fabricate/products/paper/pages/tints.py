"""The coloured ground of a piece: its faces, its tabs, and the bleed past its cuts."""

from collections.abc import Sequence

from fabricate.drawing.page import Item, Shape, Style, line
from fabricate.geometry.arrays import around

from ..model import PaperModel
from ..unfolding.piece import Piece
from ..unfolding.tabs import face_shown_on_tab
from .card_allowance import tab_as_cut
from .layout import BLEED, TAB_TINT, Layout

Tints = Sequence[str | None]  # for each face of the model; None leaves it blank


def ground(model: PaperModel, piece: Piece, tints: Tints, layout: Layout) -> list[Item]:
    """The filled shapes of a piece, the lowest first. The hidden side needs no bleed, and its tabs are grey."""
    bleed = [] if layout.back else _bleed(piece, tints, layout)
    return bleed + _faces(piece, tints, layout) + _tabs(model, piece, tints, layout)


def _bleed(piece: Piece, tints: Tints, layout: Layout) -> list[Item]:
    """A band along each cut edge of a tile, so that a cut that strays leaves no white."""
    items: list[Item] = []
    for face, footprint in piece.faces.items():
        if tints[face] is None:
            continue
        style = Style(tints[face], 2 * BLEED)
        for corner, (start, end) in enumerate(around(layout.all_on_page(footprint.points))):
            side = face, corner
            if side not in piece.folds and side not in piece.tabs:
                items.append(line(start, end, style, "bleed"))
    return items


def _faces(piece: Piece, tints: Tints, layout: Layout) -> list[Item]:
    items: list[Item] = []
    for face, footprint in piece.faces.items():
        points = layout.all_on_page(footprint.points)
        items.append(Shape(points, Style(None, fill=tints[face]), role="face", data=(("face", face),)))
    return items


def _tabs(model: PaperModel, piece: Piece, tints: Tints, layout: Layout) -> list[Item]:
    items: list[Item] = []
    for side in piece.tabs:
        face, corner = side
        tint = TAB_TINT if layout.grey_tabs else tints[face_shown_on_tab(model, side)]
        points = layout.all_on_page(tab_as_cut(model, piece, side))
        data = ("face", face), ("side", corner), ("mate", model.glued_to(side))
        items.append(Shape(points, Style(None, fill=tint), role="tab", data=data))
    return items


def face_tints(model: PaperModel, layout: Layout) -> Tints:
    """The tint that each face is printed in."""
    return model.colours if layout.tint else [None] * len(model.faces)
