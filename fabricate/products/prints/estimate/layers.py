"""What each layer of a print holds, found without slicing it.

Each triangle adds its share of outline, roof and floor evenly to the layers that it spans. That is kept as a
difference array: a step up at its lowest layer and a step down past its highest, which a running sum fills in.
The area of a layer is that of the roofs above it, less that of the floors above it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from trimesh import Trimesh

from fabricate.formats.paints import Paint, triangles_by_paint
from fabricate.geometry.arrays import Floats, Ints, as_indices
from fabricate.geometry.mesh import points_of, triangles_of

SUPPORTED_SLOPE = np.tan(np.radians(50))  # once supports are on, the slicer puts them under anything flatter
TRIANGLES_AT_A_TIME = 10_000  # enough to be quick, and few enough to take little memory


@dataclass(frozen=True)
class Layers:
    """One figure for each layer, from the bed up. Areas are as seen from above, in mm²."""

    outline: Floats  # its length, in mm
    corners: Floats  # of the outline: one for each triangle that the layer cuts
    area: Floats
    roof: Floats  # with air above it
    floor: Floats  # with air or the bed below it
    overhang: Floats  # the part of the floor that supports would hold


def layers_of(mesh: Trimesh, layer_height: float) -> Layers:
    """Of a closed mesh whose z is up."""
    x, y, z = points_of(mesh).T
    triangles = triangles_of(mesh)
    bed = z.min()
    count = int(_layer_at(z.max() - bed, layer_height)) + 1

    volume = 0.0
    walls, cuts, roof, floor, overhang = np.zeros((5, count))
    for start in range(0, len(triangles), TRIANGLES_AT_A_TIME):
        corners = triangles[start : start + TRIANGLES_AT_A_TIME].T.copy()
        heights = z[corners] - bed
        from_side, from_above = _shadows(x[corners], y[corners], heights)
        volume += (from_above * heights.mean(axis=0)).sum()

        lowest = _layer_at(heights.min(axis=0), layer_height)
        highest = _layer_at(heights.max(axis=0), layer_height)
        walls += _spread(from_side, lowest, highest, count)
        cuts += _spread((highest - lowest).astype(float), lowest, highest, count)
        roof += _spread(from_above.clip(min=0), lowest, highest, count)
        floor += _spread(-from_above.clip(max=0), lowest, highest, count)
        hangs = (from_side < -from_above * SUPPORTED_SLOPE) & (highest > 0)
        overhang += _spread(-from_above[hangs], lowest[hangs], highest[hangs], count)

    area = total_above(roof - floor).clip(min=0)
    if area.any():  # triangles taper, so spreading them evenly gives only nearly the true volume
        area *= volume / (area.sum() * layer_height)
    return Layers(walls / layer_height, cuts, area, roof, floor, overhang)


def paints_per_layer(mesh: Trimesh, paints: Sequence[Paint], layer_height: float) -> Ints:
    """How many of the paints show in each layer."""
    z = points_of(mesh)[:, 2]
    layer_of_point = _layer_at(z - z.min(), layer_height)
    count = layer_of_point.max() + 1
    showing = np.zeros(count, np.int64)
    for triangles in triangles_by_paint(mesh, paints).values():
        corners = layer_of_point[triangles]
        lowest, highest = corners.min(axis=1), corners.max(axis=1)
        cut = _spread((highest - lowest).astype(float), lowest, highest, count)
        showing[cut > 0] += 1
    return showing


def _layer_at(heights: Floats, layer_height: float) -> Ints:
    """The number of layers that lie below each height."""
    return as_indices(np.rint(heights / layer_height))


def _spread(amounts: Floats, lowest: Ints, highest: Ints, count: int) -> Floats:
    """The total in each of `count` layers, if each amount is shared evenly from its lowest layer to its highest."""
    past = np.maximum(highest, lowest + 1)
    shares = amounts / (past - lowest)
    steps = np.bincount(lowest, shares, count + 1) - np.bincount(past, shares, count + 1)
    return np.cumsum(steps[:count], dtype=float).clip(min=0)  # rounding can leave a trace below 0


def total_above(amounts: Floats) -> Floats:
    """For each layer, the sum over all higher layers."""
    return np.asarray(amounts.sum() - np.cumsum(amounts))


def _shadows(x: Floats, y: Floats, z: Floats) -> tuple[Floats, Floats]:
    """Each triangle's area as seen from the side, and from above, where it is negative if it faces down.

    The arguments have a row for each corner. This cross product is several times as quick as one on rows of points.
    """
    (x1, x2), (y1, y2), (z1, z2) = x[1:] - x[0], y[1:] - y[0], z[1:] - z[0]
    from_side = np.sqrt((y1 * z2 - z1 * y2) ** 2 + (z1 * x2 - x1 * z2) ** 2) / 2
    from_above = (x1 * y2 - y1 * x2) / 2
    return from_side, from_above
