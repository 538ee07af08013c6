"""The lines of a net, which the sheets, their legend and the guide all draw from here.

Every line is unbroken, so that the finished tiles have even edges. What to do with a line is told by things that
hardly show from the viewpoint: a cut has a grey band on its waste side, and a fold has thin ticks across it.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from fabricate.drawing.page import GREY, INK, WHITE, Shape, Style, line
from fabricate.geometry.arrays import Point

Fold = Literal["mountain", "valley"]

LINE_WIDTH = 0.2  # mm; also of a tile's edge, as it is seen from the viewpoint
CUT = Style(INK, LINE_WIDTH)
GLUE_MARK = Style(GREY, 0.3, dash=(0.3, 0.7))
SLITS = Style(INK, 0.3, dash=(1.2, 0.8))  # a fold in corrugated board, as the guide sketches it
WASTE = "#c4c4c4"
WASTE_BAND = 1.3  # mm from the cut
ON_TWO_TILES = {"mountain", "valley", "flat", "ticks"}  # the roles of lines that lie half on each of two colours

# All in mm.
TICK_WIDTH = 0.18
TICK_REACH = 0.65  # beyond each side of the line,
REACH_PER_WIDTH = 0.7  # and further by this share of its width, or a broad line would swallow its ticks
MARKS = {"mountain": (TICK_WIDTH,), "valley": (TICK_WIDTH, 0.5, TICK_WIDTH)}  # ink and gap in turn: one tick, or two
WIDEST_PITCH = 25  # between the marks on a long fold


def fold_line(start: Point, end: Point, fold: Fold, width: float = LINE_WIDTH) -> list[Shape]:
    """A fold's line and its ticks. These are the dashes of a broad line with the same ends, which keeps files small."""
    ticks = _ticks(fold, round(abs(end - start), 1), width)
    return [line(start, end, Style(INK, width), fold), line(start, end, ticks, "ticks")]


def tick_reach(width: float) -> float:
    """From the middle of a fold's line of this width to the ends of its ticks."""
    return width / 2 + TICK_REACH + REACH_PER_WIDTH * width


@lru_cache(maxsize=1024)  # a net has few lengths of edge
def _ticks(fold: Fold, length: float, width: float) -> Style:
    """Marks evenly along a fold. Their number is even, so that none stands in the middle, by a tab's label."""
    mark = MARKS[fold]
    count = 2 * math.ceil(max(length, 1) / WIDEST_PITCH / 2)
    mark_length = math.fsum(mark)  # the last bit of a plain sum depends on Python's version
    gap = max(round(length / count - mark_length, 2), TICK_WIDTH)
    halfway_through_gap = round(mark_length + gap / 2, 2)
    return Style(INK, round(2 * tick_reach(width), 2), dash=(*mark, gap), dash_offset=halfway_through_gap)


def waste_bands(outlines: Sequence[Sequence[Point]]) -> list[Shape]:
    """A grey band outside each of these cuts. All else goes on top, since the bands reach over neighbouring pieces."""
    bands = [Shape(outline, Style(WASTE, 2 * WASTE_BAND), role="waste") for outline in outlines]
    return bands + [Shape(outline, Style(None, fill=WHITE), role="blank") for outline in outlines]


def sample_line(name: str, start: Point, end: Point, role: str, bolder: float = 1.0) -> list[Shape]:
    """A "cut", "mountain", "valley", "slits" or "glue" line as the sheets have it, but `bolder` times as bold.

    A cut has its waste on the right. Every shape takes the `role`, so that no reader takes it for a part of the net.
    """
    true_end = start + (end - start) / bolder
    samples = []
    for shape in _true_to_size(name, start, true_end):
        first, last = (start + (point - start) * bolder for point in shape.points)
        samples.append(line(first, last, _enlarged(shape.style, bolder), role))
    return samples


def _enlarged(style: Style, times: float) -> Style:
    width, offset, *dash = (round(length * times, 3) for length in (style.width, style.dash_offset, *style.dash))
    return style._replace(width=width, dash=tuple(dash), dash_offset=offset)


def _true_to_size(name: str, start: Point, end: Point) -> list[Shape]:
    if name == "glue":
        return [line(start, end, GLUE_MARK)]
    if name == "slits":
        return [line(start, end, SLITS)]
    if name == "cut":
        aside = -1j * WASTE_BAND / 2 * (end - start) / abs(end - start)
        return [line(start + aside, end + aside, Style(WASTE, WASTE_BAND)), line(start, end, CUT)]
    return fold_line(start, end, "mountain" if name == "mountain" else "valley")
