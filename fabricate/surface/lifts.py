"""From lattice points to the view frame."""

import numpy as np

from ..common import Floats
from ..tiling import lattice
from ..tiling.model import Tiling
from .model import Surface

MEAN_SLOPE = 2 / lattice.ROOT5
# The paper's axes x1, x2 and z, as rows, in the view frame. Its box is aligned to them.
BOX_AXES = np.array([[1, 0, lattice.ROOT5], [lattice.ROOT5, 0, -1], [0, 6**0.5, 0]]) / 6**0.5


def mu_projection(tiling: Tiling) -> Floats:
    """The paper's P(μ), turned so that (√5, −1, 0) points at the viewer, and divided by μ."""
    x1, x2 = (tiling.vertices - tiling.vertices[0]).T[:2]
    return np.column_stack([lattice.to_plane(tiling.vertices - tiling.vertices[0]), (lattice.ROOT5 * x1 - x2) / 4])


def lift(tiling: Tiling, *, edge: float | None = None, width: float | None = None) -> Surface:
    """The surface, sized by the `edge` of a tile or by its whole `width`, as the viewer sees them."""
    points = mu_projection(tiling)
    low, high = points.min(axis=0), points.max(axis=0)
    edge = float(width / (high - low)[0]) if width else edge or 1.0
    return Surface((points - (low + high) / 2) * edge, tiling.tiles, tiling.wide, edge, MEAN_SLOPE)
