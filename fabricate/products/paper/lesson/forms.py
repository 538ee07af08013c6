"""Places to write in, and the tables that the worksheet leaves empty and the teacher's page fills. In mm."""

from collections.abc import Sequence
from itertools import pairwise

from fabricate.drawing.documents.figures import Figure, Typesetter
from fabricate.drawing.page import GREY, INK, Box, Item, Shape, Style, Text, line
from fabricate.drawing.text.label_room import centred
from fabricate.geometry.arrays import Point

from ..five_steps import signed
from .tasks import Route, Tasks

BLANK = "______"
CELL = Style(INK, 0.15)
HEAD_CELL = Style(INK, 0.15, "#eeeeee")
WRITING_LINE = Style(GREY, 0.15)
# In font sizes:
ROW_TO_READ, ROW_TO_WRITE = 1.5, 2.0
UNDER_TABLE = 0.6
CELL_PADDING = 0.3

GAP = 6.0  # between two tables
MEASURES = ["Shortest side", "Longest side", "Smaller angle"]
MEASURE_SHARES = [0.34, 0.22, 0.22, 0.22]
ROUTE_SHARES = [0.2, 0.32, 0.12, 0.12, 0.12, 0.12]

Rows = list[list[str]]


def boxed_table(setter: Typesetter, rows: Rows, shares: Sequence[float], width: float) -> Figure:
    """The first row is the head. A row that is cut short ends in empty cells, and the table then has room to write."""
    is_form = any(len(row) < len(shares) for row in rows)
    items: list[Item] = []
    top = 0.0
    for number, row in enumerate(rows):
        height = setter.size * (ROW_TO_WRITE if is_form and number else ROW_TO_READ)
        left = 0.0
        for column, share in enumerate(shares):
            cell = Box(left, top - height, share * width, height)
            items.append(Shape(cell.corners, CELL if number else HEAD_CELL, role="cell"))
            if column < len(row) and row[column]:
                items.append(_in_cell(setter, row[column], cell))
            left = cell.right
        top -= height
    return Figure(width, UNDER_TABLE * setter.size - top, items)


def _in_cell(setter: Typesetter, words: str, cell: Box) -> Text:
    """Centred, and set smaller if a broad font needs it."""
    fitting = cell.width / (setter.typeface.width(words, 1) + 2 * CELL_PADDING)
    return centred(Text(words, cell.centre, min(setter.size, fitting)))


def unbroken(formula: str) -> str:
    """With spaces at which no line ends."""
    return formula.replace(" ", "\N{NO-BREAK SPACE}")


def writing_lines(setter: Typesetter) -> Figure:
    """Two, which hold a sentence or two by hand."""
    width = setter.column.width
    pitch = ROW_TO_WRITE * setter.size
    levels = [1j * (UNDER_TABLE * setter.size - number * pitch) for number in (1, 2)]
    return Figure(width, 2 * pitch, [line(level, level + width, WRITING_LINE) for level in levels])


def measured_shapes(tasks: Tasks) -> dict[str, list[Point]]:
    """The outline of each shape that is measured, by the words that start its row."""
    shapes = {}
    for kind, tile in tasks.measured.items():
        name = tasks.tile_name(tile)
        shapes[f"Flat {kind} tile {name}"] = [tasks.corners.places[corner] for corner in tasks.model.faces[tile]]
        shapes[f"Card face {name}"] = tasks.model.outlines[tile]
    return shapes


def measure_table(setter: Typesetter, rows: Rows) -> Figure:
    return boxed_table(setter, [["Shape", *MEASURES], *rows], MEASURE_SHARES, setter.column.width)


def worked_route(tasks: Tasks, route: Route) -> Rows:
    """A row for each step, and one for their sum."""
    corners = tasks.corners
    rows = []
    for start, end in pairwise(route):
        way = "with" if tasks.is_with_arrow(start, end) else "against"
        step = map(signed, corners.step(start, end))
        rows.append([f"{corners.names[start]} to {corners.names[end]}", way, *step])
    total = map(signed, corners.integers[route[-1]])
    return [*rows, ["Sum", "", *total]]


def route_table(setter: Typesetter, number: int, rows: Rows) -> Figure:
    """Half as wide as the page."""
    head = [f"Route {number}", "With or against?", "x1", "x2", "x3", "x4"]
    return boxed_table(setter, [head, *rows], ROUTE_SHARES, (setter.column.width - GAP) / 2)
