"""Which parts of flat polygons in space can be seen, exactly and as outlines.

Polygons are given in a camera's frame, with z towards it. They may touch, but not pass through each other. So of two
convex ones that overlap in the picture, one is in front throughout, and a single point of the overlap tells which.
What shows of a polygon is what is left when those in front are taken away.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Flags, Floats, Ints, Point, as_points, steadied, unit

EDGE_ON = 1e-4  # a polygon whose normal has less z than this covers nothing
SAME_DEPTH = 1e-3  # mm
DIGITS = 4  # of a millimetre, in the outlines
SLIVER = 0.01  # mm; a part whose mean width is less is not drawn
MOST_SINGLE_CUTS = 20  # more polygons in front of one are quicker to unite first
SHRUNK = 0.9999  # polygons are shrunk to this before overlaps are sought, which parts those that only touch
GROWN = 1.000001  # and grown to this before they are taken away, so that rounding leaves no cracks between them


class Region(NamedTuple):
    """A part of a polygon that can be seen."""

    polygon: int  # its index among those given
    outline: list[Point]


def stacked(polygons: Sequence[Floats]) -> Floats:
    """Polygons as one array. Those with fewer corners than the rest repeat their last."""
    most = max(map(len, polygons))
    stack = np.empty((len(polygons), most, 3))
    for row, corners in zip(stack, polygons):
        row[: len(corners)] = corners
        row[len(corners) :] = corners[-1]
    return stack


def normals_of(stack: Floats) -> Floats:
    """The unit normal of each polygon, on the side from which it runs counter-clockwise (Newell's method)."""
    return unit(np.cross(stack, np.roll(stack, -1, axis=1)).sum(axis=1))


def depths(stack: Floats, normals: Floats, xy: Floats) -> Floats:
    """The z of each polygon's plane, at one place for each."""
    offsets = xy - stack[:, 0, :2]
    rise = (offsets * normals[:, :2]).sum(axis=1) / normals[:, 2]
    return np.asarray(stack[:, 0, 2] - rise)


def visible_regions(stack: Floats, window: shapely.Polygon | None = None) -> list[Region]:
    """What shows of the polygons, within the `window` if there is one, in the order in which to paint it.

    A region may have holes, through which others show. Its outline leaves them out, and the largest outlines come
    first, so each hole is painted over by what lies in it.
    """
    normals = normals_of(stack)
    flat = np.asarray(shapely.polygons(stack[..., :2]))
    wanted = abs(normals[:, 2]) > EDGE_ON
    if window is not None:
        wanted &= shapely.intersects(window, flat)
    kept = np.flatnonzero(wanted)
    stack = stack[kept]

    behind, in_front = _overlaps(stack, normals[kept], flat[kept])
    shown = _uncovered(stack, flat[kept], behind, in_front)
    if window is not None:
        crossing = ~shapely.contains(window, shown)
        shown[crossing] = shapely.intersection(shown[crossing], window)

    parts, owners = shapely.get_parts(shown, return_index=True)
    parts = shapely.simplify(parts, SLIVER / 2)  # cutting leaves corners that all but coincide
    broad = shapely.area(parts) > SLIVER * shapely.length(parts) / 2
    rings = shapely.get_exterior_ring(parts[broad])
    owners = kept[owners[broad]]
    sizes = shapely.area(shapely.polygons(rings)) if len(rings) else np.zeros(0)
    corners = as_points(steadied(shapely.get_coordinates(rings), DIGITS))
    starts = [0, *np.cumsum(shapely.get_num_coordinates(rings)).tolist()]
    regions = []
    for index in np.argsort(-sizes.round(3), kind="stable").tolist():
        closed = corners[starts[index] : starts[index + 1]]
        regions.append(Region(int(owners[index]), closed[:-1]))
    return regions


def _scaled(stack: Floats, factor: float) -> np.ndarray:
    """The polygons as the picture has them, each scaled about its own middle."""
    middles = stack[..., :2].mean(axis=1, keepdims=True)
    return np.asarray(shapely.polygons(middles + (stack[..., :2] - middles) * factor))


def _uncovered(stack: Floats, flat: np.ndarray, behind: Ints, in_front: Ints) -> np.ndarray:
    """What is left of each polygon when those in front are taken from it, one by one.

    Cutting is slow. So the least covered polygons go first, and one that proves wholly hidden is cut from no other.
    """
    covers = _scaled(stack, GROWN)
    shown = flat.copy()
    areas = shapely.area(flat).round(6).tolist()  # of what is left
    for polygon, _ in reversed(Counter(sorted(behind.tolist())).most_common()):
        showing = [cover for cover in in_front[behind == polygon].tolist() if areas[cover]]
        largest_first = sorted(showing, key=lambda cover: (-areas[cover], cover))
        cutters = covers[largest_first].tolist()
        if len(cutters) > MOST_SINGLE_CUTS:
            cutters = [shapely.union_all(cutters)]
        for cutter in cutters:
            shown[polygon] = shown[polygon].difference(cutter)
            areas[polygon] = round(shown[polygon].area, 6)
            if not areas[polygon]:
                break
    return shown


def _overlaps(stack: Floats, normals: Floats, flat: np.ndarray) -> tuple[Ints, Ints]:
    """For each pair that overlap, the polygon behind and the one in front. In one plane, the later is in front."""
    shrunk = _scaled(stack, SHRUNK)
    pairs = shapely.STRtree(shrunk).query(shrunk, predicate="intersects")
    earlier, later = pairs[:, pairs[0] < pairs[1]]

    # Mostly, one lies wholly on one side of the other's plane. A corner's lead is how far it lies in front of that.
    slopes = normals / normals[:, 2:]
    earlier_leads = np.einsum("ijk,ik->ij", stack[earlier] - stack[later, :1], slopes[later])
    later_leads = np.einsum("ijk,ik->ij", stack[later] - stack[earlier, :1], slopes[earlier])
    later_in_front = (earlier_leads.max(axis=1) <= SAME_DEPTH) | (later_leads.min(axis=1) >= -SAME_DEPTH)
    earlier_in_front = (later_leads.max(axis=1) <= SAME_DEPTH) | (earlier_leads.min(axis=1) >= -SAME_DEPTH)

    doubtful = ~(later_in_front | earlier_in_front)
    one, other = earlier[doubtful], later[doubtful]
    shared = shapely.intersection(flat[one], flat[other])
    places = shapely.get_coordinates(shapely.centroid(shared))
    lead = depths(stack[one], normals[one], places) - depths(stack[other], normals[other], places)
    later_in_front[doubtful] = lead <= SAME_DEPTH
    return np.where(later_in_front, earlier, later), np.where(later_in_front, later, earlier)


def in_sight(points: Floats, stack: Floats, cameras: Floats) -> Flags:
    """For each camera's axes and each point, whether none of these convex polygons lies between the two."""
    turned = cameras.transpose(0, 2, 1)
    normals = normals_of(stack) @ turned  # like the next two, by camera first
    places = points @ turned
    polygons = (stack.reshape(-1, 3) @ turned).reshape(len(cameras), *stack.shape)
    camera, point, polygon = _within_bounds(places, polygons, abs(normals[..., 2]) > EDGE_ON)

    # Each plane in turn weeds out the pairs of a point and a polygon that may still hide it.
    point += camera * len(points)
    polygon += camera * len(stack)
    for inwards, level in _hiding_planes(polygons.reshape(-1, *stack.shape[1:]), normals.reshape(-1, 3)):
        heights = np.einsum("ij,ij->i", places.reshape(-1, 3).take(point, axis=0), inwards.take(polygon, axis=0))
        inside = np.flatnonzero(heights >= level.take(polygon))
        point = point.take(inside)
        polygon = polygon.take(inside)

    clear = np.ones((len(cameras), len(points)), bool)
    clear.flat[point] = False
    return clear


def _hiding_planes(stack: Floats, normals: Floats) -> Iterator[tuple[Floats, Floats]]:
    """The planes round the space that each polygon hides: its own, and one for each side.

    A point is inside a plane if its product with the inward normal reaches the level.
    """
    backwards = -normals * np.sign(normals[:, 2:])
    yield backwards, (backwards * stack[:, 0]).sum(axis=1) + SAME_DEPTH * abs(normals[:, 2])
    starts = stack.transpose(1, 0, 2)
    inwards = np.cross(normals * (0, 0, 1), np.roll(starts, -1, axis=0) - starts)
    yield from zip(inwards, np.einsum("ijk,ijk->ij", inwards, starts))


def _within_bounds(places: Floats, polygons: Floats, wanted: Flags) -> tuple[Ints, ...]:
    """Each camera, point and wanted polygon for which the point lies behind the front of the polygon's bounding box."""
    by_corner = np.ascontiguousarray(polygons.transpose(2, 3, 0, 1))  # which makes the bounds quick to find
    left, bottom, _ = by_corner.min(axis=0)[:, :, None]
    right, top, front = by_corner.max(axis=0)[:, :, None]
    x, y, z = places.transpose(2, 0, 1)[..., None]
    within = wanted[:, None] & (z < front) & (x >= left) & (x <= right) & (y >= bottom) & (y <= top)
    return np.unravel_index(np.flatnonzero(within), within.shape)
