"""Panels, as in a comic strip, and how they share out pages so that none is left part empty. Lengths are in mm."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..page import Box, Item, Shape, Style
from ..text.fonts import LEADING, Typeface

LEAST_WIDTH, LEAST_HEIGHT = 88.0, 57.0  # unless the page itself is smaller; A4 and Letter then hold eight
LONGEST = 4.0  # times its other side, beyond which a panel does not stretch along a roll
PADDING = 2.0  # inside the border
BORDER = Style("#bbbbbb", 0.25)
TITLE_SIZE, TITLE_HEIGHT = 3.7, 5.5
NOTE_SIZE, LONE_NOTE_SIZE = 2.9, 3.5  # with a picture, and without
NOTE_SHARE = 0.35  # of the height; a longer note is set smaller, to leave room for the picture


class Panel(NamedTuple):
    """A title, a note under it, and a picture that is drawn once its room is known."""

    title: str
    note: str
    picture: Callable[[Box], Iterable[Item]] | None = None
    role: str = ""  # of the title

    def drawn(self, cell: Box, typeface: Typeface) -> list[Item]:
        inside = cell.inset(PADDING, PADDING / 2)
        room = inside.without_top(TITLE_HEIGHT)
        title = typeface.block(self.title, inside.top_left, inside.width, TITLE_HEIGHT, TITLE_SIZE)
        height, size = (room.height * NOTE_SHARE, NOTE_SIZE) if self.picture else (room.height, LONE_NOTE_SIZE)
        note = typeface.block(self.note, room.top_left, room.width, height, size)
        items: list[Item] = [Shape(cell.corners, BORDER, role="panel")]
        items += [row._replace(role=self.role) for row in title]
        items += note
        if self.picture:
            under_note = room.without_top(sum(row.size * LEADING for row in note))
            items += self.picture(under_note.inset(0, PADDING / 2))
        return items


def smallest_picture(body: Box, gap: float) -> Box:
    """The room that every panel in this body has for its picture, if it has no note."""
    cell = body.grid(LEAST_WIDTH, LEAST_HEIGHT, gap)[0]
    least = cell._replace(width=min(cell.width, LEAST_WIDTH))
    return least.inset(PADDING, PADDING).without_top(TITLE_HEIGHT)


def on_pages(panels: Sequence[Panel], body: Box, gap: float) -> list[list[tuple[Panel, Box]]]:
    """The panels with their cells, spread evenly over the fewest pages, and stretched to fill each."""
    full_page = body.grid(LEAST_WIDTH, LEAST_HEIGHT, gap)
    shares = _evenly(panels, math.ceil(len(panels) / len(full_page)))
    return [list(zip(share, _cells(share, body, gap))) for share in shares]


def _cells(panels: Sequence[Panel], body: Box, gap: float) -> list[Box]:
    """Rows of cells that fill the body, in the order of reading. A row with fewer cells has wider ones."""

    def enlargement(rows: int) -> float:
        width = (body.width + gap) / math.ceil(len(panels) / rows) - gap
        height = (body.height + gap) / rows - gap
        return min(width / min(LEAST_WIDTH, body.width), height / min(LEAST_HEIGHT, body.height))

    rows = _evenly(panels, max(range(1, len(panels) + 1), key=enlargement))
    height = min((body.height + gap) / len(rows) - gap, LONGEST * body.width)
    cells = []
    for number, row in enumerate(rows):
        width = min(body.width, LONGEST * height * len(row))
        strip = Box(body.left, body.top - height - number * (height + gap), width, height)
        cells += strip.columns(len(row), gap)
    return cells


def _evenly(panels: Sequence[Panel], count: int) -> list[Sequence[Panel]]:
    """So many runs, whose lengths differ by one at most. The longer come first."""
    if not count:
        return []
    each, spare = divmod(len(panels), count)
    starts = [run * each + min(run, spare) for run in range(count + 1)]
    return [panels[start:end] for start, end in pairwise(starts)]
