"""How exactly a drawing can be measured, which depends on how its coordinates were rounded."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fabricate.geometry.arrays import Floats

Points = NDArray[np.complex128]

TOLERANCE = 0.04  # in edges; rounding to a hundredth of an edge moves a side's ends by less than half of this
LOOSEST = 0.2  # in edges; with more, a narrow tile could be taken for a wide one
SLACK_IN_PIXELS = 2  # rounding both ends of a side changes it by up to √2 pixels, and the edge is only estimated
SIDES_SAMPLED = 120
FINEST_PIXEL = 0.01  # in sides; finer rounding is within the tolerance
COARSEST_PIXEL = 0.25  # in sides
OFF_GRID = 0.15  # in pixels; a picture may have been scaled and rounded again
SHARE_ON_GRID = 0.7  # of the sides; the rest may be ornaments


@dataclass(frozen=True)
class PixelGrid:
    """The grid to which a drawing was rounded. `pixel` is one step of it, or 0 if it is too fine to matter."""

    pixel: complex = 0

    def slack(self, edge: float | Floats) -> Floats:
        """How far a length may be from the right one, among tiles with this edge."""
        for_rounding = np.minimum(SLACK_IN_PIXELS * abs(self.pixel), LOOSEST * edge)
        return np.asarray(np.maximum(TOLERANCE * edge, for_rounding))

    def is_coarse(self, edge: float) -> bool:
        """Whether rounding needs more than the usual tolerance."""
        return SLACK_IN_PIXELS * abs(self.pixel) > TOLERANCE * edge

    def rounded(self, polygons: Points) -> Points:
        """Polygons that we worked out, with their sides rounded as the drawn ones are, so that they show the grid."""
        if not self.pixel:
            return polygons
        first = polygons[:, :1]
        return np.asarray(first + np.round((polygons - first) / self.pixel) * self.pixel)


def grid_of(sides: Points) -> PixelGrid:
    """The grid of a drawing with these sides, given as vectors.

    It may have been scaled and turned with the drawing. Sides that should be equal differ by a pixel or
    by its diagonal, so the least difference between two sides suggests a grid, on which most must then lie.
    """
    sides = sides[sides != 0]
    if not len(sides):
        return PixelGrid()
    spread_out = np.random.default_rng(0).permutation(len(sides))[:SIDES_SAMPLED]
    sample = sides[spread_out]
    typical = float(np.median(abs(sample)))

    differences = (sample[:, None] - sample).ravel()
    differences = differences[abs(differences) > FINEST_PIXEL * typical]
    pixels = [1 + 0j]
    if len(differences):
        least = complex(differences[abs(differences).argmin()])
        pixels = [least, least / (1 + 1j), *pixels]

    for pixel in pixels:
        if FINEST_PIXEL < abs(pixel) / typical < COARSEST_PIXEL:
            in_pixels = sample / pixel
            on_grid = abs(in_pixels - in_pixels.round()) < OFF_GRID
            if on_grid.mean() > SHARE_ON_GRID:
                return PixelGrid(pixel)
    return PixelGrid()
