"""Small changes to a valid tiling. Each gives another valid tiling, or is refused with its cause."""

import numpy as np

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Ints
from fabricate.geometry.topology import face_groups

from .. import lattice
from ..generate.shuffle import flip_hexagons, hexagon_centres
from ..lattice import FULL_TURN, HALF_TURN
from ..model import Tiling, from_corners, inner_vertices, subset, twins_of
from ..validate import by_number, check_tiles

TURNS = range(1, HALF_TURN)  # the angles at which a tile can stand on a side, in tenths of a turn


def removed(tiling: Tiling, tile: int) -> Tiling:
    """The tiling without this tile. The others keep their order."""
    if tile not in range(len(tiling)):
        raise FabricateError("There is no such tile. Pick one of the tiling's.")
    if len(tiling) == 1:
        raise FabricateError("This is the last tile. Add another before you remove it.")
    rest = subset(tiling, np.arange(len(tiling)) != tile)
    parts = np.unique(face_groups(twins_of(rest)))
    if len(parts) > 1:
        raise FabricateError(
            "Without this tile the patch would fall apart, since tiles hold together only by their edges. "
            "First remove the tiles that hang on it, or join them another way."
        )
    return rest


def added(tiling: Tiling, side: int, turn: int) -> Tiling:
    """The tiling with one more tile, which comes last: that of `tile_against`."""
    is_free = side in range(tiling.tiles.size) and twins_of(tiling)[side] < 0
    if not is_free or turn not in TURNS:
        raise FabricateError("No tile can be laid there. Pick a place on the rim or in a hole.")
    corners = [*tiling.vertices[tiling.tiles], tile_against(tiling, side, turn)]
    larger = from_corners(np.array(corners))
    check_tiles(larger, by_number(larger))
    return larger


def tile_against(tiling: Tiling, side: int, turn: int) -> Ints:
    """The corners of the tile that lies outside this side, with an angle of `turn` tenths where the side starts."""
    tile, corner = divmod(side, 4)
    start = tiling.vertices[tiling.tiles[tile, corner]]
    end = tiling.vertices[tiling.tiles[tile, (corner + 1) % 4]]
    heading = lattice.step_numbers(end - start)
    outwards = lattice.STEPS[(heading - turn) % FULL_TURN]
    return np.array([start, start + outwards, end + outwards, end])


def hexagons(tiling: Tiling) -> list[int]:
    """The vertices at which a hexagon can be flipped."""
    centres = hexagon_centres(tiling.tiles, inner_vertices(tiling))
    return [int(centre) for centre in centres]


def flipped(tiling: Tiling, centre: int) -> Tiling:
    """The tiling with the hexagon round this vertex filled the other way. Its centre keeps its number."""
    if centre not in hexagons(tiling):
        raise FabricateError("There is no hexagon to flip there. Pick a corner that just three tiles surround.")
    vertices = tiling.vertices.copy()
    tiles = tiling.tiles.copy()
    tile, corner = np.nonzero(tiles == centre)
    flip_hexagons(vertices, tiles, tile[None], corner[None])
    return Tiling(vertices, tiles)
