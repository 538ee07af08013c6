"""Vector pictures of the surface: as the viewer sees it, and from the side."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from ..common import Floats, Point, as_points, unit
from ..surface.model import Surface
from .page import FRAME_TINT, NARROW_TINT, OUTLINE, WIDE_TINT, Box, Shape, Style

LIGHT = unit(np.array([-0.6, 0.4, 0.7]))  # from the left, as the paper advises


def camera(turn: float, tilt: float) -> Floats:
    """Rows right, up and towards the camera, which is `turn`° to the right of the viewer and `tilt`° up."""
    a, b = math.radians(turn), math.radians(tilt)
    towards = np.array([math.sin(a) * math.cos(b), math.sin(b), math.cos(a) * math.cos(b)])
    right = np.array([math.cos(a), 0, -math.sin(a)])
    return np.array([right, np.cross(towards, right), towards])


def outlines_of(region: shapely.Geometry) -> list[list[Point]]:
    """The outside and the holes of each part of a region."""
    return [as_points(ring.coords[:-1]) for ring in shapely.get_rings(shapely.get_parts(region))]


def tints(surface: Surface) -> list[str]:
    return [WIDE_TINT if wide else NARROW_TINT for wide in surface.wide]


def flat_view(polygons: Sequence[Floats] | Floats, fills: Sequence[str | None], box: Box) -> list[Shape]:
    """Outlined polygons, fitted into a box."""
    outlines = [as_points(polygon) for polygon in polygons]
    scale, shift = box.fit([p for outline in outlines for p in outline])
    width = round(min(0.25, box.width / math.sqrt(len(outlines)) / 25), 3)
    return [
        Shape([p * scale + shift for p in outline], Style(OUTLINE, width, fill))
        for outline, fill in zip(outlines, fills)
    ]


def front_view(surface: Surface, box: Box) -> list[Shape]:
    return flat_view(surface.seen(surface.corners), tints(surface), box)


def side_view(
    surface: Surface,
    box: Box,
    axes: Floats,
    walls: Sequence[Floats] = (),
    backdrop: Sequence[Floats] = (),
) -> list[Shape]:
    """The shaded surface, with `walls` that lie along the line of sight, in front of a `backdrop`."""
    faces = [*backdrop, *surface.corners, *walls]
    colours = [FRAME_TINT] * len(backdrop) + tints(surface) + [FRAME_TINT] * len(walls)
    first = np.array([face[0] for face in faces])
    middles = np.array([face.sum(axis=0) / len(face) for face in faces])
    normals = unit(np.cross(first - middles, np.array([face[1] for face in faces]) - middles))
    facing = normals * np.sign(normals @ axes[2])[:, None]
    brightness = (0.78 + 0.22 * facing @ LIGHT).round(2)
    # Over a height field, what stands nearer in the picture plane is nearer to the camera.
    nearness = surface.seen(middles) @ axes[2, :2]
    nearness[: len(backdrop)] = -np.inf
    order = np.argsort(nearness.round(6), kind="stable")
    fills = [shade(colours[f], brightness[f]) for f in order]
    return flat_view([faces[f] @ axes.T for f in order], fills, box)


def shade(colour: str, brightness: float) -> str:
    return "#" + bytes(int(part * brightness) for part in bytes.fromhex(colour[1:])).hex()
