"""Ghosts: tiles that could be added to a patch, chosen so that all of them can be shown at once.

Four tiles can stand on each side of the rim, and most of them overlap one another. They are taken greedily,
the best first, and each is kept if it is clear of the patch and of the ghosts before it.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from fabricate.geometry.arrays import Flags, Ints

from .. import lattice
from ..contact import clash, placed
from ..model import Tiling, from_corners, inner_vertices, side_steps, twins_of
from ..validate import near_pairs
from .cut_and_project import windows_for
from .edits import TURNS, tile_against


class Ghost(NamedTuple):
    """A tile that could be added: the `side` and `turn` that `edits.added` takes, and its four lattice points."""

    side: int
    turn: int
    corners: Ints


def ghosts(tiling: Tiling) -> list[Ghost]:
    """Tiles for the rim and the holes, no two of which overlap. Round a true Penrose patch they keep it true."""
    candidates = _best_first(tiling)
    corners = np.concatenate([tiling.vertices[tiling.tiles], [ghost.corners for ghost in candidates]])
    together = from_corners(corners - tiling.vertices[0])
    points = together.vertices[together.tiles].tolist()
    placings = list(map(placed, points, side_steps(together).tolist()))
    is_candidate = np.arange(len(together)) >= len(tiling)

    near_and_earlier = defaultdict(list)
    for earlier, later in near_pairs(together.xy[together.tiles], is_candidate).tolist():
        near_and_earlier[later].append(earlier)

    laid = set(range(len(tiling)))
    kept = []
    for number, ghost in enumerate(candidates, start=len(tiling)):
        neighbours = laid.intersection(near_and_earlier[number])
        if not any(clash(placings[number], placings[other]) for other in neighbours):
            laid.add(number)
            kept.append(ghost)
    return kept


def _best_first(tiling: Tiling) -> list[Ghost]:
    """Every tile that stands on the rim: the true ones first, then those that fill a bay, then the wide ones."""
    rim = np.flatnonzero(twins_of(tiling) < 0).tolist()
    candidates = [Ghost(side, turn, tile_against(tiling, side, turn)) for side in rim for turn in TURNS]
    corners = np.array([ghost.corners for ghost in candidates])

    # A tile that covers several sides of the rim is listed once for each, always with the same centre.
    doubled_centres = corners[:, 0] + corners[:, 2]
    _, centre = lattice.distinct_rows(doubled_centres)
    sides_covered = np.bincount(centre)[centre]

    # The last key counts most.
    order = np.lexsort([~from_corners(corners).wide, -sides_covered, ~_are_true(tiling, corners)])
    return [candidates[index] for index in order]


def _are_true(tiling: Tiling, corners: Ints) -> Flags:
    """Which of these tiles belong to a Penrose tiling that holds the patch, or after flips at least its rim."""
    rim_points = tiling.vertices[~inner_vertices(tiling)]
    windows = windows_for(tiling.vertices) or windows_for(rim_points)
    if windows is None:
        return np.zeros(len(corners), bool)
    return np.asarray(windows.hold(corners).all(axis=1))
