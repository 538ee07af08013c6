"""The pages of the drawings, and figures that flow onto them. Places and sizes are in mm on the page."""

from collections.abc import Sequence
from typing import NamedTuple

from fabricate.drawing.page import GREY, Box, Image, Item, Shape, Style, Text, line
from fabricate.drawing.text.fonts import LEADING, Typeface
from fabricate.geometry.arrays import Point

A3 = (420.0, 297.0)
HEADING = Box(15, 275, 390, 12)
BODY = Box(15, 18, 390, 252)
GUTTER = 10.0  # between figures
COLUMN = (BODY.width - GUTTER) / 2

# Font sizes.
SUBHEADING = 5.2
PROSE = 4.0
SMALL = 3.2

RULE = Style(GREY, 0.1)
CELL_PADDING = 1.0


class Leaf(NamedTuple):
    """A page before it has its heading and its number."""

    subject: str
    items: list[Item]
    footnote: str = ""


class Figure(NamedTuple):
    """Items that stay together. They hang from the origin, which is their top left corner."""

    width: float
    height: float
    items: list[Item]


def moved(items: Sequence[Item], by: Point) -> list[Item]:
    shifted: list[Item] = []
    for item in items:
        if isinstance(item, Shape):
            shifted.append(item._replace(points=[point + by for point in item.points]))
        elif isinstance(item, Image):
            shifted.append(item._replace(corner=item.corner + by))
        else:
            shifted.append(item._replace(at=item.at + by))
    return shifted


def in_rows(subject: str, figures: Sequence[Figure], footnote: str = "") -> list[Leaf]:
    """The figures from left to right and then downwards, on as many pages as they need."""
    rows: list[list[Figure]] = []
    for figure in figures:
        if not rows or sum(other.width + GUTTER for other in rows[-1]) + figure.width > BODY.width:
            rows.append([])
        rows[-1].append(figure)

    leaves: list[Leaf] = []
    top = BODY.top
    for row in rows:
        height = max(figure.height for figure in row)
        if not leaves or top - height < BODY.bottom:
            leaves.append(Leaf(subject, [], footnote))
            top = BODY.top
        left = BODY.left
        for figure in row:
            leaves[-1].items.extend(moved(figure.items, complex(left, top)))
            left += figure.width + GUTTER
        top -= height + GUTTER
    return leaves


def in_columns(subject: str, figures: Sequence[Figure]) -> list[Leaf]:
    """The figures one under another, in two columns a page."""
    columns: list[list[Item]] = [[]]
    top = BODY.top
    for figure in figures:
        if columns[-1] and top - figure.height < BODY.bottom:
            columns.append([])
            top = BODY.top
        columns[-1] += moved(figure.items, complex(BODY.left, top))
        top -= figure.height
    leaves = [Leaf(subject, left) for left in columns[::2]]
    for leaf, right in zip(leaves, columns[1::2]):
        leaf.items.extend(moved(right, COLUMN + GUTTER))
    return leaves


def stacked(figures: Sequence[Figure]) -> Figure:
    """One figure, made of these one under another."""
    items: list[Item] = []
    height = 0.0
    for figure in figures:
        items += moved(figure.items, -1j * height)
        height += figure.height
    return Figure(max(figure.width for figure in figures), height, items)


def space(height: float) -> Figure:
    return Figure(0, height, [])


def paragraph(text: str, typeface: Typeface, size: float = PROSE, width: float = COLUMN) -> Figure:
    """Wrapped text, with a little room under it."""
    rows = typeface.wrap(text, size, width)
    texts: list[Item] = [Text(row, -1j * size * (1 + number * LEADING), size) for number, row in enumerate(rows)]
    return Figure(width, size * (len(rows) * LEADING + 0.5), texts)


def table(rows: Sequence[Sequence[str]], shares: Sequence[float], typeface: Typeface) -> list[Figure]:
    """A ruled figure for each row. Each column takes its share of the width."""
    figures = []
    for row in rows:
        items: list[Item] = []
        left = height = 0.0
        for text, share in zip(row, shares, strict=True):
            cell = paragraph(text, typeface, width=share * COLUMN - 2 * CELL_PADDING)
            items += moved(cell.items, left)
            left += share * COLUMN
            height = max(height, cell.height - CELL_PADDING)
        figures.append(Figure(COLUMN, height, [*items, line(-1j * height, COLUMN - 1j * height, RULE)]))
    return figures


def headed(heading: str, figures: Sequence[Figure], typeface: Typeface) -> list[Figure]:
    """The figures under a subheading, which stays with the first of them, or with all if they are short."""
    is_short = sum(figure.height for figure in figures) < BODY.height / 2
    kept = len(figures) if is_short else 1
    return [stacked([paragraph(heading, typeface, SUBHEADING), *figures[:kept]]), *figures[kept:], space(SUBHEADING)]
