"""Card as springs, by the bar-and-hinge model of origami mechanics. Forces are in N and lengths in mm.

Bars keep a panel's shape in its plane, one spring resists its twisting, and hinges resist the turning of one panel
against the next. Each spring holds a weighted sum of the moves of a few points at nothing. The model is linear: it
knows no buckling, creep or damp.
"""

from collections import defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from fabricate.geometry.arrays import Flags, Floats, Ints, around, distinct, pair_keys, unit

from ..model import PaperModel, Side
from .panels import NO_WALL, Panels
from .stock import POISSON, Stock

BAR_SHARE = 1 / 3  # of a panel's area, that each of its six bars stands for
COPLANAR = 0.9999  # the cosine above which two panels meet without a crease
ON_FOOT = 0.01  # mm
MOST_POINTS = 8  # of one spring: a hinge has the corners of two panels
NO_CREASE = -1
DENT = 0.0116  # a square plate on four edges gives by this, times its area over its rigidity, under a unit force


class Springs(NamedTuple):
    """Arrays with a row for each spring."""

    points: Ints  # MOST_POINTS of them; those that are not needed have no weight
    weights: Floats  # a vector for each point
    rates: Floats
    walls: Ints  # the two walls without either of which the spring is gone; NO_WALL stands for none
    creases: Ints  # the number of the hand-made fold that the spring is part of, or NO_CREASE

    def only(self, chosen: Flags) -> "Springs":
        return Springs._make(array[chosen] for array in self)


class _Hinge(NamedTuple):
    one: int  # a panel
    other: int
    start: int  # the points at the ends of the line on which they meet
    end: int


def springs_of(model: PaperModel, panels: Panels, card: Stock) -> Springs:
    hinges = _hinges_between(panels) + _hinges_at_feet(model, panels)
    batches = [
        *_bars(panels, card),
        _twists(panels, card),
        _hinges(panels, hinges, card),
        _pins(model, panels, card),
    ]
    return Springs(*map(np.concatenate, zip(*batches)))


def _batch(points: Ints, weights: Floats, rates: Floats, walls: Ints, creases: Ints | int = NO_CREASE) -> Springs:
    """Springs in the common shape. `walls` has one column or two."""
    count, used = points.shape
    all_points = np.zeros((count, MOST_POINTS), np.int64)
    all_points[:, :used] = points
    all_weights = np.zeros((count, MOST_POINTS, 3))
    all_weights[:, :used] = weights
    return Springs(all_points, all_weights, rates, np.broadcast_to(walls, (count, 2)), np.broadcast_to(creases, count))


def _bars(panels: Panels, card: Stock) -> list[Springs]:
    """A bar along each side and each diagonal."""
    batches = []
    for start, end in combinations(range(4), 2):
        along = panels.corners[:, end] - panels.corners[:, start]
        weights = np.stack([-unit(along), unit(along)], axis=1)
        rates = card.stretching * BAR_SHARE * panels.areas / (along**2).sum(axis=1)
        batches.append(_batch(panels.quads[:, [start, end]], weights, rates, panels.walls[:, None]))
    return batches


def _twists(panels: Panels, card: Stock) -> Springs:
    """The spring measures how far one corner leaves the plane of the others. Its rate is a plate's in pure twist."""
    opposite_areas = np.roll(panels.corner_areas, 2, axis=1)
    shares = opposite_areas * (1, -1, 1, -1) / (panels.areas[:, None] / 2)
    weights = shares[:, :, None] * panels.normals[:, None]
    rates = 2 * (1 - POISSON) * card.bending / panels.areas
    return _batch(panels.quads, weights, rates, panels.walls[:, None])


def _hinges_between(panels: Panels) -> list[_Hinge]:
    """A hinge on each side that two panels share. It points as the earlier panel's side does."""
    holders = defaultdict(list)
    for panel, points in enumerate(panels.quads.tolist()):
        for side in around(points):
            holders[frozenset(side)].append((panel, side))
    return [_Hinge(one, other, *side) for held in holders.values() for (one, side), (other, _) in pairwise(held)]


def _hinges_at_feet(model: PaperModel, panels: Panels) -> list[_Hinge]:
    hinges = []
    for number, wall in enumerate(model.walls):
        if wall.foot not in model.landings:
            continue
        start, end = model.side_ends(wall.foot)
        middle = panels.points[[start, end]].mean(axis=0)
        under, _ = panels.under(middle, model.landings[wall.foot].crossed)
        hinges.append(_Hinge(model.tiles + number, under, start, end))
    return hinges


def _hinges(panels: Panels, hinges: list[_Hinge], card: Stock) -> Springs:
    """A hinge's angle is the turn of one panel about it, less that of the other."""
    one, other, start, end = np.array(hinges).T
    along = panels.points[end] - panels.points[start]
    length = np.linalg.norm(along, axis=1)
    weights = np.hstack([_turn(panels, one, unit(along)), -_turn(panels, other, unit(along))])

    is_crease = abs((panels.normals[one] * panels.normals[other]).sum(axis=1)) < COPLANAR
    _, pair_numbers = np.unique(pair_keys(panels.faces[one], panels.faces[other]), return_inverse=True)
    # The card from the middle of one panel to the middle of the other bends with the hinge.
    width = (panels.areas[one] + panels.areas[other]) / (2 * length) + is_crease * card.crease_width
    return _batch(
        np.hstack([panels.quads[one], panels.quads[other]]),
        weights,
        card.bending * length / width,
        np.column_stack([panels.walls[one], panels.walls[other]]),
        np.where(is_crease, pair_numbers, NO_CREASE),
    )


def _turn(panels: Panels, chosen: Ints, axes: Floats) -> Floats:
    """For each corner of these panels, the weights that give the panel's turn about an axis in its plane.

    The turn is the panel's mean slope across the axis. By Green's theorem, a corner's share in that slope is the
    diagonal between its neighbours, measured along the axis, over twice the area.
    """
    corners = panels.corners[chosen]
    diagonals = np.roll(corners, 1, axis=1) - np.roll(corners, -1, axis=1)
    shares = (diagonals * axes[:, None]).sum(axis=2) / (2 * panels.areas[chosen, None])
    return np.asarray(shares[:, :, None] * panels.normals[chosen, None])


def _pins(model: PaperModel, panels: Panels, card: Stock) -> Springs:
    """Glue: three springs tie each point of a foot to the plate under it.

    A panel cannot dent between its corners as card does, so the spring that is square to the plate gives for it.
    """
    assert model.up is not None
    plates_under = {}
    for foot, landing in model.landings.items():
        for point in _points_along(model, foot, panels):
            plates_under[point] = landing.crossed

    points = []
    weights = []
    rates = []
    for point, plates in plates_under.items():
        under, shares = panels.under(panels.points[point], plates)
        face = panels.faces[under]
        is_on_table = abs(model.normal(face) @ model.up) > COPLANAR
        denting = card.stretching if is_on_table else card.bending / (DENT * panels.areas[under])
        for axis, rate in zip(model.axes[face], (card.stretching, card.stretching, denting)):
            points.append([point, *panels.quads[under]])
            weights.append(np.outer([1, *-shares], axis))
            rates.append(rate)
    return _batch(np.array(points), np.array(weights), np.array(rates), np.array(NO_WALL))


def _points_along(model: PaperModel, foot: Side, panels: Panels) -> list[int]:
    """The points of a foot. A wall's has only its ends, but a rib is divided as other plates are."""
    ends = model.side_ends(foot)
    if foot[0] < model.first_plate:
        return list(ends)
    start, end = panels.points[list(ends)]
    own = distinct(panels.quads[panels.faces == foot[0]].ravel())
    distances = np.linalg.norm(np.cross(panels.points[own] - start, unit(end - start)), axis=1)
    return [int(point) for point in own[distances < ON_FOOT]]
