"""Figures, which are set before their place on a page is known: paragraphs, tables and pictures. Lengths are in mm."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fabricate.geometry.arrays import Point

from ..page import GREY, Box, Image, Item, Shape, Style, Text, line
from ..text.fonts import LEADING, Typeface

UNDER_PARAGRAPH = 0.5  # font sizes
CELL_PADDING = 1.0
RULE = Style(GREY, 0.1)


class Figure(NamedTuple):
    """Items that stay together. They hang from the origin, which is their top left corner."""

    width: float
    height: float
    items: list[Item]


def moved(items: Iterable[Item], by: Point) -> list[Item]:
    shifted: list[Item] = []
    for item in items:
        if isinstance(item, Shape):
            shifted.append(item._replace(points=[point + by for point in item.points]))
        elif isinstance(item, Image):
            shifted.append(item._replace(corner=item.corner + by))
        else:
            shifted.append(item._replace(at=item.at + by))
    return shifted


def one_under_another(figures: Sequence[Figure]) -> Figure:
    """A single figure, made of these."""
    items: list[Item] = []
    height = 0.0
    for figure in figures:
        items += moved(figure.items, -1j * height)
        height += figure.height
    return Figure(max(figure.width for figure in figures), height, items)


def side_by_side(figures: Sequence[Figure], gap: float = 0.0) -> Figure:
    """A single figure, made of these from left to right."""
    items: list[Item] = []
    left = 0.0
    for figure in figures:
        items += moved(figure.items, left)
        left += figure.width + gap
    return Figure(left - gap, max(figure.height for figure in figures), items)


def numbered(steps: Iterable[str]) -> str:
    """The text of a numbered list."""
    return "\n".join(f"{number}.  {step}" for number, step in enumerate(steps, 1))


def caption(text: str, picture: Box, drop: float, size: float, colour: str = GREY) -> Text:
    """One line, centred, with its baseline `drop` below the picture."""
    return Text(text, complex(picture.centre.real, picture.bottom - drop), size, "middle", colour=colour)


class Typesetter(NamedTuple):
    """Sets words as figures for a column of this size."""

    typeface: Typeface
    column: Box
    size: float
    heading_size: float

    def heading(self, text: str) -> Figure:
        return self._wrapped(text, self.heading_size, self.column.width)

    def paragraph(self, text: str) -> Figure:
        return self._wrapped(text, self.size, self.column.width)

    def table(self, rows: Iterable[Sequence[str]], shares: Sequence[float]) -> list[Figure]:
        """A ruled figure for each row, so that a table can run on. Each cell takes its share of the width."""
        width = self.column.width
        figures = []
        for row in rows:
            items: list[Item] = []
            left = height = 0.0
            for text, share in zip(row, shares, strict=True):
                cell = self._wrapped(text, self.size, share * width - 2 * CELL_PADDING)
                items += moved(cell.items, left)
                left += share * width
                height = max(height, cell.height - CELL_PADDING)
            figures.append(Figure(width, height, [*items, line(-1j * height, width - 1j * height, RULE)]))
        return figures

    def section(self, heading: str, *figures: Figure) -> list[Figure]:
        """The figures under a heading, which stays with the first of them, or with all if they are short."""
        is_short = sum(figure.height for figure in figures) < self.column.height / 2
        kept = len(figures) if is_short else 1
        space = Figure(0, self.heading_size, [])
        return [one_under_another([self.heading(heading), *figures[:kept]]), *figures[kept:], space]

    def _wrapped(self, text: str, size: float, width: float) -> Figure:
        rows = self.typeface.wrap(text, size, width)
        texts: list[Item] = [Text(row, -1j * size * (1 + number * LEADING), size) for number, row in enumerate(rows)]
        return Figure(width, size * (len(rows) * LEADING + UNDER_PARAGRAPH), texts)
