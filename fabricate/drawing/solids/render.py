"""Solids as a camera would see them: in perspective, in their own colours, with shadows.

No line is drawn unless it is asked for, so an edge shows only if it would show on the real thing.
All the work is done in the camera's frame: the eye at the origin, x to the right, y up, and the solids towards −z.
"""

import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import PIL.Image
from numpy.typing import ArrayLike

from fabricate.geometry.arrays import Flags, Floats, Ints, unit

from ..page import Box, Image
from . import lighting
from .camera import LIGHT
from .depth_buffer import NOTHING, rasterise

OVERSAMPLING = 2  # the picture is drawn this much larger and then reduced, which smooths its edges
MARGIN = 4  # pixels, before reducing
GAMMA = 2.2  # light adds up in proportion; a colour's code is that light to the power 1 / GAMMA
PAPER = 1.0  # the light of the background

# For outlines.
CREASE = 0.97  # a line is drawn where the cosine between neighbouring pixels' normals is less
PARALLEL = 0.9999  # the cosine above which two faces are parallel
STEP = 0.5  # pixels; parallel faces that lie farther apart get a line between them
LINE = 0.02  # the light of a line

Solid = tuple[Floats, str]  # the corners of its triangles, counter-clockwise from outside, and its colour as #rrggbb


class Camera(NamedTuple):
    """Where the eye is, what it looks at, and which way is up. Every solid must lie in front of the eye."""

    eye: ArrayLike
    target: ArrayLike = (0, 0, 0)
    up: ArrayLike = (0, 1, 0)


class _Seen(NamedTuple):
    """What the camera sees."""

    shown: Ints  # the triangle at each row and column
    rows: Ints  # this and the next two, for each pixel that shows a triangle
    columns: Ints
    points: Floats
    pixel_size: float  # at the solids' mean distance


def photograph(
    solids: Sequence[Solid],
    camera: Camera,
    light: ArrayLike | None = None,
    pixels: int = 600,
    outlines: bool = False,
) -> PIL.Image.Image:
    """A picture of the solids on white, cropped to them, whose longer side is about `pixels` long.

    `light` points towards the lamp. Without it, the lamp is over the camera's left shoulder.
    """
    eye = np.asarray(camera.eye, float)
    axes = lighting.axes_towards(eye - np.asarray(camera.target), np.asarray(camera.up, float))
    towards_lamp = LIGHT if light is None else axes @ np.asarray(light, float)
    meshes = [mesh for mesh, _ in solids]
    corners = ((np.concatenate(meshes) - eye).reshape(-1, 3) @ axes.T).reshape(-1, 3, 3)
    solid = np.repeat(np.arange(len(meshes)), [len(mesh) for mesh in meshes])

    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    has_area = normals.any(axis=1)
    corners = corners[has_area]
    solid = solid[has_area]
    normals = unit(normals[has_area])

    seen = _look(corners, pixels * OVERSAMPLING)
    triangles = seen.shown[seen.rows, seen.columns]
    brightness = _brightness(corners, seen, normals[triangles], towards_lamp, pixels)
    paints = np.array([list(bytes.fromhex(colour[1:])) for _, colour in solids]) / 255
    picture = np.full((*seen.shown.shape, 3), PAPER, np.float32)
    picture[seen.rows, seen.columns] = (paints**GAMMA)[solid[triangles]] * brightness[:, None]
    if outlines:
        picture[_line_pixels(seen, corners, normals, solid)] = LINE
    return _developed(picture)


def placed(picture: PIL.Image.Image, box: Box) -> Image:
    """A picture as an item of a page, as large as it goes in the middle of the box."""
    file = io.BytesIO()
    picture.save(file, "PNG")
    size = complex(*picture.size)
    scale, shift = box.fit([0, size])
    return Image(file.getvalue(), shift, size * scale)


def _look(corners: Floats, longer_side: int) -> _Seen:
    """In perspective it is one over the distance that is linear across a triangle, so that serves as nearness."""
    distances = -corners[..., 2:]
    if distances.min() <= 0:
        raise ValueError("A solid reaches behind the camera's eye.")
    on_film = corners[..., :2] / distances
    scale = (longer_side - 2 * MARGIN) / np.ptp(on_film, axis=(0, 1)).max()
    shift = MARGIN - on_film.min(axis=(0, 1)) * scale
    in_pixels = on_film * scale + shift
    reduced_size = np.rint((in_pixels.max(axis=(0, 1)) + MARGIN) / OVERSAMPLING).astype(int)
    width, height = reduced_size * OVERSAMPLING
    shown, nearness = rasterise(np.concatenate([in_pixels, 1 / distances], axis=-1), height, width)

    rows, columns = np.nonzero(shown != NOTHING)
    rays = np.column_stack([(columns - shift[0]) / scale, (rows - shift[1]) / scale, np.full(len(rows), -1)])
    points = rays / nearness[rows, columns, None]
    return _Seen(shown, rows, columns, points, float(distances.mean() / scale))


def _brightness(corners: Floats, seen: _Seen, normals: Floats, towards_lamp: Floats, pixels: int) -> Floats:
    """The pixels that will be reduced to one share the room's lamps between them."""
    turns = seen.rows % OVERSAMPLING * OVERSAMPLING + seen.columns % OVERSAMPLING
    from_lamp = lighting.lamp_light(corners, seen.points, normals, towards_lamp, pixels * OVERSAMPLING)
    from_room = lighting.room_light(corners, seen.points, normals, turns, pixels)
    return lighting.LAMP * from_lamp + lighting.ROOM * from_room + lighting.BOUNCED


def _developed(light: np.ndarray) -> PIL.Image.Image:
    """The picture reduced, coded as colours, and with its top row first."""
    offsets = np.ndindex(OVERSAMPLING, OVERSAMPLING)
    mean = np.mean([light[row::OVERSAMPLING, column::OVERSAMPLING] for row, column in offsets], axis=0)
    codes = np.rint(255 * mean.clip(0, 1) ** (1 / GAMMA))
    return PIL.Image.fromarray(codes[::-1].astype(np.uint8))


def _line_pixels(seen: _Seen, corners: Floats, normals: Floats, solid: Ints) -> Flags:
    """The pixels at which another solid begins, or a crease, or a step between parallel faces."""
    # NOTHING picks the last row of a table, so each table gets one more, for the background.
    solid = np.append(solid, NOTHING)
    normals = np.vstack([normals, (0, 0, 1)])
    anchors = np.vstack([corners[:, 0], (0, 0, 0)])
    lines = np.zeros(seen.shown.shape, bool)
    for axis in (0, 1):
        beside = np.roll(seen.shown, 1, axis)
        y, x = np.nonzero(seen.shown != beside)
        one = seen.shown[y, x]
        other = beside[y, x]
        cosine = (normals[one] * normals[other]).sum(axis=1)
        offset = anchors[one] - anchors[other]
        height = (offset * normals[one]).sum(axis=1)

        outline = solid[one] != solid[other]
        crease = cosine < CREASE
        step = (cosine > PARALLEL) & (abs(height) > STEP * seen.pixel_size)
        drawn = outline | crease | step
        lines[y[drawn], x[drawn]] = True
    return lines
