"""The paper's figures, redrawn from this code. Its own are not available, so the patches are our choice."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from fabricate.drawing.documents.full_size import cross
from fabricate.drawing.page import (
    GREY,
    INK,
    NARROW_TINT,
    WIDE_TINT,
    Box,
    Item,
    Page,
    Shape,
    Style,
    Text,
    arrow,
    line,
    ring,
)
from fabricate.drawing.solids.camera import axes_from
from fabricate.drawing.text.fonts import Typeface
from fabricate.formats.contents import Files
from fabricate.formats.pdf import pdf_bytes
from fabricate.formats.svg import svg_bytes
from fabricate.geometry.arrays import Floats, Point, as_points
from fabricate.project.values.units import PAGES
from fabricate.surface.lifts import BOX_AXES, lift
from fabricate.surface.model import Surface
from fabricate.surface.views import flat_view, front_view, side_view
from fabricate.tiling import lattice
from fabricate.tiling.contact import Contact, contact, corners
from fabricate.tiling.generate.grow import grow
from fabricate.tiling.generate.pentagrid import pentagrid
from fabricate.tiling.model import Tiling
from fabricate.tiling.projections import CELL, to_cells

# Lengths on the page are in mm.
PAGE = (180, 186)
CUT_OUT = "figure-6"
CUT_OUT_PAGE = PAGES["A3"]  # the box with its walls and lips must fit one sheet
CUT_OUT_EDGE = 13
AREA = Box(10, 26, 160, 150)  # for the drawing, above its caption
CAPTION_AT = 10 + 20j
CAPTION_HEIGHT = 16
CAPTION_SIZE = 3.8
BOX_VIEW = axes_from(turn=-38, tilt=24)
DISC_SIDES = 24
GRID_STYLE = Style("#bbbbbb", 0.1)
AXIS_STYLE = Style(GREY, 0.15)

# The appendix moves a wide tile round a narrow one. Each is given by the steps along its sides.
NARROW_TILE = (1, 2)
WIDE_TILE = (0, 2)
WIDE_TILE_SHOWN_AT = (-1, 1, -1, -1)
REACH = 2  # tile edges from the origin, in x and in y, within which displacements are marked
DISPLACEMENTS = (range(-5, 6), range(-3, 4), range(-2, 3), range(-2, 3))  # of each lattice coordinate


class ContactMark(NamedTuple):
    """A disc or a ring, which stands for a kind of contact in the appendix."""

    radius: float  # in tile edges
    filled: bool


MARKS = {
    Contact.EDGE: ContactMark(0.1, filled=True),
    Contact.VERTEX: ContactMark(0.05, filled=True),
    Contact.NONE: ContactMark(0.025, filled=True),
    Contact.PARTIAL: ContactMark(0.05, filled=False),
    Contact.OVERLAP: ContactMark(0.025, filled=False),
}

CutOut = Callable[[Surface, tuple[float, float]], list[Item]]  # draws a surface's net on a page of a given size


def figure_files(cut_out: CutOut) -> Files:
    """An SVG for each figure, and one PDF of them all. `cut_out` is handed in since nets are another product's."""
    typeface = Typeface()
    pages = []
    for name, caption, drawing in _figures(cut_out):
        title = name.replace("-", " ").capitalize()
        words = typeface.block(f"{title}. {caption}", CAPTION_AT, AREA.width, CAPTION_HEIGHT, CAPTION_SIZE)
        width, height = CUT_OUT_PAGE if name == CUT_OUT else PAGE
        page = Page(width, height, [*drawing, *words], title)
        pages.append(page)
        yield f"{name}.svg", svg_bytes(page, typeface)
    yield "figures.pdf", pdf_bytes(pages, typeface, "Lattice representations of Penrose tilings")


def _figures(cut_out: CutOut) -> list[tuple[str, str, Sequence[Item]]]:
    """The name of each figure's file, its caption and its drawing."""
    large = pentagrid(160)
    small = pentagrid(20)
    net = cut_out(lift(small, edge=CUT_OUT_EDGE), CUT_OUT_PAGE)
    key_to_marks = (
        "Where the wide tile's lower left corner may go. Large discs: perfect edge contact. Middle discs: "
        "vertex-vertex. Middle rings: vertex-edge or partial edge. Small rings: overlap. Small discs: no contact."
    )
    return [
        ("figure-1", "A Penrose tiling. Its vertices lie on no lattice.", front_view(lift(large), AREA)),
        ("figure-2", "The (1,2)-projection of Fig. 1: every vertex is three integers.", _boxed(lift(large, "1,2"))),
        ("figure-3", "The ten steps, with their four integer coordinates.", _steps()),
        ("figure-4", "The patch of Figs. 5 and 6.", front_view(lift(small), AREA)),
        ("figure-5", "The μ-projection of Fig. 4, in its box.", _boxed(lift(small))),
        (CUT_OUT, "A cut-out model of Fig. 5. Equal letters meet; look along the arrow.", net),
        ("figure-7", "Fig. 1 on the 2D lattice: three narrow and three wide shapes.", _on_cells(large)),
        ("figure-8", "The vertices of Fig. 7 as an array of bits.", _bit_array(large)),
        ("figure-9", "Growth: each tile as near the origin as it can be on the 2D lattice.", _on_cells(grow(400))),
        ("appendix", key_to_marks, _contacts()),
    ]


def _boxed(surface: Surface) -> list[Shape]:
    """The surface seen from one side, before the three far walls of its box."""
    inside = surface.points @ BOX_AXES.T
    low = inside.min(axis=0)
    high = inside.max(axis=0)
    walls = []
    for axis, level in enumerate((low[0], high[1], low[2])):
        u, v = (other for other in range(3) if other != axis)
        wall = np.full((4, 3), level)
        wall[:, u] = [low[u], high[u], high[u], low[u]]
        wall[:, v] = [low[v], low[v], high[v], high[v]]
        walls.append(wall @ BOX_AXES)
    return side_view(surface, AREA, BOX_VIEW, backdrop=np.array(walls))


def _steps() -> list[Item]:
    """A star of ten arrows. Their labels stand on an ellipse, since they are wider than tall."""
    items: list[Item] = []
    directions = as_points(lattice.to_plane(lattice.STEPS))
    for step, direction in zip(lattice.STEPS.tolist(), directions):
        tail = AREA.centre + 4 * direction
        tip = AREA.centre + 52 * direction
        items.append(Shape(arrow(tail, tip, breadth=0.06), Style(None, fill=INK)))

        label = str(tuple(step)).replace("-", "−")
        on_ellipse = complex(66 * direction.real, 60 * direction.imag - 1)
        items.append(Text(label, AREA.centre + on_ellipse, size=4, anchor="middle"))
    return items


def _cells(tiling: Tiling) -> Floats:
    """The middles of the vertices' cells on the 2D lattice, in tile edges."""
    return np.asarray(to_cells(tiling.vertices) * CELL)


def _on_cells(tiling: Tiling) -> list[Shape]:
    """The tiles, with each corner moved to the middle of its cell."""
    tints = [WIDE_TINT if wide else NARROW_TINT for wide in tiling.wide]
    return flat_view(_cells(tiling)[tiling.tiles], tints, AREA)


def _disc(centre: Point, radius: float, filled: bool = True) -> Shape:
    return Shape(ring(centre, radius, DISC_SIDES), Style(INK, 0.15, INK if filled else None))


def _bit_array(tiling: Tiling) -> list[Shape]:
    """The grid of cells, with a dot in each that holds a vertex."""
    cells = _cells(tiling)
    cell_width, cell_height = CELL
    half_cell = np.array(CELL) / 2
    left, bottom = cells.min(axis=0) - half_cell
    right, top = cells.max(axis=0) + half_cell
    scale, shift = AREA.fit([complex(left, bottom), complex(right, top)])

    def on_page(x: float, y: float) -> Point:
        return complex(x, y) * scale + shift

    overshoot = 0.01  # so that rounding cannot lose the last rule
    shapes = []
    for x in np.arange(left, right + overshoot, cell_width):
        shapes.append(line(on_page(x, bottom), on_page(x, top), GRID_STYLE))
    for y in np.arange(bottom, top + overshoot, cell_height):
        shapes.append(line(on_page(left, y), on_page(right, y), GRID_STYLE))
    for x, y in cells:
        shapes.append(_disc(on_page(x, y), radius=0.1 * scale))
    return shapes


def _contacts() -> list[Shape]:
    """The two tiles, and a mark for how they would meet at each displacement."""
    scale = AREA.height / (2 * REACH + 0.2)  # the outermost marks need a little room too
    origin = AREA.centre
    shapes = cross(origin, REACH * scale, AXIS_STYLE)

    aside = complex(*lattice.to_plane(WIDE_TILE_SHOWN_AT))
    for steps, shift, tint in ((NARROW_TILE, 0j, NARROW_TINT), (WIDE_TILE, aside, WIDE_TINT)):
        tile = lattice.to_plane(corners((0, 0, 0, 0), steps))
        outline = [origin + (point + shift) * scale for point in as_points(tile)]
        shapes.append(Shape(outline, Style(fill=tint)))

    for displacement in product(*DISPLACEMENTS):
        x, y = lattice.to_plane(displacement)
        if abs(x) < REACH and abs(y) < REACH:
            mark = MARKS[contact(NARROW_TILE, WIDE_TILE, displacement)]
            centre = origin + complex(x, y) * scale
            shapes.append(_disc(centre, mark.radius * scale, mark.filled))
    return shapes
