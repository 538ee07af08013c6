"""What the Lattice button shows: each corner's integers, the five steps, and the lines of the floor's grid."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fabricate.geometry.arrays import Floats
from fabricate.surface.eye import reshaped, uncorrected
from fabricate.surface.lattice import FIVE_STEPS, RULE, RULE_OF_THE_FLOOR, corner_integers, grid_under
from fabricate.surface.model import Surface

from .packing import packed_integers, packed_lengths

FLOOR_GAP = 0.5  # tile edges from the lowest corner down to the grid, where there is no box
GRID_MARGIN = 0.5  # squares of the grid beyond the outermost corners, likewise

TAPERED_GRID = "The grid tapers, as the model is reshaped for its eye point."
NO_GRID = "The Wieringa roof's corners stand over no square grid."


def lattice_of(surface: Surface, letters: dict[int, str]) -> dict[str, Any]:
    """`letters` are those that are printed at some of the surface's points."""
    grid = grid_of(surface)
    sentences = [RULE, RULE_OF_THE_FLOOR if grid else NO_GRID]
    if grid and surface.eye:
        sentences.append(TAPERED_GRID)
    return {
        "integers": packed_integers(corner_integers(surface)),
        "letters": " ".join(letters.get(point, "") for point in range(len(surface.points))).rstrip(),
        "steps": FIVE_STEPS.tolist(),
        "rule": " ".join(sentences),
        "grid": grid,
    }


def grid_of(surface: Surface, box_floor: Floats | None = None) -> list[dict[str, Any]] | None:
    """For x1 and then x2, the lines on which it is constant: the first one's number, and the two ends of each.

    A line starts at the edge that has its number on the box's floor. `box_floor` holds the corners of that floor.
    """
    level = surface.points[:, 1].min() - FLOOR_GAP * surface.edge if box_floor is None else box_floor[0, 1]
    grid = grid_under(uncorrected(surface), level)
    if grid is None:
        return None
    if box_floor is None or surface.eye:
        pairs, margin = corner_integers(surface)[:, :2].astype(float), GRID_MARGIN
    else:
        pairs, margin = grid.pairs(box_floor), 0.0
    low, high = pairs.min(axis=0) - margin, pairs.max(axis=0) + margin
    x1s, x2s = map(np.arange, np.ceil(low), np.floor(high) + 1)

    def lines(first: float, pairs_at_ends: ArrayLike) -> dict[str, Any]:
        ends = grid.places(pairs_at_ends)
        if surface.eye:  # its map keeps lines straight and plumb lines plumb, so each corner stays over its point
            ends = reshaped(ends, surface.eye)
            ends[..., 1] = level
        return {"first": int(first), "ends": packed_lengths(ends)}

    return [
        lines(x1s[0], [[(x1, low[1]), (x1, high[1])] for x1 in x1s]),
        lines(x2s[0], [[(high[0], x2), (low[0], x2)] for x2 in x2s]),
    ]
