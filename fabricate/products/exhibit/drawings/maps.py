"""A map of each module from the front: its holes, and the panel that belongs in each."""

import numpy as np
import shapely

from fabricate.drawing.documents.document import Document
from fabricate.drawing.documents.figures import Figure
from fabricate.drawing.documents.tile_map import TileMap
from fabricate.drawing.inks import ink_on
from fabricate.drawing.page import FRAME_TINT, GREY, INK, WHITE, Style, Text
from fabricate.geometry.arrays import Floats, as_points

from ..assembly import Assembly
from ..parts.marking import colour_code
from ..parts.part import corners_of
from ..structure.model import Module
from ..units.unit import Unit
from .page_design import BODY, SUBHEADING

KEY = (
    "Seen from the front, not to scale. Each tile gives its panel's name above its hole, and its paint below. "
    "The hole, the stem and the brace carry the number in that name."
)
TITLE_ROOM = 9.0  # mm on the page, as are the next two
NARROWEST = 30.0
LARGEST_NAME = 4.5
NAMES_PER_EDGE = 6  # font sizes in a tile's edge
NAME_OFFSET, CODE_OFFSET = 0.45j, -1.1j  # font sizes from the middle of a hole to the baselines above and below it
CODE_SIZE = 0.75  # as a share of the name's


def draw_maps(document: Document, assembly: Assembly) -> None:
    modules = assembly.structure.modules
    spans = np.array([np.ptp(_extent(module, assembly), axis=0) for module in modules])
    width, height = spans.max(axis=0)
    scale = float(min(BODY.width / width, (BODY.height - TITLE_ROOM - 1) / height))
    document.add_rows("Which panel goes where", [_map(module, assembly, scale) for module in modules], KEY)


def _units_on(module: Module, assembly: Assembly) -> list[Unit]:
    """Those whose holes are in its boards, whether they are fitted on the bench or on site."""
    region = shapely.union_all([shapely.Polygon(piece.outline.exterior) for piece in module.boards])
    return [unit for unit in assembly.units if unit in module.units or region.contains(unit.socket.centroid)]


def _shadow(unit: Unit, assembly: Assembly) -> Floats:
    """The unit's tile, cast along the line of sight onto the board."""
    surface, board = assembly.surface, assembly.board
    return board.flatten(surface.cast(surface.corners[unit.face], board.normal, board.front))


def _extent(module: Module, assembly: Assembly) -> Floats:
    boards = [assembly.board.flatten(piece.corners) for piece in module.boards]
    return np.concatenate([*boards, *(_shadow(unit, assembly) for unit in _units_on(module, assembly))])


def _map(module: Module, assembly: Assembly, scale: float) -> Figure:
    extent = _extent(module, assembly)
    top_left = complex(extent[:, 0].min(), extent[:, 1].max())
    board = TileMap(scale, -top_left * scale - 1j * TITLE_ROOM)
    for piece in module.boards:
        board.draw(corners_of(piece.outline.exterior), Style(INK, 0.2, FRAME_TINT))

    size = round(min(LARGEST_NAME, scale * assembly.sizes.edge / NAMES_PER_EDGE), 1)
    for unit in _units_on(module, assembly):
        paint = unit.panel.colour
        board.draw(as_points(_shadow(unit, assembly)), Style(ink_on(paint, GREY), 0.15, paint), "tile")
        hole = board.draw(corners_of(unit.socket.exterior), Style(GREY, 0.1, WHITE), "socket")
        middle = sum(hole) / len(hole)
        code = colour_code(assembly.surface, paint)
        board.labels += [
            Text(unit.panel.name, middle + NAME_OFFSET * size, size, "middle", role="panel", colour=ink_on(paint)),
            Text(code, middle + CODE_OFFSET * size, CODE_SIZE * size, "middle", colour=ink_on(paint)),
        ]
    width, height = np.ptp(extent, axis=0) * scale
    title = Text(module.name, -1j * SUBHEADING, SUBHEADING)
    return Figure(max(width, NARROWEST), height + TITLE_ROOM, [title, *board.items])
