"""Registration marks, which line a printed sheet up with its cutter file, and with its own other side."""

import cmath
from collections.abc import Iterable

import numpy as np
import shapely

from fabricate.drawing.page import Page, Shape, Style, line
from fabricate.geometry.arrays import Point, as_xy

from .layout import Layout

ROLE = "register"
STYLE = Style(width=0.1)
ARM = 1.5  # mm; the largest cross that fits under the footer's scale bar
RING = 1.0  # mm, in radius
RING_SIDES = 24
IN_FOOTER = 4 + 1.6j  # from the lower left corner of the margins, past the scale bar's first tick
CLEARANCE = 4.0  # mm from a mark's centre to any piece: the arm, a bleed, and some white
SEARCH_PITCH = 3.0  # mm between the places that are tried for the third mark


def add_marks(pages: list[Page], fronts: dict[int, Page], sheet_numbers: Iterable[int], layout: Layout) -> None:
    """Mark the pages that have pieces. Their other sides, in `fronts`, get marks that lie back to back with those."""
    for number in sheet_numbers:
        page = pages[number - 1]
        centres = _in_footer(layout) + _among_pieces(page, layout)
        for centre in centres:
            page.items += _mark(centre)
            if number in fronts:
                fronts[number].items += _mark(page.width - centre.conjugate())


def _in_footer(layout: Layout) -> list[Point]:
    """A place at each end of the footer, where no piece can lie."""
    left = complex(layout.margin, layout.margin) + IN_FOOTER
    return [left, layout.size[0] - left.conjugate()]


def _among_pieces(page: Page, layout: Layout) -> list[Point]:
    """The highest place that the pieces leave free in the upper half of the page, or none.

    The farther apart the marks are, the less a slip in aiming at one of them turns the whole sheet.
    """
    outlines = [item.points for item in page.items if isinstance(item, Shape) and item.role == "cut"]
    pieces = shapely.STRtree([shapely.Polygon(as_xy(outline)) for outline in outlines])
    body = layout.body
    inset = IN_FOOTER.real
    xs = np.arange(body.left + inset, body.left + body.width - inset, SEARCH_PITCH)
    for y in np.arange(body.top - inset, body.centre.imag, -SEARCH_PITCH):
        row = shapely.points(xs, y)
        taken, _ = pieces.query(row, "dwithin", CLEARANCE)
        free = np.delete(xs, taken)
        if len(free):
            return [complex(free[0], y)]
    return []


def _mark(centre: Point) -> list[Shape]:
    """A cross to aim at, in a ring that a cutter's software can select as one object."""
    ring = [centre + cmath.rect(RING, cmath.tau * side / RING_SIDES) for side in range(RING_SIDES)]
    return [
        Shape(ring, STYLE, role=ROLE),
        line(centre - ARM, centre + ARM, STYLE, ROLE),
        line(centre - ARM * 1j, centre + ARM * 1j, STYLE, ROLE),
    ]
