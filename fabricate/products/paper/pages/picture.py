"""The user's picture on the pages of the net: on each tile, and on the tabs."""

import cmath
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import PIL.Image

from fabricate.drawing.contrast import legible_line
from fabricate.drawing.page import WHITE, Item, Page, Shape, Text
from fabricate.drawing.text.label_room import middle_of
from fabricate.geometry.arrays import Point
from fabricate.progress import Progress
from fabricate.project.settings import PaperSettings
from fabricate.surface.model import Surface
from fabricate.surface.picture import Canvas, Projection, framing_of

from ..assembly.plan import Plan
from ..model import PaperModel, Side
from ..unfolding.piece import Piece
from ..unfolding.tabs import face_shown_on_tab
from .layout import BLEED, Layout
from .lines import ON_TWO_TILES, WASTE, WASTE_BAND
from .reverse_side import front_page

DARK = 117  # of 255; on anything darker, white lines and labels show better than black
BESIDE_FOLD = 1.2  # mm; past the bleed, and the square millimetre that the fold crosses


class Patch(NamedTuple):
    """An `area` of a sheet that shows the picture of a tile, as if the tile lay on these `corners`."""

    tile: int
    corners: list[Point]
    area: list[Point]


class PicturePainter:
    def __init__(self, path: Path, paper: PaperSettings, surface: Surface, notes: list[str]) -> None:
        """Read the picture. What the user should know about the file is added to the `notes`."""
        self.projection = Projection(path, framing_of(paper), surface, BLEED, notes)

    def add_to(self, pages: list[Page], plan: Plan, layout: Layout, progress: Progress) -> dict[int, Page]:
        """Paint the pages that have pieces.

        If those are printed on the hidden side, leave them, and give pages for their other sides, by page number.
        """
        fronts = {}
        front_layout = replace(layout, back=False)
        for done, (number, pieces) in enumerate(zip(plan.page_numbers, plan.sheets)):
            progress("Projecting the picture", done / len(plan.sheets))
            tiles = [patch for piece in pieces for patch in _tile_patches(plan.model, piece)]
            tabs = [patch for piece in pieces for patch in _tab_patches(plan.model, piece)]
            page = pages[number - 1]
            if layout.back:
                painting = self._paint(Canvas(layout.size), tiles, tabs, front_layout)
                fronts[number] = front_page([painting.image], number, layout, page.title)
            else:
                canvas, on_top = _with_waste_bands(page)
                painting = self._paint(canvas, tiles, tabs, front_layout)
                page.items = [painting.image, *painting.legible(on_top)]
        return fronts

    def _paint(self, canvas: Canvas, tiles: list[Patch], tabs: list[Patch], layout: Layout) -> "Painting":
        """The canvas with these tiles and tabs."""
        # Bleed goes first, so that it covers nothing that is kept.
        for patches, bleed in ((tiles, BLEED), (tabs, 0.0), (tiles, 0.0)):
            for tile, corners, area in patches:
                canvas.paint(self.projection, tile, layout.all_on_page(corners), layout.all_on_page(area), bleed)
        return Painting(canvas)


class Painting:
    """One painted page: its image, and how bright each square millimetre of it is."""

    def __init__(self, canvas: Canvas) -> None:
        self.image = canvas.as_item()
        width, height = canvas.size
        grey = canvas.pixels.convert("L")
        coarse = grey.resize((round(width), round(height)), PIL.Image.Resampling.BOX)
        self._brightness = np.asarray(coarse)

    def legible(self, items: list[Item]) -> list[Item]:
        """The items, with texts and lines in white where they lie on dark parts of the picture."""
        redrawn: list[Item] = []
        for item in items:
            if isinstance(item, Text):
                redrawn.append(self._legible_text(item))
            elif isinstance(item, Shape) and len(item.points) == 2:
                redrawn += self._legible_line(item)
            else:
                redrawn.append(item)
        return redrawn

    def _legible_text(self, text: Text) -> Text:
        if self._is_dark(middle_of(text)):
            return text._replace(colour=WHITE)
        return text

    def _legible_line(self, stroke: Shape) -> list[Shape]:
        """A fold may have a dark tile on one side and a blank wall on the other, so both sides are looked at."""
        start, end = stroke.points
        middle = (start + end) / 2
        two_tone = stroke.role in ON_TWO_TILES
        aside = 1j * cmath.rect(BESIDE_FOLD, cmath.phase(end - start)) if two_tone else 0
        return legible_line(stroke, [self._is_dark(middle + aside), self._is_dark(middle - aside)], two_tone)

    def _is_dark(self, point: Point) -> bool:
        rows, columns = self._brightness.shape
        row = max(rows - 1 - int(point.imag), 0)
        column = min(int(point.real), columns - 1)
        return bool(self._brightness[row, column] < DARK)


def _with_waste_bands(page: Page) -> tuple[Canvas, list[Item]]:
    """A canvas with the page's grey bands, which must lie under the picture; and the rest of the page's items."""
    canvas = Canvas((page.width, page.height))
    on_top = []
    for item in page.items:
        if isinstance(item, Shape) and item.role == "waste":
            canvas.fill(item.points, WASTE, WASTE_BAND)
        elif isinstance(item, Shape) and item.role == "blank":
            canvas.fill(item.points, WHITE)
        else:
            on_top.append(item)
    return canvas, on_top


def _tile_patches(model: PaperModel, piece: Piece) -> list[Patch]:
    tiles = filter(model.is_tile, piece.faces)
    return [Patch(tile, piece.faces[tile].points, piece.faces[tile].points) for tile in tiles]


def _tab_patches(model: PaperModel, piece: Piece) -> list[Patch]:
    """Each tab shows what the tile that covers it shows there; or, if none does, its own tile's edge, mirrored."""
    patches = []
    for side, tab in piece.tabs.items():
        tile = face_shown_on_tab(model, side)
        if not model.is_tile(tile):
            continue
        corners = _mirrored_in(piece, side) if tile == side[0] else _mate_laid_against(model, piece, side)
        patches.append(Patch(tile, corners, tab.points))
    return patches


def _mirrored_in(piece: Piece, side: Side) -> list[Point]:
    """The corners of a face, mirrored in one of its sides."""
    start, end = piece.side(side)
    along = end - start
    return [start + ((point - start) / along).conjugate() * along for point in piece.faces[side[0]].points]


def _mate_laid_against(model: PaperModel, piece: Piece, side: Side) -> list[Point]:
    """The corners of the face across a seam, as it would lie if the seam were a fold."""
    mate = model.mate(side)
    assert mate is not None
    face, corner = mate
    outline = model.outlines[face]
    mates_start, mates_end = outline[corner], outline[(corner + 1) % len(outline)]
    start, end = piece.side(side)
    turn = (start - end) / (mates_end - mates_start)
    return [end + (point - mates_start) * turn for point in outline]
