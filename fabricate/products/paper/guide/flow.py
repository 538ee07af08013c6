"""Pages of the guide as they fill: with panels of one size in a grid, or with whole pages."""

from collections.abc import Iterable

from fabricate.drawing.page import Box, Item, Shape, Style, Text, rectangle
from fabricate.drawing.text.fonts import LEADING, Typeface

# Lengths are in mm on the page.
HEADING_SIZE, HEADING_DROP, HEADING_HEIGHT = 4.5, 5.0, 8.0
SMALLEST_PANEL = (88.0, 74.0)  # unless the page itself is smaller
GAP = 3.0  # between panels, and above the footer
PADDING = 2.0  # inside a panel's border
BORDER = Style("#bbbbbb", 0.25)
TITLE_SIZE, TITLE_HEIGHT = 3.7, 5.5
NOTE_SIZE, NOTE_HEIGHT = 3.0, 8.2  # two lines


class Flow:
    """Every page carries the heading of its chapter."""

    def __init__(self, body: Box, typeface: Typeface) -> None:
        self.typeface = typeface
        self.pages: list[list[Item]] = []
        self._body = body
        self.area = Box(body.left, body.bottom + GAP, body.width, body.height - HEADING_HEIGHT - GAP)
        self._panels = _grid(self.area)
        self._free: list[Box] = []
        self._heading = ""

    @property
    def picture_size(self) -> Box:
        """The room for a picture in the first panel; all have the same size."""
        return _picture_box(self._panels[0])

    def start_chapter(self, heading: str) -> None:
        """What follows starts on a new page."""
        self._heading = heading
        self._free = []

    def add(self, items: Iterable[Item]) -> None:
        self.pages[-1] += items

    def page(self, subject: str = "") -> Box:
        """Start a page without panels, and give the room under its heading."""
        heading = f"{self._heading}: {subject}" if subject else self._heading
        top_left = complex(self._body.left, self._body.top)
        self.pages.append([*self.typeface.block(heading, top_left, self._body.width, HEADING_HEIGHT, HEADING_SIZE)])
        self._free = []
        return self.area

    def prose(self, lines: list[str], size: float) -> None:
        """Set lines of text on as many new pages as they need."""
        per_page = int(self.area.height // (size * LEADING))
        for first in range(0, len(lines), per_page):
            box = self.page()
            text = "\n".join(lines[first : first + per_page])
            self.add(self.typeface.block(text, complex(box.left, box.top), box.width, box.height, size))

    def panel(self, title: str, note: str, role: str = "") -> Box:
        """Start the next panel, with a title and a note under it, and give the room for its picture."""
        if not self._free:
            self.page()
            self._free = list(self._panels)
        box = self._free.pop(0)
        corners = rectangle(complex(box.left, box.bottom), complex(box.left + box.width, box.top))
        top_left = complex(box.left + PADDING, box.top - PADDING / 2)
        width = box.width - 2 * PADDING
        titles = self.typeface.block(title, top_left, width, TITLE_HEIGHT, TITLE_SIZE)
        notes = self.typeface.block(note, top_left - TITLE_HEIGHT * 1j, width, NOTE_HEIGHT, NOTE_SIZE)
        self.add([Shape(corners, BORDER, role="panel"), *_in_role(titles, role), *notes])
        return _picture_box(box)


def _in_role(texts: list[Text], role: str) -> list[Text]:
    return [text._replace(role=role) for text in texts]


def _picture_box(panel: Box) -> Box:
    height = panel.height - TITLE_HEIGHT - NOTE_HEIGHT - 2 * PADDING
    return Box(panel.left + PADDING, panel.bottom + PADDING, panel.width - 2 * PADDING, height)


def _grid(area: Box) -> list[Box]:
    """As many panels as fit, in the order of reading."""
    least_width, least_height = SMALLEST_PANEL
    columns = max(1, int((area.width + GAP) // (least_width + GAP)))
    rows = max(1, int((area.height + GAP) // (least_height + GAP)))
    height = (area.height + GAP) / rows - GAP
    panels = []
    for row in range(rows):
        bottom = area.top - height - row * (height + GAP)
        panels += Box(area.left, bottom, area.width, height).columns(columns, GAP)
    return panels
