"""Keeping lines and words legible on dark colours, mostly by drawing them in white."""

import cmath
from collections.abc import Container

import numpy as np
import shapely

from fabricate.geometry.arrays import Point, as_xy

from .inks import DIM, ink_on, is_dark, luminance
from .page import WHITE, Item, Shape, Style, Text, line
from .text.label_room import middle_of

BESIDE_LINE = 0.1  # mm; the ground of a line is looked at this far to either side, or under it if it is thin
CASING = Style(WHITE, 0.5)  # a little wider than a fold line


def legible(items: list[Item], two_tone: Container[str] = ()) -> list[Item]:
    """The items, with each text and line in white where it lies on dark fills.

    A broken line between a dark fill and a light one gets a white line under it, so that its dashes can be read.
    A line with one of the `two_tone` roles is white on its dark side instead, and so grows no wider.
    """
    fills = {place: item for place, item in enumerate(items) if isinstance(item, Shape) and _is_filled(item)}
    if all(luminance(str(shape.style.fill)) >= DIM for shape in fills.values()):
        return items
    grounds = _grounds(items, fills)
    redrawn: list[Item] = []
    for item, under in zip(items, grounds):
        if isinstance(item, Text):
            redrawn.append(item._replace(colour=ink_on(under[0], item.colour)))
        elif isinstance(item, Shape) and under:
            redrawn += legible_line(item, [is_dark(colour) for colour in under], item.role in two_tone)
        else:
            redrawn.append(item)
    return redrawn


def _is_filled(shape: Shape) -> bool:
    return bool(shape.style.fill) and len(shape.points) > 2


def _spots(item: Item) -> list[Point]:
    """Where an item's ground is looked at: under a text, and on both sides of a line."""
    if isinstance(item, Text):
        return [middle_of(item)]
    if not isinstance(item, Shape) or len(item.points) != 2:
        return []
    start, end = item.points
    middle = (start + end) / 2
    aside = 1j * cmath.rect(min(BESIDE_LINE, item.style.width / 4), cmath.phase(end - start))
    return [middle + aside, middle - aside]


def _grounds(items: list[Item], fills: dict[int, Shape]) -> list[list[str]]:
    """For each item's spots, the last fill that was drawn there before it, or else the white of the paper.

    `fills` are by their places among the items. A cover has thousands, so all are searched at once.
    """
    corners = as_xy([point for shape in fills.values() for point in shape.points])
    owners = np.repeat(range(len(fills)), [len(shape.points) for shape in fills.values()])
    tree = shapely.STRtree(shapely.polygons(shapely.linearrings(corners, indices=owners)))
    spots = [(place, spot) for place, item in enumerate(items) for spot in _spots(item)]
    hits = tree.query(shapely.points(as_xy([spot for _, spot in spots])), "intersects")

    fill_places = list(fills)
    colours = [WHITE] * len(spots)
    for spot, fill in sorted(hits.T.tolist()):
        if fill_places[fill] < spots[spot][0]:
            colours[spot] = str(fills[fill_places[fill]].style.fill)
    grounds: list[list[str]] = [[] for _ in items]
    for (place, _), colour in zip(spots, colours):
        grounds[place].append(colour)
    return grounds


def legible_line(stroke: Shape, on_dark: list[bool], two_tone: bool) -> list[Shape]:
    """The shapes that show a line. `on_dark` says whether the ground is dark on its left, and on its right."""
    start, end = stroke.points
    if all(on_dark):
        return [stroke._replace(style=stroke.style._replace(stroke=WHITE))]
    if any(on_dark) and two_tone:
        return [stroke, _white_half(stroke, on_left=on_dark[0])]
    if any(on_dark) and stroke.style.dash:
        return [line(start, end, CASING, "casing"), stroke]
    return [stroke]


def _white_half(stroke: Shape, on_left: bool) -> Shape:
    start, end = stroke.points
    half = stroke.style._replace(stroke=WHITE, width=stroke.style.width / 2)
    aside = (1j if on_left else -1j) * cmath.rect(half.width / 2, cmath.phase(end - start))
    return line(start + aside, end + aside, half, "white-half")
