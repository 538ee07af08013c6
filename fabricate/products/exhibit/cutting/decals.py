"""Decals that put the user's picture on the panels: pages to print on self-adhesive film, and lines to cut them by."""

import cmath
import math
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.drawing.documents.full_size import cross
from fabricate.drawing.page import GREY, INK, Item, Page, Shape, Style, Text, arrow
from fabricate.geometry.arrays import Floats, Point, around, as_points, as_xy
from fabricate.geometry.nesting import Grid, nest
from fabricate.geometry.sheet_check import require_laid_apart
from fabricate.project.settings import PaperSettings
from fabricate.project.values.units import PAGES, page_size
from fabricate.surface.model import Surface
from fabricate.surface.picture import Canvas, Projection

from ..parts.part import Part, Y, corners_of, hull

BLEED = 2.0  # mm of picture beyond the cut
GAP = 2.0  # mm between one decal's bleed or label and the next one's
TURNS = [cmath.rect(1, math.radians(degrees)) for degrees in range(0, 360, 15)]
NESTING_CELLS = 20_000
LEAST_PIXELS_PER_MM = 4.0  # a coarse picture is painted at this, since more would only make the file larger
LABEL_SIZE = 4.0  # mm
LABEL_ROOM = complex(24, 8)  # mm for a name and an arrow
CROSS = 2.0  # mm, each arm of a registration mark
CUT_LAYER = "cut"
MARKS_LAYER = "registration"
NOTE = "Print at 100%. Arrows point up. Stick each decal on the unmarked face before assembly, and pierce its holes."


class Decal(NamedTuple):
    """A panel as seen from in front. The cut takes its rim alone, so that the decal hides the tenons."""

    tile: int
    name: str
    outline: list[Point]
    corners: list[Point]  # of the whole tile
    up: Point  # a unit vector: the way that is highest when the panel is in place
    label_at: Point  # the middle of its label, which lies beside it
    label_along: Point

    def moved(self, turn: Point, shift: Point) -> "Decal":
        outline = [point * turn + shift for point in self.outline]
        corners = [point * turn + shift for point in self.corners]
        label_at = self.label_at * turn + shift
        return Decal(self.tile, self.name, outline, corners, self.up * turn, label_at, self.label_along * turn)

    @property
    def room(self) -> list[Point]:
        """The outline of all that it takes on a page."""
        half = LABEL_ROOM / 2
        label_corners = (half, -half, half.conjugate(), -half.conjugate())
        label = as_xy([self.label_at + corner * self.label_along for corner in label_corners])
        with_bleed = shapely.Polygon(as_xy(self.outline)).buffer(BLEED, quad_segs=2)
        return corners_of(hull(np.vstack([shapely.get_coordinates(with_bleed), label])).exterior)


class DecalSheets:
    """Every panel's decal, nested on pages of one size."""

    def __init__(self, surface: Surface, panels: list[Part], paper: PaperSettings) -> None:
        decals = [_decal(surface, tile, panel) for tile, panel in enumerate(panels)]
        self.margin = max(paper.margin, 2 * LABEL_SIZE)  # the note and the marks stand in it
        for width, height in _page_sizes(paper, decals, self.margin):
            room = (width - 2 * self.margin, height - 2 * self.margin)
            if min(room) <= 0:
                continue
            grid = Grid(room, GAP, NESTING_CELLS)
            stamps = [grid.stamps(decal.room, TURNS, decal) for decal in decals]
            if all(each.each for each in stamps):
                break
        self.size = width, height
        self.sheets: list[list[Decal]] = []
        for sheet in nest(stamps, grid):
            placed = [each.owner.moved(*grid.pose(seat)) for each, seat in sheet.seated]
            self.sheets.append([decal.moved(1, complex(self.margin, self.margin)) for decal in placed])
        for on_page in self.sheets:
            require_laid_apart([decal.room for decal in on_page], self.size)

    def printed(self, number: int, projection: Projection) -> Page:
        """The page with this number, counted from 1."""
        canvas = Canvas(self.size, max(projection.per_mm, LEAST_PIXELS_PER_MM))
        items: list[Item] = []
        for decal in self.sheets[number - 1]:
            canvas.paint(projection, decal.tile, decal.corners, decal.outline, BLEED)
            items += [Shape(decal.outline, Style(GREY, 0.1)), *_label(decal)]
        note = Text(f"{number}/{len(self.sheets)}. {NOTE}", complex(self.margin + 2 * CROSS, self.margin - 4), 3)
        return Page(*self.size, [canvas.as_item(), *items, *self._marks(), note], f"Decals {number}")

    def cut_lines(self, number: int, colour: str) -> Page:
        """The same page for a cutting machine."""
        items: list[Item] = [mark._replace(layer=MARKS_LAYER) for mark in self._marks()]
        for decal in self.sheets[number - 1]:
            data = (("panel", decal.name),)
            items.append(Shape(decal.outline, Style(colour, 0.1), role="cut", data=data, layer=CUT_LAYER))
        return Page(*self.size, items, f"Decals {number}", {MARKS_LAYER: GREY, CUT_LAYER: colour})

    def _marks(self) -> list[Shape]:
        """Crosses at three corners, by which the cut is lined up with the print."""
        width, height = self.size
        inset = self.margin - CROSS
        middles = (complex(inset, inset), complex(width - inset, inset), complex(inset, height - inset))
        return [stroke for at in middles for stroke in cross(at, CROSS, Style(GREY, 0.2))]


def _decal(surface: Surface, tile: int, panel: Part) -> Decal:
    def from_front(xy: Floats) -> list[Point]:
        """A panel is cut lying on its front, so its own axes show it mirrored."""
        return [point.conjugate() for point in as_points(xy)]

    outline = from_front(shapely.get_coordinates(panel.outline.convex_hull.exterior)[:-1])
    corners = from_front(panel.own(surface.corners[tile]))
    [up] = from_front(np.array([Y @ panel.pose[:3, :3]]))

    start, end = max(around(outline), key=lambda side: abs(side[1] - side[0]))
    along = (end - start) / abs(end - start)
    middle = (start + end) / 2
    inwards = (sum(outline) / len(outline) - middle) / along
    outwards = -1j * along * math.copysign(1, inwards.imag)
    label_at = middle + outwards * (BLEED + LABEL_ROOM.imag / 2)
    return Decal(tile, panel.name, outline, corners, up / abs(up), label_at, along)


def _page_sizes(paper: PaperSettings, decals: list[Decal], margin: float) -> list[tuple[float, float]]:
    """The sizes to try: the user's, the larger named ones, and last a square that takes any of the decals."""
    own = page_size(paper.page)
    named = sorted((page_size(name) for name in PAGES), key=math.prod)
    larger = [size for size in named if math.prod(size) > math.prod(own)]
    longest = max(np.ptp(as_xy(decal.room), axis=0).max() for decal in decals)
    side = math.ceil(longest + 2 * margin + GAP)
    return [own, *larger, (side, side)]


def _label(decal: Decal) -> list[Item]:
    """The panel's name, with an arrow after it."""
    along = decal.label_along if decal.label_along.real >= 0 else -decal.label_along  # so that it reads upright
    arrow_at = decal.label_at + along * (LABEL_ROOM.real - LABEL_ROOM.imag) / 2
    half_arrow = decal.up * LABEL_ROOM.imag * 0.4
    name_ends = arrow_at - along * complex(LABEL_ROOM.imag / 2, LABEL_SIZE / 3)
    return [
        Text(decal.name, name_ends, LABEL_SIZE, "end", along),
        Shape(arrow(arrow_at - half_arrow, arrow_at + half_arrow, 0.6), Style(None, fill=INK)),
    ]
