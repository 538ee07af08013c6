"""A document as it fills, page by page. Lengths are in mm on the page.

Things go into boxes of the last page (`add`, `write`, `place`), or flow on to as many new pages as they need
(`add_panels`, `add_rows`, `add_columns`).
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fabricate.geometry.arrays import Point

from ..page import INK, Box, Item, Page, Text
from ..text.fonts import Typeface
from .figures import Figure, moved
from .panels import Panel, on_pages, smallest_picture

FOOTER_SIZE, FOOTER_DROP = 3.2, 8.0  # its baseline lies this far below the body


class PageDesign(NamedTuple):
    """What all the pages of a document have in common."""

    size: tuple[float, float]  # such as PAGES["A4"]
    heading: Box
    heading_size: float
    body: Box
    gap: float = 6.0  # between panels, and between the figures of rows


class Document:
    """Every page is headed by its chapter, which is the title until another starts, and by its own subject."""

    def __init__(self, design: PageDesign, typeface: Typeface, title: str = "") -> None:
        self.design = design
        self.body = design.body
        self.typeface = typeface
        self.pages: list[Page] = []
        self._title = self._chapter = title

    def start_chapter(self, heading: str) -> None:
        """What flows in after this starts on a new page."""
        self._chapter = heading

    def new_page(self, subject: str = "", footnote: str = "") -> Box:
        """Start a page, and give the room under its heading."""
        self.pages.append(Page(*self.design.size, title=self._title))
        heading = f"{self._chapter}: {subject}" if subject else self._chapter
        self.write(heading, self.design.heading, self.design.heading_size)
        if footnote:
            self.add([Text(footnote, complex(self.body.left, self.body.bottom - FOOTER_DROP), FOOTER_SIZE)])
        return self.body

    def number_pages(self) -> None:
        """Call this last, when it is known how many there are."""
        at = complex(self.body.right, self.body.bottom - FOOTER_DROP)
        for number, page in enumerate(self.pages, 1):
            page.items.append(Text(f"Page {number} of {len(self.pages)}", at, FOOTER_SIZE, "end"))

    def add(self, items: Iterable[Item]) -> None:
        self.pages[-1].items += items

    def write(self, text: str, box: Box, size: float, role: str = "", colour: str = INK, centred: bool = False) -> None:
        """Add wrapped text, set smaller than `size` if the box would not hold it."""
        rows = self.typeface.block(text, box.top_left, box.width, box.height, size)
        if centred:
            rows = [row._replace(at=complex(box.centre.real, row.at.imag), anchor="middle") for row in rows]
        self.add(row._replace(role=role, colour=colour) for row in rows)

    def place(self, figure: Figure, top_left: Point) -> None:
        self.add(moved(figure.items, top_left))

    def add_rows(self, subject: str, figures: Iterable[Figure], footnote: str = "") -> None:
        """Add new pages on which the figures run from left to right, and then downwards."""
        body, gap = self.body, self.design.gap
        rows: list[list[Figure]] = []
        for figure in figures:
            if not rows or sum(other.width + gap for other in rows[-1]) + figure.width > body.width:
                rows.append([])
            rows[-1].append(figure)

        top = body.bottom  # as if a page had just been filled
        for row in rows:
            height = max(figure.height for figure in row)
            if top - height < body.bottom:
                top = self.new_page(subject, footnote).top
            left = body.left
            for figure in row:
                self.place(figure, complex(left, top))
                left += figure.width + gap
            top -= height + gap

    def add_columns(self, subject: str, figures: Iterable[Figure], columns: Sequence[Box]) -> None:
        """Add new pages on which the figures run down these columns, which divide the body."""
        contents: list[list[Item]] = [[]]
        filled = 0.0
        for figure in figures:
            if contents[-1] and filled + figure.height > self.body.height:
                contents.append([])
                filled = 0.0
            contents[-1] += moved(figure.items, -1j * filled)
            filled += figure.height

        for number, items in enumerate(filter(None, contents)):  # mere space at the end starts no page
            column = number % len(columns)
            if column == 0:
                self.new_page(subject)
            self.add(moved(items, columns[column].top_left))

    @property
    def panel_picture(self) -> Box:
        """The least room that a panel has for its note and its picture."""
        return smallest_picture(self.body, self.design.gap)

    def add_panels(self, panels: Sequence[Panel]) -> None:
        """Add new pages, which these panels fill."""
        self.draw_panels(panels, self.room_for_panels(panels))

    def room_for_panels(self, panels: Sequence[Panel]) -> list[tuple[Page, Box]]:
        """Add new pages, and give each panel's cell. Drawing can then wait for the number of a later page."""
        places = []
        for cells in on_pages(panels, self.body, self.design.gap):
            self.new_page()
            places += [(self.pages[-1], cell) for cell in cells]
        return places

    def draw_panels(self, panels: Sequence[Panel], places: Sequence[tuple[Page, Box]]) -> None:
        for panel, (page, cell) in zip(panels, places, strict=True):
            page.items.extend(panel.drawn(cell, self.typeface))
