"""Adding up steps along tile edges, which is how every other picture of a tiling is made exact."""

import numpy as np

from ..common import Ints
from ..topology import side_ends


class NotClosed(Exception):
    """Two ways to a corner of this tile add up differently."""

    def __init__(self, tile: int) -> None:
        self.tile = tile


def walk(tiles: Ints, moves: Ints, anchor: int = 0) -> Ints:
    """For each vertex, the sum of `moves` (a row for each side) along any path from the anchor.

    Vertices that no path reaches make a tile that does not close.
    """
    start, end = side_ends(tiles)
    count = int(tiles.max()) + 1
    order = np.argsort(start, kind="stable")
    first, ahead = np.searchsorted(start[order], np.arange(count + 1)).tolist(), end[order].tolist()
    came_by = [-1] * count
    came_by[anchor], queue = 0, [anchor]
    for vertex in queue:
        for side in range(first[vertex], first[vertex + 1]):
            if came_by[ahead[side]] < 0:
                came_by[ahead[side]] = side
                queue.append(ahead[side])

    parent, total = start[order[came_by]], moves[order[came_by]]
    roots = np.append(np.flatnonzero(np.array(came_by) < 0), anchor)
    parent[roots], total[roots] = roots, 0
    while (parent[parent] != parent).any():  # each round doubles the stretch of path that is summed
        total, parent = total + total[parent], parent[parent]
    wrong = (total[end] - total[start] != moves).any(axis=1)
    if wrong.any():
        raise NotClosed(int(wrong.argmax()) // 4)
    return total
