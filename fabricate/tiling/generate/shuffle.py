"""Random tilings by hexagon flips: three tiles round a vertex can fill their hexagon in one other way.

Many hexagons flip at once. They are picked as in Luby's algorithm for an independent set: each draws a
random rank, and flips only if it outranks every hexagon with which it shares a tile.
"""

import numpy as np

from fabricate.geometry.arrays import Flags, Ints
from fabricate.progress import Progress, quiet

from ..model import Tiling, inner_vertices

ROUNDS = 300  # another number would change the tiling that a stored seed gives
_DROPPED_BITS = np.uint64(40)  # of a draw's 64, which leaves room in a rank for the vertex's number


def shuffle(tiling: Tiling, seed: int, rounds: int = ROUNDS, progress: Progress = quiet) -> Tiling:
    """The same outline, filled another way. In each round, about half of the hexagons try to flip."""
    vertices = tiling.vertices.copy()
    tiles = tiling.tiles.copy()
    inner = inner_vertices(tiling)
    stream = np.random.PCG64(seed)  # its raw stream is the same in every numpy
    for done in range(rounds):
        progress("Shuffling", done / rounds)
        rank = _draw_ranks(tiles, inner, stream)
        tile, corner = _winning_hexagons(tiles, rank)
        flip_hexagons(vertices, tiles, tile, corner)
    return Tiling(vertices, tiles)


def hexagon_centres(tiles: Ints, inner: Flags) -> Ints:
    """Those of the `inner` vertices at which just three tiles meet."""
    tiles_at = np.bincount(tiles.ravel(), minlength=len(inner))
    return np.flatnonzero(inner & (tiles_at == 3))


def _draw_ranks(tiles: Ints, inner: Flags, stream: "np.random.PCG64") -> Ints:
    """For each vertex, a rank of its own if it is the centre of a hexagon that tries to flip, or else 0."""
    count = len(inner)
    centres = hexagon_centres(tiles, inner)
    draws = (stream.random_raw(len(centres)) >> _DROPPED_BITS).astype(np.int64)
    tries = draws % 2 == 1
    rank = np.zeros(count, np.int64)
    rank[centres] = np.where(tries, draws * count + centres, 0)
    return rank


def _winning_hexagons(tiles: Ints, rank: Ints) -> tuple[Ints, Ints]:
    """A row for each hexagon that flips: its three tiles, and which corner of each is its centre."""
    tile, corner = np.nonzero(rank[tiles])
    centre = tiles[tile, corner]
    best_on_tile = rank[tiles[tile]].max(axis=1)
    outranked = np.zeros(len(rank), bool)
    outranked[centre[rank[centre] < best_on_tile]] = True

    winners = np.flatnonzero(~outranked[centre])
    by_centre = np.argsort(centre[winners], kind="stable")
    threes = winners[by_centre].reshape(-1, 3)
    return tile[threes], corner[threes]


def flip_hexagons(vertices: Ints, tiles: Ints, tile: Ints, corner: Ints) -> None:
    """Flip these hexagons in place. Each centre moves, and is joined to the three corners that it was not.

    `tile` has a row of three tiles for each hexagon, and `corner` says which corner of each is the centre.
    """
    centre = tiles[tile, corner]
    right = tiles[tile, (corner + 1) % 4]
    far = tiles[tile, (corner + 2) % 4]
    left = tiles[tile, (corner + 3) % 4]

    # The next tile round the centre is the one whose right corner is this one's left.
    is_next = right[:, None, :] == left[:, :, None]
    next_far = np.take_along_axis(far, is_next.argmax(axis=2), axis=1)
    tiles[tile] = np.stack([centre, far, left, next_far], axis=-1)

    # The centre moves by the sum of the three edges that left it.
    moved = centre[:, 0]
    vertices[moved] = vertices[right].sum(axis=1) - 2 * vertices[moved]
