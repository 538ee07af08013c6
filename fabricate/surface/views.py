"""Vector pictures of the surface: as the viewer sees it, and from the side."""

import math
from collections.abc import Sequence

import numpy as np

from fabricate.drawing.inks import is_dark
from fabricate.drawing.page import FRAME_TINT, OUTLINE, WHITE, Box, Shape, Style
from fabricate.drawing.solids.camera import Camera
from fabricate.drawing.solids.hidden_lines import normals_of
from fabricate.drawing.solids.shading import shaded
from fabricate.geometry.arrays import Floats, Ints, as_points

from .model import Surface

WIDEST_OUTLINE = 0.25  # mm
OUTLINES_A_TILE = 25  # small tiles get thinner outlines, so that about this many would span one
NEARNESS_DIGITS = 6  # faces that are equally near keep their order, whatever the rounding
NO_QUADS = np.zeros((0, 4, 3))


def tints(surface: Surface) -> list[str]:
    """The colour of each face, as #rrggbb."""
    return [surface.colours[number] for number in surface.colour_numbers]


def outline_width(tiles: int, box: Box) -> float:
    """For a picture of so many tiles in this box."""
    tile_width = box.width / math.sqrt(tiles)
    return round(min(WIDEST_OUTLINE, tile_width / OUTLINES_A_TILE), 3)


def flat_view(quads: Floats, fills: Sequence[str], box: Box) -> list[Shape]:
    """Outlined quads, each with its fill, fitted into a box. Only their x and y are used."""
    scale, shift = box.fit(as_points(np.concatenate(quads)))
    width = outline_width(len(quads), box)
    shapes = []
    for quad, fill in zip(quads, fills):
        points = [point * scale + shift for point in as_points(quad)]
        stroke = WHITE if is_dark(fill) else OUTLINE
        shapes.append(Shape(points, Style(stroke, width, fill)))
    return shapes


def front_view(surface: Surface, box: Box) -> list[Shape]:
    """The tiling as the viewer sees it, fitted to the box."""
    return flat_view(surface.seen(surface.corners), tints(surface), box)


def side_view(surface: Surface, box: Box, axes: Floats, backdrop: Floats = NO_QUADS) -> list[Shape]:
    """The shaded surface, before the quads of a `backdrop`, as a camera with these axes sees it."""
    order = back_to_front(surface, axes)
    quads = Camera(axes).project(np.concatenate([backdrop, surface.corners[order]]))
    of_tiles = tints(surface)
    colours = [FRAME_TINT] * len(backdrop) + [of_tiles[face] for face in order]
    return flat_view(quads, shaded(colours, normals_of(quads)), box)


def back_to_front(surface: Surface, axes: Floats) -> Ints:
    """The faces in the order of the painter's algorithm, for a camera with these axes.

    Over a height field, what stands nearer in the picture plane is nearer to the camera.
    """
    nearness = surface.seen(surface.corners.mean(axis=1)) @ axes[2, :2]
    return np.argsort(nearness.round(NEARNESS_DIGITS), kind="stable")
