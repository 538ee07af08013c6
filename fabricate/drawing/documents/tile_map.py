"""A map of tiles: flat outlines drawn to scale under their labels, on one page or a grid of pages."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, Ints, Point
from fabricate.geometry.regions import outlines_of

from ..page import LEAST_SPAN, Box, Item, Shape, Style

TINTS = ("#fde3c8", "#d6e8f7", "#dcefd5", "#f6dbe8", "#fbf5c4", "#e3ddf3", "#d5f0ec")


def area_tint(number: int) -> str:
    """A pale colour that tells an area of a map from the next few."""
    return TINTS[number % len(TINTS)]


class TileMap:
    """It takes outlines in the model's mm. Its `shapes` and `labels` are on the page, and no shape covers a label."""

    def __init__(self, scale: float, shift: Point, from_behind: bool = False) -> None:
        self.scale = scale
        self._shift = shift
        self._from_behind = from_behind
        self.shapes: list[Item] = []
        self.labels: list[Item] = []

    @classmethod
    def fitted(cls, box: Box, points: Sequence[Point], from_behind: bool = False) -> "TileMap":
        """An empty map on which these points fill the box."""
        seen = [_mirrored(point) for point in points] if from_behind else points
        return cls(*box.fit(seen), from_behind)

    @property
    def items(self) -> list[Item]:
        return self.shapes + self.labels

    def on_page(self, point: Point) -> Point:
        seen = _mirrored(point) if self._from_behind else point
        return seen * self.scale + self._shift

    def draw(self, outline: Iterable[Point], style: Style, role: str = "") -> list[Point]:
        """Add a polygon, and give its corners on the page."""
        corners = [self.on_page(point) for point in outline]
        self.shapes.append(Shape(corners, style, role=role))
        return corners

    def draw_region(self, region: shapely.Geometry, style: Style, role: str = "") -> None:
        for outline in outlines_of(region):
            self.draw(outline, style, role)


def _mirrored(point: Point) -> Point:
    return -point.conjugate()


class MapPage(NamedTuple):
    """One page's share of a map."""

    subject: str  # with its row and column, if there are other pages
    centre: Point
    tiles: list[int]


def map_pages(subject: str, middles: Floats, span: Floats, grid: Ints, overlap: float = 0) -> Iterator[MapPage]:
    """Cut a map that reaches from 0 to `span` into a `grid` of columns and rows, in the order of reading.

    A page shows the tiles whose `middles` lie on its share, or within `overlap` of it. Empty pages are left out.
    """
    share = np.maximum(span / grid, LEAST_SPAN)
    first_cell = np.minimum((middles - overlap) // share, grid - 1)
    last_cell = (middles + overlap) // share
    columns, rows = grid
    for row, column in np.ndindex(rows, columns):
        cell = np.array([column, rows - 1 - row])  # rows are counted from the top
        is_shown = ((first_cell <= cell) & (cell <= last_cell)).all(axis=1)
        if is_shown.any():
            heading = f"{subject} (row {row + 1}, column {column + 1})" if rows * columns > 1 else subject
            yield MapPage(heading, complex(*(cell + 0.5) * span / grid), np.flatnonzero(is_shown).tolist())
