"""The light on points of a solid that shades itself.

Shadows come from shadow maps: the solid is drawn as a lamp sees it, and a point is lit if nothing there is nearer.
The room is a dome of weak lamps over +z, each with its own shadows, and that is what darkens grooves and corners.
"""

import math

import numpy as np

from fabricate.geometry.arrays import Floats

from .camera import Camera, axes_towards
from .depth_buffer import nearness_map
from .shading import light_of

ROOM_LAMPS = 12
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
LIFT = 1.0  # pixels of a shadow map; a point is tested this far off its face, so that the face does not shade itself
BORDER = 2  # pixels round a shadow map, for the lifted points
LAMP_DETAIL = 2  # the lamp's shadows are darker than the room's, so its map is this much finer than the picture


def light_with_shadows(corners: Floats, points: Floats, normals: Floats, towards_lamp: Floats, pixels: int) -> Floats:
    """The light on points of these triangles, for a picture that is about `pixels` across."""
    pixel = np.ptp(corners.reshape(-1, 3), axis=0).max() / pixels
    # A row for each coordinate, in single precision, is several times as quick for so many points.
    normal_rows = np.ascontiguousarray(normals.T, np.float32)
    point_rows = np.ascontiguousarray(points.T, np.float32)

    def from_lamps(lamps: Floats, pixel: float) -> Floats:
        lifted = point_rows + normal_rows * np.float32(LIFT * pixel)
        return np.asarray(sum(_from_lamp(corners, lifted, normal_rows, lamp, pixel) for lamp in lamps))

    dome = _dome()
    on_open_face = dome[:, 2].sum()
    from_lamp = from_lamps(np.array([towards_lamp]), pixel / LAMP_DETAIL)
    from_room = from_lamps(dome, pixel) / on_open_face
    return light_of(from_lamp, from_room)


def _dome() -> Floats:
    """Directions spread evenly over the half of a sphere, along a Fibonacci spiral."""
    numbers = np.arange(ROOM_LAMPS)
    heights = (numbers + 0.5) / ROOM_LAMPS
    radii = np.sqrt(1 - heights**2)
    angles = numbers * GOLDEN_ANGLE
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])


def _from_lamp(corners: Floats, point_rows: np.ndarray, normal_rows: np.ndarray, lamp: Floats, pixel: float) -> Floats:
    """The light from a far lamp on each point: 1 if it falls squarely, and 0 in shadow."""
    camera = Camera(axes_towards(lamp), 1 / pixel)
    low, high = camera.bounds(corners)
    camera = camera._replace(shift=BORDER * (1 + 1j) - low)
    rows = math.ceil((high - low).imag) + 2 * BORDER
    columns = math.ceil((high - low).real) + 2 * BORDER
    nearest = nearness_map(camera.project(corners), rows, columns)

    axes = camera.axes.astype(np.float32)
    x, y, nearness = (axes * np.float32(camera.scale)) @ point_rows
    column = np.rint(x + camera.shift.real).astype(np.int32)
    row = np.rint(y + camera.shift.imag).astype(np.int32)
    is_reached = nearness >= nearest.take(row * columns + column, mode="clip")
    squareness = np.maximum(axes[2] @ normal_rows, 0)
    return np.asarray(squareness * is_reached)
