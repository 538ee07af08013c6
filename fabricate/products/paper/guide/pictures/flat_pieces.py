"""Pieces in small, the way up that they lie on their sheets, with the seams of one picture marked."""

import math
from collections.abc import Iterator, Sequence

import shapely

from fabricate.drawing.documents.tile_map import TileMap
from fabricate.drawing.page import INK, Box, Item, Shape, line
from fabricate.geometry.arrays import Point, as_points

from ...assembly.plan import Plan
from ...model import PaperModel, Side
from ...pages.layout import Layout
from ...unfolding.piece import Piece
from .styles import BUILT, NAME_SIZE, NEW, SEAM_LINE, TAB, number_seams

BORDER = 1.5  # mm that are left clear round each piece
NUMBER_SIZE = 2.2  # mm; smaller than on the folded piece, since a seam may be marked twice


def flat_pieces(plan: Plan, layout: Layout, is_new: dict[Piece, bool], seams: range, box: Box) -> list[Item]:
    """The pieces that are the keys of `is_new`, side by side and to one scale."""
    outlines = [layout.all_on_page(piece.outline()) for piece in is_new]
    grids = [_cells(box, len(outlines), columns) for columns in range(1, len(outlines) + 1)]
    cells = max([*grids, _in_one_row(box, outlines)], key=lambda cells: round(_scale(outlines, cells), 6))
    scale = _scale(outlines, cells)

    items: list[Item] = []
    marks: list[tuple[int, Point, Point]] = []
    names: list[tuple[str, Point]] = []
    for piece, outline, cell in zip(is_new, outlines, cells):
        own_scale, own_shift = cell.fit(outline)
        middle = (cell.centre - own_shift) / own_scale
        small = TileMap(scale, cell.centre - scale * middle)
        data = (("shows", plan.names[piece]),)
        small.shapes.append(Shape(list(map(small.on_page, outline)), TAB, role="flat-piece", data=data))
        for face in piece.faces.values():
            small.draw(layout.all_on_page(face.points), NEW if is_new[piece] else BUILT, "flat-face")
        items += small.items

        for seam in seams:
            for ends in _places_of_seam(plan.model, piece, plan.tab_of[seam]):
                start, end = map(small.on_page, layout.all_on_page(list(ends)))
                items.append(line(start, end, SEAM_LINE, "flat-join"))
                marks.append((seam, start, end))
        largest = piece.faces[max(piece.faces, key=lambda face: round(plan.model.areas[face]))].points
        names.append((plan.names[piece], small.on_page(layout.on_page(sum(largest) / len(largest)))))

    callouts = number_seams(marks, box, NUMBER_SIZE, "flat-seam")
    for name, at in names:
        callouts.add(name, at, NAME_SIZE, INK, "flat-name", solid=True)
    return items + callouts.items


def _cells(box: Box, count: int, columns: int) -> list[Box]:
    rows = math.ceil(count / columns)
    height = box.height / rows
    strips = [box.without_top(row * height).top_strip(height) for row in range(rows)]
    return [cell.inset(BORDER, BORDER) for strip in strips for cell in strip.columns(columns, gap=0)]


def _in_one_row(box: Box, outlines: Sequence[list[Point]]) -> list[Box]:
    """Cells whose widths go by their outlines', so that a small piece leaves its room to a large one."""
    widths = [max(point.real for point in outline) - min(point.real for point in outline) for outline in outlines]
    scale = (box.width - 2 * BORDER * len(widths)) / sum(widths)
    cells = []
    left = box.left + BORDER
    for width in widths:
        cells.append(box.inset(0, BORDER)._replace(left=left, width=scale * width))
        left += scale * width + 2 * BORDER
    return cells


def _scale(outlines: Sequence[list[Point]], cells: Sequence[Box]) -> float:
    """The greatest at which each outline fits its cell, up to life size."""
    return min(1.0, *(cell.fit(outline)[0] for outline, cell in zip(outlines, cells)))


def _places_of_seam(model: PaperModel, piece: Piece, tab: Side) -> Iterator[tuple[Point, Point]]:
    """The ends of each part of a seam that this piece has: the tab's root, the edge that it meets, or a glue mark."""
    for side in (tab, model.mate(tab)):
        if side and side[0] in piece.faces:
            yield piece.side(side)
    landing = model.landings.get(tab)
    if landing and landing.plate in piece.faces:
        foot = model.points[list(model.side_ends(tab))]
        start, end = as_points(shapely.get_coordinates(model.on_plate(landing.plate, foot)))
        origin, on_x_axis = piece.side((landing.plate, 0))
        turn = (on_x_axis - origin) / abs(on_x_axis - origin)
        yield origin + turn * start, origin + turn * end
