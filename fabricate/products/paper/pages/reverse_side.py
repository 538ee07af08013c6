"""The other side of a sheet whose lines and labels are printed on the hidden side."""

from dataclasses import replace

from fabricate.drawing.inks import ink_on
from fabricate.drawing.page import OUTLINE, WHITE, Item, Page, Shape, Style, Text

from ..assembly.plan import Plan
from .layout import Layout
from .tints import face_tints, ground

TILE_LINE_WIDTH = 0.3  # mm; at a seam, each of the two tiles keeps half of it
NOTE_BASELINE, NOTE_SIZE = 5, 2.5  # mm; the note in the footer, above the marks


def front_page(items: list[Item], number: int, layout: Layout, title: str) -> Page:
    """The other side of page `number`: the items, and a note that says which sheet they belong on."""
    at = complex(layout.margin, layout.margin + NOTE_BASELINE)
    note = Text(f"The other side of page {number}", at, NOTE_SIZE)
    return Page(*layout.size, [*items, note], title)


def tiled_fronts(plan: Plan, layout: Layout, title: str) -> dict[int, Page]:
    """The tints and outlines of the tiles on each sheet, by the number of the page on its other side."""
    model = plan.model
    layout = replace(layout, back=False)
    tints = face_tints(model, layout)
    fronts = {}
    for number, pieces in zip(plan.page_numbers, plan.sheets):
        items: list[Item] = []
        for piece in pieces:
            items += ground(model, piece, tints, layout)
            for face in filter(model.is_tile, piece.faces):
                style = Style(ink_on(tints[face] or WHITE, OUTLINE), TILE_LINE_WIDTH)
                items.append(Shape(layout.all_on_page(piece.faces[face].points), style, role="outline"))
        fronts[number] = front_page(items, number, layout, title)
    return fronts
