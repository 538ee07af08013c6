"""The last check of a nested sheet: no piece lies on another, or over the edge.

It takes the outlines as they will be cut, and shares no code with the nesting, whose faults it is there to catch.
"""

from collections.abc import Sequence

import numpy as np
import shapely

from fabricate.errors import FabricateError

from .arrays import Point, as_xy

# mm by which pieces may overlap or stick out. That is less than a cut is wide, and far more than rounding can cause.
TOLERANCE = 0.05


def require_laid_apart(outlines: Sequence[Sequence[Point]], size: tuple[float, float]) -> None:
    """Refuse a sheet unless these outlines lie clear of each other, between the origin and the corner at `size`."""
    pieces = np.array([shapely.Polygon(as_xy(outline)) for outline in outlines])
    if _any_sticks_out(pieces, size):
        raise _our_fault("A piece came out over the edge of its sheet, so nothing was written.")
    if _any_overlap(pieces):
        raise _our_fault("Two pieces came out on top of each other, so nothing was written.")


def _our_fault(cause: str) -> FabricateError:
    return FabricateError(
        f"{cause} This is a fault in fabricate: please report it with your settings. "
        "A slightly different size or seed may avoid it."
    )


def _any_sticks_out(pieces: np.ndarray, size: tuple[float, float]) -> bool:
    corners = shapely.get_coordinates(pieces)
    is_inside = (corners >= -TOLERANCE) & (corners <= np.add(size, TOLERANCE))
    return not is_inside.all()


def _any_overlap(pieces: np.ndarray) -> bool:
    """An R-tree finds the pieces that meet at all. Mostly none do, so few pairs are measured."""
    first, second = shapely.STRtree(pieces).query(pieces, "intersects")
    is_pair = first < second  # each piece meets itself, and each pair is found twice
    return any(map(_overlap_deeply, pieces[first[is_pair]], pieces[second[is_pair]]))


def _overlap_deeply(one: shapely.Polygon, other: shapely.Polygon) -> bool:
    """Whether what they share is anywhere wider than the tolerance."""
    # An outline touches itself along a slit of no width, and must be mended before it can be cut with another.
    shared = shapely.intersection(shapely.make_valid(one), shapely.make_valid(other))
    return not shared.buffer(-TOLERANCE / 2).is_empty
