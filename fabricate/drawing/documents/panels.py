"""Panels, as in a comic strip, and how they share out pages so that none is left part empty. Lengths are in mm."""

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, pairwise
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
    crowding: int = 0  # the most crowded get a row to themselves, as far as the pages have rows to spare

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


def on_pages(panels: Sequence[Panel], body: Box, gap: float) -> list[list[Box]]:
    """For each of the fewest pages, the cells of its panels. They are spread evenly, and stretched to fill it."""
    if not panels:
        return []
    full_page = body.grid(LEAST_WIDTH, LEAST_HEIGHT, gap)
    pages = math.ceil(len(panels) / len(full_page))
    most_rows = pages * len({cell.bottom for cell in full_page})
    columns = _best_columns(math.ceil(len(panels) / pages), body, gap)

    alone: list[int] = []
    for index in sorted(range(len(panels)), key=lambda index: -panels[index].crowding):
        if panels[index].crowding and len(_rows(len(panels), columns, [*alone, index])) <= most_rows:
            alone.append(index)
    if not alone:
        shares = _evenly(len(panels), pages)
        return [_cells(_rows(share, _best_columns(share, body, gap), []), body, gap) for share in shares]
    rows = _rows(len(panels), columns, alone)  # these are now shared out, and not the panels
    starts = accumulate(_evenly(len(rows), pages), initial=0)
    return [_cells(rows[start:end], body, gap) for start, end in pairwise(starts)]


def _best_columns(count: int, body: Box, gap: float) -> int:
    """How many to a row make so many panels largest on one page."""

    def enlargement(rows: int) -> float:
        width = (body.width + gap) / math.ceil(count / rows) - gap
        height = (body.height + gap) / rows - gap
        return min(width / min(LEAST_WIDTH, body.width), height / min(LEAST_HEIGHT, body.height))

    return math.ceil(count / max(range(1, count + 1), key=enlargement))


def _rows(count: int, columns: int, alone: list[int]) -> list[int]:
    """How many of `count` panels each row holds, if those with the indices `alone` share theirs with no other."""
    breaks = sorted({0, count, *alone, *(index + 1 for index in alone)})
    runs = [end - start for start, end in pairwise(breaks)]
    return [row for run in runs for row in _evenly(run, math.ceil(run / columns))]


def _cells(rows: list[int], body: Box, gap: float) -> list[Box]:
    """Rows of so many cells that fill the body, in the order of reading. A row with fewer cells has wider ones."""
    height = min((body.height + gap) / len(rows) - gap, LONGEST * body.width)
    cells = []
    for number, count in enumerate(rows):
        width = min(body.width, LONGEST * height * count)
        strip = Box(body.left, body.top - height - number * (height + gap), width, height)
        cells += strip.columns(count, gap)
    return cells


def _evenly(total: int, count: int) -> list[int]:
    """So many parts of the total, which differ by one at most. The larger come first."""
    each, spare = divmod(total, count)
    return [each + 1] * spare + [each] * (count - spare)
