"""The camera through which every picture of a solid is taken."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fabricate.geometry.arrays import Floats, Point, as_points, unit

from ..page import Box

UP = (0, 1, 0)
ORIGIN = np.zeros(3)
ALONG_THE_LINE_OF_SIGHT = np.eye(3)


def axes_from(turn: float, tilt: float) -> Floats:
    """The axes of a camera that stands `turn`° to the right of the viewer and `tilt`° up."""
    azimuth = math.radians(turn)
    elevation = math.radians(tilt)
    sine = math.sin(azimuth)
    cosine = math.cos(azimuth)
    level = math.cos(elevation)
    towards = np.array([sine * level, math.sin(elevation), cosine * level])
    right = np.array([cosine, 0, -sine])
    up = np.cross(towards, right)
    return np.array([right, up, towards])


def axes_towards(direction: Floats, up: ArrayLike = UP) -> Floats:
    """The axes of a camera that stands in this direction. If `up` lies along the direction too, any other is taken."""
    towards = unit(direction)
    right = np.cross(np.asarray(up), towards)
    if np.allclose(right, 0):
        right = np.cross(np.eye(3)[abs(towards).argmin()], towards)
    right = unit(right)
    return np.array([right, np.cross(towards, right), towards])


class Camera(NamedTuple):
    """How points in space fall on a page."""

    axes: Floats = ALONG_THE_LINE_OF_SIGHT  # rows: to the right, up, and towards the camera
    scale: float = 1.0  # of what is as far away as the target
    shift: Point = 0j  # where the target falls
    distance: float | None = None  # from the target; without it, there is no perspective
    target: Floats = ORIGIN

    @classmethod
    def at(cls, eye: ArrayLike, target: ArrayLike = ORIGIN, up: ArrayLike = UP) -> "Camera":
        """A camera that sees in perspective from `eye`."""
        middle = np.asarray(target, float)
        to_eye = np.asarray(eye) - middle
        return cls(axes_towards(to_eye, up), distance=float(np.linalg.norm(to_eye)), target=middle)

    def project(self, points: Floats) -> Floats:
        """Each point's x and y on the page, and a z that grows towards the camera. Flat faces stay flat."""
        seen = (points.reshape(-1, 3) - self.target) @ self.axes.T
        if self.distance:
            nearness = seen[:, 2:] / self.distance
            if (nearness >= 1).any():
                raise ValueError("A solid reaches behind the camera.")
            seen /= 1 - nearness
        on_page = seen * self.scale + (self.shift.real, self.shift.imag, 0)
        return on_page.reshape(points.shape)

    def unproject(self, projected: Floats) -> Floats:
        """The points in space that `project` carries to these."""
        seen = (projected - (self.shift.real, self.shift.imag, 0)) / self.scale
        if self.distance:
            seen /= 1 + seen[..., 2:] / self.distance
        return np.asarray(seen @ self.axes + self.target)

    def on_page(self, points: Floats) -> list[Point]:
        return as_points(self.project(points).reshape(-1, 3))

    def bounds(self, points: Floats) -> tuple[Point, Point]:
        """The lower left and upper right of what the points cover on the page."""
        x, y, _ = self.project(points).reshape(-1, 3).T
        return complex(x.min(), y.min()), complex(x.max(), y.max())

    def fitted(self, points: Floats, box: Box) -> "Camera":
        """The same view, with these points in the middle of the box and as large as they go."""
        unscaled = self._replace(scale=1.0, shift=0j)
        scale, shift = box.fit(unscaled.bounds(points))
        return self._replace(scale=scale, shift=shift)
