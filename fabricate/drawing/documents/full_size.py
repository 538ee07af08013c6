"""Templates at full size, to mark or drill through: on one large sheet, or on small pages that are taped together."""

import math
from collections.abc import Iterable
from itertools import product

from fabricate.geometry.arrays import Point, as_xy
from fabricate.project.values.units import PAGES

from ..page import GREY, PLAIN, Box, Item, Page, Shape, Style, Text, line
from ..text.fonts import Typeface
from .document import Document, PageDesign
from .figures import moved

# In mm.
FRAME = Box(15, 30, 180, 230)  # what a small page shows; it fits on Letter paper too
TEXT_SIZE = 3.8
SMALL_PAGE = PageDesign(PAGES["A4"], Box(15, 271.7, 180, 6), TEXT_SIZE, FRAME)
NOTE_AT = complex(15, 14.2)
ROUND_MARKS = 15.0  # of paper, at the least, beyond the outermost marks
MARK_REACH = 6.0  # a mark that is nearer than this to a seam is on both pages

FRAME_LINE = Style(GREY)
LEVEL_LINE = Style(GREY, dash=(3, 2))


def cross(at: Point, arm: float, style: Style = PLAIN, role: str = "") -> list[Shape]:
    return [line(at - way, at + way, style, role) for way in (arm, arm * 1j)]


def on_one_sheet(items: Iterable[Item], low: Point, high: Point, title: str) -> Page:
    """A sheet that shows all between these lower left and upper right corners."""
    size = high - low
    return Page(size.real, size.imag, moved(items, -low), title)


def on_small_pages(marks: dict[Point, list[Item]], level: float, title: str, typeface: Typeface) -> list[Page]:
    """As many pages as cover the marks, which are given by their places. A dashed line runs at the height `level`."""
    places = as_xy(list(marks))
    low, high = complex(*places.min(axis=0)), complex(*places.max(axis=0))
    span = high - low + 2 * complex(ROUND_MARKS, ROUND_MARKS)
    columns = math.ceil(span.real / FRAME.width)
    rows = math.ceil(span.imag / FRAME.height)
    top_left = (low + high) / 2 + complex(-columns * FRAME.width, rows * FRAME.height) / 2

    document = Document(SMALL_PAGE, typeface, title)
    for row, column in product(range(rows), range(columns)):
        document.start_chapter(f"Row {row + 1} of {rows} from the top, column {column + 1} of {columns} from the left")
        document.new_page()
        shift = FRAME.top_left - (top_left + complex(column * FRAME.width, -row * FRAME.height))
        document.add(_frame(level + shift.imag))
        for place, items in marks.items():
            if _reaches_frame(place + shift):
                document.add(moved(items, shift))
    return document.pages


def _frame(level: float) -> list[Item]:
    note = f"The frame must measure {FRAME.width:g} by {FRAME.height:g} mm. This side faces you, with this edge up."
    items: list[Item] = [Shape(FRAME.corners, FRAME_LINE, role="frame"), Text(note, NOTE_AT, TEXT_SIZE)]
    if FRAME.bottom <= level <= FRAME.top:
        items.append(line(complex(FRAME.left, level), complex(FRAME.right, level), LEVEL_LINE))
    return items


def _reaches_frame(at: Point) -> bool:
    near = FRAME.inset(-MARK_REACH, -MARK_REACH)
    return near.left < at.real < near.right and near.bottom < at.imag < near.top
