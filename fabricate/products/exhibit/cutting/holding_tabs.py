"""Holding tabs: gaps in a part's outline, which keep it in the sheet until it is broken or sawn out."""

import cmath
import math

import shapely

from fabricate.drawing.arcs import Segment
from fabricate.geometry.arrays import Point, as_xy

FEWEST_TABS = 2
OUTLINE_A_TAB = 400  # mm
ROOMY = 2  # gaps; a side must be this long to take one
ON_HULL = 0.01  # mm


def parted_by_tabs(outline: list[Segment], gap: float) -> list[list[Segment]]:
    """The stretches of a closed outline that are cut, between gaps of this length."""
    gaps = _sides_for_tabs(outline, gap)
    stretches: list[list[Segment]] = [[]]
    for index, side in enumerate(outline):
        if index in gaps:
            share = min(gap / _length(side), 1 / ROOMY)
            stretches[-1].append(_part_of(side, 0, (1 - share) / 2))
            stretches.append([_part_of(side, (1 + share) / 2, 1)])
        else:
            stretches[-1].append(side)
    first, *between, last = stretches
    return [last + first, *between]


def _sides_for_tabs(outline: list[Segment], gap: float) -> list[int]:
    """Long sides, as far apart as can be (farthest-point sampling).

    Sides on the convex hull are preferred, since the stub of a tab inside a slot would be hard to sand off.
    """
    lengths = [_length(side) for side in outline]
    middles = [_point_on(side, 0.5) for side in outline]
    hull = shapely.multipoints(as_xy([side.start for side in outline] + middles)).convex_hull.exterior
    outermost = shapely.dwithin(hull, shapely.points(as_xy(middles)), ON_HULL)

    every = list(range(len(outline)))
    roomy = [index for index in every if lengths[index] >= ROOMY * gap]
    best = [index for index in roomy if outermost[index]]
    longest = sorted(every, key=lambda index: -lengths[index])[:FEWEST_TABS]
    candidates = next(sides for sides in (best, roomy, longest) if len(sides) >= FEWEST_TABS)

    count = max(FEWEST_TABS, math.ceil(sum(lengths) / OUTLINE_A_TAB))
    chosen = [max(candidates, key=lambda index: lengths[index])]
    while len(chosen) < min(count, len(candidates)):
        chosen.append(max(candidates, key=lambda index: min(abs(middles[index] - middles[tab]) for tab in chosen)))
    return chosen


def _length(side: Segment) -> float:
    return abs(side.angle) * side.radius if side.is_arc else abs(side.end - side.start)


def _point_on(side: Segment, share: float) -> Point:
    if side.is_arc:
        return side.centre + (side.start - side.centre) * cmath.rect(1, side.angle * share)
    return side.start + (side.end - side.start) * share


def _part_of(side: Segment, begin: float, end: float) -> Segment:
    """What lies between two shares of a side's length."""
    return Segment(_point_on(side, begin), _point_on(side, end), math.tan(side.angle * (end - begin) / 4))
