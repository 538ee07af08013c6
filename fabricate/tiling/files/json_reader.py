"""Tilings as our own JSON holds them: a table of vertices on the lattice, and a table of tiles' corners."""

import json

import numpy as np

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Ints

from .. import lattice
from ..model import BACKWARDS, Tiling, side_steps
from .writers import FORMAT, VERSION

LARGEST_NUMBER = lattice.LARGEST_COORDINATE / 10


def read_json(text: str) -> Tiling:
    """The tiling in the text of a tiling.json. Whether its tiles fit together is not checked here."""
    try:
        stored = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise FabricateError(f"The JSON is damaged or cut off: {error}. Save or download it again.") from None
    if not isinstance(stored, dict) or stored.get("format") != FORMAT:
        raise FabricateError(f'The JSON lacks "format": "{FORMAT}". Give a tiling.json, or use CSV or SVG.')
    version = stored.get("version")
    if version not in (VERSION, str(VERSION)):
        raise FabricateError(
            f"The tiling has format version {version!r:.20}, and this release reads {VERSION}. Upgrade fabricate."
        )
    return from_tables(stored.get("vertices"), stored.get("tiles"))


def from_tables(vertex_rows: object, tile_rows: object) -> Tiling:
    """A tiling from two lists of rows of four integers: lattice coordinates, and the numbers of each tile's corners.

    Vertices that are listed twice or never used are tidied away, and clockwise tiles are turned round.
    """
    vertices = _table(vertex_rows, "vertices")
    tiles = _table(tile_rows, "tiles")
    missing = (tiles < 0) | (tiles >= len(vertices))
    if missing.any():
        tile = missing.any(axis=1).argmax()
        raise FabricateError(
            f"tiles[{tile}] names a vertex that does not exist. Number them from 0 to {len(vertices) - 1}."
        )
    on_lattice = lattice.is_vertex(vertices)
    if not on_lattice.all():
        raise FabricateError(
            f"vertices[{on_lattice.argmin()}] breaks the lattice's congruences. "
            "x1 + x2 + 2·x3 must divide by 4, and x2 + x3 + x4 by 2."
        )
    return _counter_clockwise(_without_spare_vertices(vertices, tiles))


def _table(rows: object, name: str) -> Ints:
    if not isinstance(rows, list) or not rows:
        raise FabricateError(f'The tiling has no "{name}". Give a list of rows of four integers.')
    for number, row in enumerate(rows):
        if not _is_four_integers(row):
            raise FabricateError(f"{name}[{number}] is {row!r:.60}. Give four integers, each within ±10¹¹.")
    return np.array(rows, np.int64)


def _is_four_integers(row: object) -> bool:
    if not isinstance(row, list) or len(row) != 4:
        return False
    for value in row:
        if type(value) not in (int, float):  # isinstance would let True and False pass
            return False
        if abs(value) > LARGEST_NUMBER or value % 1 != 0:
            return False
    return True


def _without_spare_vertices(vertices: Ints, tiles: Ints) -> Tiling:
    """Only the first listing of each vertex that a tile uses is kept, in the order of the file."""
    point_of_vertex = lattice.distinct_rows(vertices)[1]
    _, first_listing, same_as = np.unique(point_of_vertex, return_index=True, return_inverse=True)
    corners = first_listing[same_as][tiles]
    used, renumbered = np.unique(corners, return_inverse=True)
    return Tiling(vertices[used], renumbered.reshape(-1, 4))


def _counter_clockwise(tiling: Tiling) -> Tiling:
    steps = side_steps(tiling)
    left_turn = (steps[:, 1] - steps[:, 0]) % lattice.FULL_TURN
    clockwise = left_turn > lattice.HALF_TURN
    reversed_tiles = tiling.tiles[:, BACKWARDS]
    return Tiling(tiling.vertices, np.where(clockwise[:, None], reversed_tiles, tiling.tiles))
