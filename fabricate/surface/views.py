"""Vector pictures of the surface: as the viewer sees it, and from the side."""

from collections.abc import Sequence

import numpy as np

from fabricate.drawing.page import FRAME_TINT, Box, Shape
from fabricate.drawing.solids.camera import LIGHT, flat_view, shade
from fabricate.geometry.arrays import Floats, unit

from .model import Surface

# A face's brightness is the ambient light, and up to this much more as it turns to the lamp.
AMBIENT_LIGHT = 0.78
DIRECT_LIGHT = 0.22
BRIGHTNESS_DIGITS = 2
NEARNESS_DIGITS = 6  # faces that are equally near keep their order, whatever the rounding


def tints(surface: Surface) -> list[str]:
    """The colour of each face, as #rrggbb."""
    return [surface.colours[number] for number in surface.colour_numbers]


def front_view(surface: Surface, box: Box) -> list[Shape]:
    """The tiling as the viewer sees it, fitted to the box."""
    return flat_view(surface.seen(surface.corners), tints(surface), box)


def side_view(
    surface: Surface,
    box: Box,
    axes: Floats,
    walls: Sequence[Floats] = (),
    backdrop: Sequence[Floats] = (),
) -> list[Shape]:
    """The shaded surface, with `walls` that lie along the line of sight, in front of a `backdrop`.

    The rows of `axes` point to the camera's right, upwards, and towards the camera.
    Hidden faces are covered by the painter's algorithm: the farthest is drawn first.
    """
    faces = [*backdrop, *surface.corners, *walls]
    colours = [FRAME_TINT] * len(backdrop) + tints(surface) + [FRAME_TINT] * len(walls)
    middles = np.array([face.sum(axis=0) / len(face) for face in faces])
    to_camera = axes[2]
    brightness = _brightness(faces, middles, to_camera)

    # Over a height field, what stands nearer in the picture plane is nearer to the camera.
    nearness = surface.seen(middles) @ to_camera[:2]
    nearness[: len(backdrop)] = -np.inf
    order = np.argsort(nearness.round(NEARNESS_DIGITS), kind="stable")

    outlines = [faces[face] @ axes.T for face in order]
    fills = [shade(colours[face], brightness[face]) for face in order]
    return flat_view(outlines, fills, box)


def _brightness(faces: Sequence[Floats], middles: Floats, to_camera: Floats) -> Floats:
    """Lambert shading, of the side of each face that the camera sees."""
    to_first = np.array([face[0] for face in faces]) - middles
    to_second = np.array([face[1] for face in faces]) - middles
    normals = unit(np.cross(to_first, to_second))
    facing = normals * np.sign(normals @ to_camera)[:, None]
    brightness = AMBIENT_LIGHT + DIRECT_LIGHT * facing @ LIGHT
    return np.asarray(brightness.round(BRIGHTNESS_DIGITS))
