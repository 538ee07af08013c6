"""The drilling template: a page of measures, then the holes at true size on pages that are taped together.

Everything is drawn as seen by someone who faces the wall.
"""

import math
from itertools import product

import shapely

from fabricate.drawing.page import GREY, Box, Item, Page, Shape, Style, Text, line, rectangle
from fabricate.drawing.text.fonts import Typeface
from fabricate.geometry.arrays import Point
from fabricate.geometry.regions import outlines_of

from ..hanging.keyhole import LIP, LOAD_GRAMS, SLOT

# An A4 page, in mm from its lower left corner.
PAGE_WIDTH, PAGE_HEIGHT = 210, 297
HEADING = Box(15, 266, 180, 18)
SKETCH = Box(15, 150, 180, 110)
STEPS = Box(15, 95, 180, 48)
MEASURES = Box(15, 15, 180, 76)
FRAME = Box(15, 30, 180, 230)  # what a true-size page shows of the wall; it fits on Letter paper too
HEADING_SIZE, TEXT_SIZE = 6.0, 3.8

CROSS = 6.0  # mm along each arm of a hole's mark
SKETCHED_CROSS = 2.0
LABEL_OFFSET = 1.5 + 1.5j
ROUND_HOLES = 15.0  # mm of paper, at the least, beyond the outermost holes
HEAD_GAP = LIP + 0.3  # mm from the wall to the back of a screw's head, so that the lip slides in

FAINT = Style(GREY)
LEVEL = Style(GREY, dash=(3, 2))


def drilling_template(screws: list[Point], outline: shapely.Geometry, title: str, typeface: Typeface) -> list[Page]:
    """Take the screws' places and the model's outline on the wall. Hole 1 is the first screw."""
    pages = [_page_of_measures(screws, outline, title, typeface)]
    low, high = _bounds(screws)
    span = high - low + 2 * complex(ROUND_HOLES, ROUND_HOLES)
    columns = math.ceil(span.real / FRAME.width)
    rows = math.ceil(span.imag / FRAME.height)
    top_left = (low + high) / 2 + complex(-columns * FRAME.width, rows * FRAME.height) / 2
    for row, column in product(range(rows), range(columns)):
        corner = top_left + complex(column * FRAME.width, -(row + 1) * FRAME.height)
        name = f"Row {row + 1} of {rows} from the top, column {column + 1} of {columns} from the left"
        pages.append(_true_size_page(screws, corner, name, title))
    return pages


def _bounds(points: list[Point]) -> tuple[Point, Point]:
    xs = [point.real for point in points]
    ys = [point.imag for point in points]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _page_of_measures(screws: list[Point], outline: shapely.Geometry, title: str, typeface: Typeface) -> Page:
    left, bottom, right, top = outline.bounds
    scale, shift = SKETCH.fit([complex(left, bottom), complex(right, top)])
    items: list[Item] = []
    for ring in outlines_of(outline):
        items.append(Shape([point * scale + shift for point in ring], FAINT))
    for number, screw in enumerate(screws, start=1):
        items += _mark(screw * scale + shift, number, SKETCHED_CROSS)

    first = screws[0]
    measures = [
        f"The back of the print is {right - left:.0f} mm wide and {top - bottom:.0f} mm high. "
        f"Hole 1 is {first.real - left:.0f} mm from its left end and {top - first.imag:.0f} mm below its top."
    ]
    for number, screw in enumerate(screws[1:], start=2):
        measures.append(f"Hole {number} is {_way(screw - first)}.")
    for text, box, size in [
        (f"{title}: where to drill, as you face the wall", HEADING, HEADING_SIZE),
        (_steps(), STEPS, TEXT_SIZE),
        ("\n".join(measures), MEASURES, TEXT_SIZE),
    ]:
        items += typeface.block(text, complex(box.left, box.top), box.width, box.height, size)
    return Page(PAGE_WIDTH, PAGE_HEIGHT, items, title)


def _way(step: Point) -> str:
    """How to measure from hole 1 to another."""
    across = f"{abs(step.real):.1f} mm to the {'left' if step.real < 0 else 'right'} of hole 1"
    if round(step.imag, 1) == 0:
        return f"{across}, and level with it"
    upright = f"{abs(step.imag):.1f} mm {'lower' if step.imag < 0 else 'higher'}"
    return f"{across} and {upright}: {abs(step):.1f} mm in a straight line"


def _steps() -> str:
    return (
        "1.  Print the next pages at 100%. Trim them to their frames and tape them edge to edge.\n"
        "2.  Tape the template to the wall with the dashed line level. Check it by the measures below, and drill.\n"
        "3.  Use screws with a 4 mm shank and a head that is flat underneath, 7 to 8 mm across and up to 3 mm high. "
        f"Each keyhole is meant for {LOAD_GRAMS / 1000:g} kg; choose wall plugs that hold at least that.\n"
        f"4.  Leave {HEAD_GAP:g} mm between each head and the wall. Put the print over the heads and lower it "
        f"by {SLOT:g} mm."
    )


def _true_size_page(screws: list[Point], corner: Point, name: str, title: str) -> Page:
    """The part of the wall that has this lower left corner."""
    low = complex(FRAME.left, FRAME.bottom)
    high = low + complex(FRAME.width, FRAME.height)
    shift = low - corner
    size = f"The frame must measure {FRAME.width:g} by {FRAME.height:g} mm. This side faces you, with this edge up."
    items: list[Item] = [
        Shape(rectangle(low, high), FAINT, role="frame"),
        Text(name, complex(FRAME.left, FRAME.top + 2 * CROSS + TEXT_SIZE / 2), TEXT_SIZE),
        Text(size, complex(FRAME.left, FRAME.bottom - 2 * CROSS - TEXT_SIZE), TEXT_SIZE),
    ]
    level = (screws[0] + shift).imag
    if low.imag <= level <= high.imag:
        items.append(line(complex(low.real, level), complex(high.real, level), LEVEL))
    for number, screw in enumerate(screws, start=1):
        at = screw + shift
        from_centre = at - FRAME.centre
        if abs(from_centre.real) < FRAME.width / 2 + CROSS and abs(from_centre.imag) < FRAME.height / 2 + CROSS:
            items += _mark(at, number, CROSS)  # a mark astride a seam is on both pages
    return Page(PAGE_WIDTH, PAGE_HEIGHT, items, title)


def _mark(at: Point, number: int, arm: float) -> list[Item]:
    return [
        line(at - arm, at + arm, role="hole"),
        line(at - 1j * arm, at + 1j * arm, role="hole"),
        Text(str(number), at + LABEL_OFFSET, TEXT_SIZE),
    ]
