"""The worksheet's pictures, in black and greys. Lengths are in mm."""

import cmath
import math
from collections.abc import Iterable, Sequence

from fabricate.drawing.documents.figures import Figure, caption, one_under_another, side_by_side
from fabricate.drawing.documents.tile_map import TileMap
from fabricate.drawing.page import INK, Box, Item, Style, Text, line
from fabricate.drawing.text.callouts import Callouts
from fabricate.drawing.text.label_room import centred
from fabricate.geometry.arrays import Point, around, as_points

from ..five_steps import signed
from ..model import PaperModel
from .tasks import Tasks, tiles_to_measure

WIDE = Style(INK, 0.3, "#f2f2f2")  # not white, so that a hole is not taken for a tile
NARROW = Style(INK, 0.3, "#c8c8c8")
NAME_SIZE = 3.2
NAME_DISTANCE = 3.0  # from a corner to the middle of its name
BORDER = 5.0  # round an outline, for the names
CAPTION_SIZE, CAPTION_HEIGHT = 3.0, 5.0
LEAST_WIDTH = 46.0  # of a picture, for its caption
MAP_BORDER = 3.2  # round the map, for the plates
GOOD_MAP_EDGE, TALLEST_MAP = 14.0, 66.0  # the map grows until it has the one or the other
PLATE_PER_EDGE = 0.28  # larger plates would hide the edges between them
NARROW_TILES_CORNER, COUNTS_AS = 144, 70  # degrees: the opposite corner is so near that their names would meet
NUMBER_SIZE, TICK = 2.7, 1.0  # on the number line


def true_sizes(tasks: Tasks, width: float) -> Figure:
    """The flat tiling, and beside it the card faces that are measured, with equal space round them."""
    tiling = _flat_tiling(tasks)
    faces = one_under_another([_card_face(tasks, tile) for tile in tasks.measured.values()])
    gap = (width - tiling.width - faces.width) / 3
    return side_by_side([Figure(0, 0, []), tiling, faces], gap)


def room_for_true_sizes(model: PaperModel) -> tuple[float, float]:
    """The width and height of `true_sizes`, which are known before the net is."""
    tiling = _frame(as_points(model.surface.seen(model.surface.points)))
    faces = [_frame(_lying_down(model.outlines[tile])) for tile in tiles_to_measure(model).values()]
    width = tiling.width + max(face.width for face in faces)
    height = max(tiling.height + CAPTION_HEIGHT, sum(face.height + CAPTION_HEIGHT for face in faces))
    return width, height


def walking_map(tasks: Tasks, width: float) -> Figure:
    """The tiling again, with each name on its corner. The start stands out."""
    corners = tasks.corners
    edge = tasks.model.surface.edge
    levels = [place.imag for place in corners.places]
    good_height = (max(levels) - min(levels)) / edge * GOOD_MAP_EDGE + 2 * MAP_BORDER
    height = min(good_height, TALLEST_MAP)
    box = Box(0, -height, width, height)
    tile_map = TileMap.fitted(box.inset(MAP_BORDER, MAP_BORDER), corners.places)
    _draw_tiles(tile_map, tasks)
    places = [tile_map.on_page(place) for place in corners.places]
    callouts = Callouts(box, places)
    size = min(NAME_SIZE, PLATE_PER_EDGE * edge * tile_map.scale)
    for corner, (name, place) in enumerate(zip(corners.names, places)):
        callouts.add(name, place, size, INK, "corner", solid=corner == corners.origin)
    return Figure(width, height, tile_map.items + callouts.items)


def number_line(width: float, reach: int) -> Figure:
    """The integers from −reach to reach."""
    pitch = width / (2 * reach + 1)
    level = -1j * TICK
    items: list[Item] = [line(level, level + width)]
    for place, number in enumerate(range(-reach, reach + 1)):
        at = level + pitch * (place + 0.5)
        items.append(line(at - 1j * TICK, at + 1j * TICK))
        items.append(Text(signed(number), at - 1j * (TICK + NUMBER_SIZE), NUMBER_SIZE, "middle"))
    return Figure(width, 6 * TICK + NUMBER_SIZE, items)


def _flat_tiling(tasks: Tasks) -> Figure:
    corners = tasks.corners
    box, tile_map = _at_true_size(corners.places)
    _draw_tiles(tile_map, tasks)
    for name, place, neighbours in zip(corners.names, corners.places, corners.neighbours):
        along_edges = [corners.places[other] - place for other in neighbours]
        tile_map.labels.append(_name_beside(name, tile_map.on_page(place), along_edges))
    return _captioned(tile_map, box, "The flat tiling, at true size")


def _card_face(tasks: Tasks, tile: int) -> Figure:
    outline = _lying_down(tasks.model.outlines[tile])
    box, tile_map = _at_true_size(outline)
    drawn = tile_map.draw(outline, _style_of(tile, tasks.model), "card-face")
    for index, corner in enumerate(tasks.model.faces[tile]):
        place = drawn[index]
        along_edges = [drawn[index - 1] - place, drawn[(index + 1) % len(drawn)] - place]
        tile_map.labels.append(_name_beside(tasks.corners.names[corner], place, along_edges))
    return _captioned(tile_map, box, f"Card face {tasks.tile_name(tile)}, at true size")


def _lying_down(outline: Sequence[Point]) -> list[Point]:
    """The outline turned so that its longest side is level."""
    longest = max((end - start for start, end in around(outline)), key=lambda side: round(abs(side), 3))
    return [point * abs(longest) / longest for point in outline]


def _frame(points: Sequence[Point]) -> Box:
    """A box that hangs from the origin, and holds these points with their names."""
    xs = [point.real for point in points]
    ys = [point.imag for point in points]
    width = max(max(xs) - min(xs) + 2 * BORDER, LEAST_WIDTH)
    height = max(ys) - min(ys) + 2 * BORDER
    return Box(0, -height, width, height)


def _at_true_size(points: Sequence[Point]) -> tuple[Box, TileMap]:
    box = _frame(points)
    return box, TileMap.fitted(box.inset(BORDER, BORDER), points)  # the frame's height makes the scale 1


def _captioned(tile_map: TileMap, box: Box, words: str) -> Figure:
    under = caption(words, box, CAPTION_SIZE, CAPTION_SIZE, INK)
    return Figure(box.width, box.height + CAPTION_HEIGHT, [*tile_map.items, under])


def _draw_tiles(tile_map: TileMap, tasks: Tasks) -> None:
    for tile in range(tasks.model.tiles):
        outline = [tasks.corners.places[corner] for corner in tasks.model.faces[tile]]
        tile_map.draw(outline, _style_of(tile, tasks.model), "tile")


def _style_of(tile: int, model: PaperModel) -> Style:
    return WIDE if model.surface.wide[tile] else NARROW


def _name_beside(name: str, corner: Point, along_edges: Iterable[Point]) -> Text:
    """A name in the roomiest angle between a corner's edges, so that the corner itself is clear for a ruler."""
    bearings = sorted(round(math.degrees(cmath.phase(edge))) % 360 for edge in along_edges)
    angles = {before: (after - before) % 360 for before, after in around(bearings)}
    start = max(angles, key=lambda start: COUNTS_AS if angles[start] == NARROW_TILES_CORNER else angles[start])
    away = cmath.rect(NAME_DISTANCE, math.radians(start + angles[start] / 2))
    return centred(Text(name, corner + away, NAME_SIZE, role="corner"))
