"""Keeping lines and words legible on dark colours, mostly by drawing them in white."""

import cmath

import numpy as np
import shapely

from fabricate.geometry.arrays import Point, as_xy

from .inks import DIM, ink_on, is_dark, luminance
from .page import WHITE, Item, Shape, Style, Text, line
from .text.label_room import middle_of

BESIDE_LINE = 0.1  # mm; the ground of a line is looked at this far to either side
CASING = Style(WHITE, 0.5)  # a little wider than a fold line


def legible(items: list[Item]) -> list[Item]:
    """The items, with each text and line in white where it lies on dark fills.

    A broken line between a dark fill and a light one gets a white line under it, so that its dashes can be read.
    """
    fills = {place: item for place, item in enumerate(items) if isinstance(item, Shape) and _is_filled(item)}
    if all(luminance(str(shape.style.fill)) >= DIM for shape in fills.values()):
        return items
    ground = _Ground(fills)
    redrawn: list[Item] = []
    for place, item in enumerate(items):
        if isinstance(item, Text):
            under = ground.colour_at(middle_of(item), place)
            redrawn.append(item._replace(colour=ink_on(under, item.colour)))
        elif isinstance(item, Shape) and len(item.points) == 2:
            redrawn += _legible_line(item, ground, place)
        else:
            redrawn.append(item)
    return redrawn


def _is_filled(shape: Shape) -> bool:
    return bool(shape.style.fill) and len(shape.points) > 2


class _Ground:
    """The filled shapes of a page, by their places in the order of drawing."""

    def __init__(self, fills: dict[int, Shape]) -> None:
        self.places = list(fills)
        self.colours = [str(shape.style.fill) for shape in fills.values()]
        # A cover has thousands of shapes, so they are made into polygons all at once.
        corners = as_xy([point for shape in fills.values() for point in shape.points])
        owners = np.repeat(range(len(fills)), [len(shape.points) for shape in fills.values()])
        self.tree = shapely.STRtree(shapely.polygons(shapely.linearrings(corners, indices=owners)))

    def colour_at(self, spot: Point, place: int) -> str:
        """The last fill that was drawn on this spot before `place`, or else the white of the paper."""
        covering = self.tree.query(shapely.Point(spot.real, spot.imag), "intersects").tolist()
        earlier: list[int] = [fill for fill in covering if self.places[fill] < place]
        return self.colours[max(earlier)] if earlier else WHITE


def _legible_line(stroke: Shape, ground: _Ground, place: int) -> list[Shape]:
    start, end = stroke.points
    middle = (start + end) / 2
    aside = 1j * cmath.rect(BESIDE_LINE, cmath.phase(end - start))
    on_dark = [is_dark(ground.colour_at(spot, place)) for spot in (middle + aside, middle - aside)]
    if all(on_dark):
        return [stroke._replace(style=stroke.style._replace(stroke=WHITE))]
    if any(on_dark) and stroke.style.dash:
        return [line(start, end, CASING, "casing"), stroke]
    return [stroke]
