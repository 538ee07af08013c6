"""The light on points of a solid that shades itself.

Shadows come from shadow maps: the solid is drawn as a lamp sees it, and a point is lit if nothing there is nearer.
The room is a dome of weak lamps round the camera, each with its own shadows, which darken grooves and corners.
"""

import math

import numpy as np
from numpy.typing import NDArray

from fabricate.geometry.arrays import Floats

from .camera import Camera, axes_towards
from .depth_buffer import nearness_map
from .shading import light_of

ROOM_LAMPS = 12
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
LIFT = 1.0  # pixels of a shadow map; a point is tested this far off its face, so that the face does not shade itself
BORDER = 3  # pixels round a shadow map, for the lifted points
LAMP_DETAIL = 2  # the lamp's shadows are darker than the room's, so its map is this much finer than the picture


class Lighting:
    """A lamp and a room round some triangles."""

    def __init__(self, corners: Floats, towards_lamp: Floats, axes: Floats, pixels: int) -> None:
        """For a picture that is about `pixels` across, taken by a camera with these axes."""
        pixel = np.ptp(corners.reshape(-1, 3), axis=0).max() / pixels
        dome = _dome()
        self._lamp = _ShadowMap(corners, towards_lamp, pixel / LAMP_DETAIL)
        self._room = [_ShadowMap(corners, direction, pixel) for direction in dome @ axes]
        self._room_on_open_face = dome[:, 2].sum()

    def light_on(self, points: Floats, normals: Floats) -> Floats:
        """The light on points of the triangles, which face along these normals."""
        # A row for each coordinate, in single precision, is several times as quick for so many points.
        rows = np.vstack([points.T, normals.T]).astype(np.float32, order="C")
        from_room = np.sum([lamp.light_on(rows) for lamp in self._room], axis=0)
        return light_of(self._lamp.light_on(rows), from_room / self._room_on_open_face)


def shadow_on_wall(corners: Floats, torch: float, wall: float) -> Floats:
    """The shadow of closed solids on the plane z = `wall`, from a point of light at (0, 0, `torch`), as triangles.

    Those that face the light cover the whole shadow. The rest come out facing into the wall, and are not drawn.
    """
    light = np.array([0, 0, torch])
    enlargement = (torch - wall) / (torch - corners[..., 2:])
    return np.asarray(light + (corners - light) * enlargement)


class _ShadowMap:
    """The triangles as a far lamp sees them."""

    def __init__(self, corners: Floats, towards_lamp: Floats, pixel: float) -> None:
        camera = Camera(axes_towards(towards_lamp), 1 / pixel)
        low, high = camera.bounds(corners)
        self._camera = camera._replace(shift=BORDER * (1 + 1j) - low)
        size = high - low + 2 * BORDER * (1 + 1j)
        self._nearest = nearness_map(self._camera.project(corners), math.ceil(size.imag), math.ceil(size.real))

    def light_on(self, points_and_normals: NDArray[np.float32]) -> Floats:
        """1 where the light falls squarely, and 0 in shadow. Three rows hold the points, and three their normals."""
        axes = self._camera.axes.astype(np.float32)
        points = axes @ points_and_normals[:3]
        normals = axes @ points_and_normals[3:]
        x, y, nearness = points * np.float32(self._camera.scale) + normals * LIFT
        column = np.rint(x + self._camera.shift.real).astype(np.int32)
        row = np.rint(y + self._camera.shift.imag).astype(np.int32)
        is_reached = nearness >= self._nearest.take(row * self._nearest.shape[1] + column, mode="clip")
        return np.asarray(np.maximum(normals[2], 0) * is_reached)


def _dome() -> Floats:
    """Directions spread evenly over the half of a sphere round +z, along a Fibonacci spiral."""
    numbers = np.arange(ROOM_LAMPS)
    heights = (numbers + 0.5) / ROOM_LAMPS
    radii = np.sqrt(1 - heights**2)
    angles = numbers * GOLDEN_ANGLE
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
