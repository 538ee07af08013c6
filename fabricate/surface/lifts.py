"""From lattice points to the view frame."""

import numpy as np

from fabricate.drawing.page import TILE_TINTS
from fabricate.geometry.arrays import Floats
from fabricate.tiling import lattice
from fabricate.tiling.model import Tiling
from fabricate.tiling.projections import MU, project_12, project_mu, wieringa_heights

from .model import Surface

MEAN_SLOPE = 2 / lattice.ROOT5  # under the matching rules, the μ-projection stays near the plane z = slope·x

# The paper's axes x1, x2 and z, as rows, in the view frame. Its box is aligned to them.
_ROOT6 = 6**0.5
_AXIS_DIRECTIONS = [
    [1, 0, lattice.ROOT5],
    [lattice.ROOT5, 0, -1],
    [0, _ROOT6, 0],
]
BOX_AXES = np.array(_AXIS_DIRECTIONS) / _ROOT6


def view_points(tiling: Tiling, projection: str) -> Floats:
    """The vertices in the view frame, in tile edges, for the projection "mu", "1,2" or "wieringa".

    The paper's projections are turned so that (√5, −1, 0) points at the viewer, and divided by μ.
    """
    vertices = tiling.vertices - tiling.vertices[0]  # far from the origin, floats would lose digits
    if projection == "wieringa":
        return np.column_stack([lattice.to_plane(vertices), wieringa_heights(tiling)])
    lifted = project_mu(vertices) if projection == "mu" else project_12(vertices)
    return np.asarray(lifted @ BOX_AXES / MU)


def lift(
    tiling: Tiling,
    projection: str = "mu",
    *,
    edge: float = 1.0,
    width: float | None = None,
    colours: tuple[str, ...] = TILE_TINTS,
) -> Surface:
    """The surface, sized by its whole `width` or else by the `edge` of a tile, as the viewer sees them."""
    points = view_points(tiling, projection)
    low = points.min(axis=0)
    high = points.max(axis=0)
    if width:
        edge = float(width / (high[0] - low[0]))
    centre = (low + high) / 2
    surface = Surface(
        points=(points - centre) * edge,
        faces=tiling.tiles,
        wide=tiling.wide,
        colours=colours,
        colour_numbers=tiling.colour_numbers(len(colours)),
        edge=edge,
        slope=0.0 if projection == "wieringa" else MEAN_SLOPE,
        lattice_points=tiling.vertices,
        projection=projection,
    )
    if projection == "1,2":
        from .one_layer import check_one_layer  # it needs shapely, which the other lifts do without

        check_one_layer(surface)
    return surface
