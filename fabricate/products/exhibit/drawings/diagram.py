"""Outlined pictures of parts in flat colours, without perspective, on which any point of the exhibit can be marked.

They come from a depth buffer, so parts hide each other rightly. Flat colours are quick to draw and small to store.
"""

import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import PIL.Image

from fabricate.drawing.page import Image
from fabricate.drawing.solids.depth_buffer import NOTHING, rasterise
from fabricate.geometry.arrays import Flags, Floats, Ints, Point, as_points, unit

LIGHT = unit(np.array([-0.3, 0.5, 0.8]))  # from over the reader's left shoulder
SHADE = 0.25  # of a colour is lost on a face that is turned from the light
LINE = 50  # the grey of the outlines, out of 255
PAPER = 255
CREASE = 0.8  # a line is drawn where the cosine between neighbouring faces is less
NO_AREA = 1e-12


class View(NamedTuple):
    """How the exhibit is laid on the page."""

    axes: Floats  # rows: to the right, up, and towards the reader
    scale: float
    origin: Point  # where the view frame's origin falls

    def on_page(self, points: Floats) -> list[Point]:
        flat = np.reshape(points, (-1, 3)) @ self.axes[:2].T
        return [point * self.scale + self.origin for point in as_points(flat)]


class Diagram:
    """Solids, each given as its triangles, seen in the rectangle from `low` to `high` on the page."""

    def __init__(self, solids: Sequence[Floats], view: View, low: Point, high: Point, pixel: float) -> None:
        """`pixel` is the size of one in mm on the page."""
        self._view = view
        self._low = low
        self._pixel = pixel
        self._corners = (np.concatenate(solids).reshape(-1, 3) @ view.axes.T).reshape(-1, 3, 3)
        # NOTHING picks the last row of a table, so each table gets one more, for the paper.
        solid_of = np.repeat(np.arange(len(solids)), [len(solid) for solid in solids])
        self._solid_of = np.append(solid_of, NOTHING)

        first_pixel = (low - view.origin) / pixel + (0.5 + 0.5j)
        in_pixels = self._corners * (view.scale / pixel) - (first_pixel.real, first_pixel.imag, 0)
        size = (high - low) / pixel
        self._shown, self._nearness = rasterise(in_pixels, int(np.ceil(size.imag)), int(np.ceil(size.real)))
        self._solids: Ints = self._solid_of[self._shown]

    def pixels_from(self, first: int) -> int:
        """How many pixels show the solid with this index, or a later one."""
        return int(np.count_nonzero(self._solids >= first))

    def spot_on(self, solid: int, least: float = 0) -> Point | None:
        """A point of the page near the middle of what shows of a solid, or None if that is `least` mm² or less."""
        rows, columns = np.divmod(np.flatnonzero(self._solids == solid), self._solids.shape[1])
        if len(rows) * self._pixel**2 <= least:
            return None
        places = columns + 1j * rows
        central = places[abs(places - places.mean()).argmin()]
        return complex(self._low + (central + 0.5 + 0.5j) * self._pixel)

    def shows(self, points: Floats, within: float) -> Flags:
        """For each point, whether nothing lies more than `within` mm in front of it."""
        places = (np.array(self._view.on_page(points)) - self._low) / self._pixel
        height, width = self._shown.shape
        rows = places.imag.astype(int).clip(0, height - 1)
        columns = places.real.astype(int).clip(0, width - 1)
        nearest = self._nearness[rows, columns] * self._pixel / self._view.scale
        return np.asarray(points @ self._view.axes[2] + within >= nearest)

    def image(self, colours: Sequence[str]) -> Image:
        """The picture, with a colour for each solid."""
        first, second, third = self._corners.transpose(1, 0, 2)
        normals = np.cross(second - first, third - first)
        normals /= np.linalg.norm(normals, axis=1, keepdims=True) + NO_AREA
        brightness = 1 - SHADE * (1 - (normals @ LIGHT).clip(0))
        paints = np.array([list(bytes.fromhex(colour[1:])) for colour in colours])
        shaded = paints[self._solid_of[:-1]] * brightness[:, None]
        palette = np.vstack([shaded, np.full(3, PAPER)]).astype(np.uint8)

        pixels = palette.take(self._shown, axis=0)
        pixels[self._outlines(np.vstack([normals, (0, 0, 1)]))] = LINE
        file = io.BytesIO()
        PIL.Image.fromarray(pixels[::-1]).save(file, "PNG", compress_level=1)  # a PDF packs the pixels anew
        height, width = self._shown.shape
        return Image(file.getvalue(), self._low, complex(width, height) * self._pixel)

    def _outlines(self, normals: Floats) -> Flags:
        """The pixels at which another solid begins, or a crease."""
        lines = np.zeros(self._shown.shape, bool)
        for up, right in ((1, 0), (0, 1)):
            height, width = np.subtract(lines.shape, (up, right))
            rows, columns = np.nonzero(self._shown[up:, right:] != self._shown[:height, :width])
            one = self._shown[rows, columns]
            other = self._shown[rows + up, columns + right]
            creased = (normals[one] * normals[other]).sum(axis=1) < CREASE
            drawn = creased | (self._solid_of[one] != self._solid_of[other])
            lines[rows[drawn], columns[drawn]] = True
        return lines
