"""How bright a matt face looks: Lambert's law, for one lamp and the light of a room.

Directions are in the camera's frame. Light adds up in proportion, and 1 shows a colour as it is.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from fabricate.geometry.arrays import Floats, unit

from ..inks import GAMMA

TOWARDS_LAMP = unit(np.array([-0.6, 0.4, 0.7]))  # from the left, as the paper advises

# The shares of the light, found by trial to look like a room with one window.
LAMP = 0.55
ROOM = 0.5
BOUNCED = 0.06  # is not followed, but added everywhere
EVEN_IN_DRAWINGS = 0.3  # of a drawing's light falls on all faces alike, so that lines and labels show on each

Colours = NDArray[np.uint8]  # a row of red, green and blue for each


def light_of(from_lamp: Floats, from_room: Floats) -> Floats:
    """All the light on faces that get these shares of the lamp's and the room's."""
    return LAMP * from_lamp + ROOM * from_room + BOUNCED


def light_in_drawing(normals: Floats) -> Floats:
    """The light without shadows, on the side of each face that the camera sees. The room is a dome over +z."""
    facing = np.where(normals[:, 2:] < 0, -normals, normals)
    from_lamp = np.maximum(facing @ TOWARDS_LAMP, 0)
    from_room = (1 + facing[:, 2]) / 2
    return EVEN_IN_DRAWINGS + (1 - EVEN_IN_DRAWINGS) * light_of(from_lamp, from_room)


def channels_of(colours: Sequence[str]) -> Colours:
    """Colours such as "#86b6dc", as numbers."""
    digits = "".join(colours).replace("#", "")
    return np.frombuffer(bytes.fromhex(digits), np.uint8).reshape(-1, 3)


def in_light(colours: Colours, light: Floats) -> Colours:
    """Each colour as it looks in its light."""
    brightness = np.minimum(light, 1) ** (1 / GAMMA)
    return np.asarray(np.rint(colours * brightness[:, None]), np.uint8)


def shaded(colours: Sequence[str], normals: Floats, strength: float = 1.0) -> list[str]:
    """The fill of each face of a drawing, as #rrggbb. With less `strength`, its shadows are paler."""
    light = strength * light_in_drawing(normals) + (1 - strength)
    fills = in_light(channels_of(colours), light)
    return ["#" + digits for digits in fills.tobytes().hex(" ", 3).split()]
