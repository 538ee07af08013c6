"""Choosing which seams become folds, so that the net has few pieces.

This is Kruskal's algorithm for a spanning forest, with the faces as nodes: take the seams best first, and fold each
one that joins two pieces. Unlike in Kruskal's, a join is refused if the piece would overlap itself or outgrow the
sheet.
"""

import heapq
import math

import numpy as np

from fabricate.progress import Progress

from ..model import PaperModel, Side
from .net import Net

# Radians of opening at a peak that each of these is worth; tuned on 1,000-tile nets.
LENGTH_WEIGHT = 0.5  # a tile edge more of fold
SHARPNESS_WEIGHT = 0.1  # a radian more of fold
SIZE_WEIGHT = 0.1  # a face fewer in the smaller piece

SEAMS_PER_REPORT = 500


def join_greedily(net: Net, progress: Progress) -> None:
    """Try to fold each seam once, the cheapest first.

    A seam costs more as its pieces grow, so that small pieces are joined while there is still room for them. Rather
    than keep the queue up to date, a seam's cost is checked when it comes up, and it goes back if that has risen.
    """
    queue = [(cost, cost, side) for side, cost in _fold_costs(net.model).items()]
    heapq.heapify(queue)
    total = len(queue)
    while queue:
        queued_cost, own_cost, side = heapq.heappop(queue)
        mate = net.model.mate(side)
        assert mate is not None
        one = net.piece_of[side[0]]
        other = net.piece_of[mate[0]]
        if one is not other:
            smaller = min(len(one.faces), len(other.faces))
            cost = own_cost + SIZE_WEIGHT * (smaller - 1)
            if cost > queued_cost:
                heapq.heappush(queue, (cost, own_cost, side))
            else:
                net.keep(net.join(side, mate))
        if len(queue) % SEAMS_PER_REPORT == 0:
            progress("Unfolding", 1 - len(queue) / total)


def _fold_costs(model: PaperModel) -> dict[Side, float]:
    """For each seam, a cost that is lower the sooner it should be folded.

    Round a peak, faces open out with room to spare, so they go first. Long edges go before short ones,
    and sharp folds before gentle ones, which are easier to glue.
    """
    openings = _openings(model)
    costs = {}
    for side, fold in model.folds.items():
        if not model.stands_for_pair(side):
            continue
        face, start = side
        outline = model.outlines[face]
        end = (start + 1) % len(outline)
        opening = max(openings[point] for point in model.side_ends(side))
        length = abs(outline[end] - outline[start]) / model.surface.edge
        merit = opening + LENGTH_WEIGHT * length + SHARPNESS_WEIGHT * abs(fold)
        costs[side] = -round(merit, 6)
    return costs


def _openings(model: PaperModel) -> list[float]:
    """For each point, the angle that its faces leave open when laid flat (its angle defect), up to a half turn."""
    points = np.concatenate(model.faces)
    angles = np.concatenate(model.angles)
    covered = np.bincount(points, weights=angles, minlength=len(model.points))
    openings: list[float] = np.minimum(math.tau - covered, math.pi).tolist()
    return openings
