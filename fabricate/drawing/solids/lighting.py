"""How much light falls on the points of a matt solid, from one lamp and from the room.

Shadows come from shadow maps: the solid is drawn as a lamp sees it, and a point is lit if nothing there is nearer.
The room is a dome of weak lamps, each with its own shadows, and that is what darkens grooves and corners.
Light that bounces is not followed: a little is added everywhere in its place.
"""

import math

import numpy as np

from fabricate.geometry.arrays import Flags, Floats, Ints, unit

from .depth_buffer import nearness_map

# The shares of the light, found by trial to look like a room with one window.
LAMP = 0.55
ROOM = 0.5
BOUNCED = 0.06

ROOM_LAMPS = 12
GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))
LIFT = 1.0  # pixels of a shadow map; a point is tested this far off its face, so that the face does not shade itself


def axes_towards(direction: Floats, up: Floats) -> Floats:
    """Rows right, up and along the direction. If `up` lies along the direction too, any other is taken."""
    towards = unit(direction)
    right = np.cross(up, towards)
    if np.allclose(right, 0):
        right = np.cross(np.eye(3)[abs(towards).argmin()], towards)
    right = unit(right)
    return np.array([right, np.cross(towards, right), towards])


def lamp_light(corners: Floats, points: Floats, normals: Floats, towards_lamp: Floats, pixels: int) -> Floats:
    """The light from a far lamp on points of these triangles: 1 if it falls squarely, and 0 in shadow."""
    axes = axes_towards(towards_lamp, np.array([0.0, 1, 0]))
    squareness = np.maximum(normals @ axes[2], 0)
    return np.where(_reached(corners, points, normals, axes, pixels), squareness, 0)


def room_light(corners: Floats, points: Floats, normals: Floats, turns: Ints, pixels: int) -> Floats:
    """The light from a dome over +z: about 1 on an open face that looks along +z.

    The points take turns at the lamps (interleaved sampling), so the light is right as a mean over all the turns.
    """
    light = np.zeros(len(points))
    turn_count = int(turns.max(initial=0)) + 1
    lamps = _dome()
    for turn in range(turn_count):
        chosen = np.flatnonzero(turns == turn)
        own_points = points[chosen]
        own_normals = normals[chosen]
        for lamp in lamps[turn::turn_count]:
            light[chosen] += lamp_light(corners, own_points, own_normals, lamp, pixels)
    return np.asarray(light * turn_count / lamps[:, 2].sum())


def _dome() -> Floats:
    """Directions spread evenly over the half of a sphere, along a Fibonacci spiral."""
    numbers = np.arange(ROOM_LAMPS)
    heights = (numbers + 0.5) / ROOM_LAMPS
    radii = np.sqrt(1 - heights**2)
    angles = numbers * GOLDEN_ANGLE
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])


def _reached(corners: Floats, points: Floats, normals: Floats, axes: Floats, pixels: int) -> Flags:
    """Whether light along the third of the axes reaches each point, by a shadow map that is `pixels` square."""
    from_lamp = axes @ corners.reshape(-1, 3).T
    low = from_lamp.min(axis=1, keepdims=True)
    pixel_size = np.ptp(from_lamp[:2], axis=1).max() / (pixels - 1)
    in_map = (from_lamp - low) / pixel_size
    nearest = nearness_map(in_map.T.reshape(-1, 3, 3), pixels, pixels)

    lifted = points + normals * (LIFT * pixel_size)
    x, y, nearness = (axes @ lifted.T - low) / pixel_size
    column = np.rint(x).clip(0, pixels - 1).astype(int)
    row = np.rint(y).clip(0, pixels - 1).astype(int)
    return np.asarray(nearness >= nearest[row, column])
