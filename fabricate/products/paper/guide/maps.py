"""Maps of the tiles as the viewer sees them, on which each piece or section is tinted and named."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fabricate.drawing.documents.document import Document
from fabricate.drawing.documents.panels import Panel
from fabricate.drawing.documents.tile_map import TileMap, map_pages
from fabricate.drawing.page import Box, Item, Shape, Style, Text, line
from fabricate.drawing.text.label_room import centred
from fabricate.geometry.arrays import Floats, Ints, Point, around, as_points

from ..model import PaperModel

# Lengths are in mm on the page.
SMALLEST_EDGE = 2.2  # a larger model's map is spread over several pages
SMALLEST_EDGE_IN_PANEL = 3.0  # or else the map gets a page
TILE_LINE, TILE_LINE_WIDTH = "#888888", 0.08
THICKEST_BORDER, BORDERS_PER_EDGE = 0.5, 10  # the line round an area
LARGEST_NAME, NAME_PER_ROOT_EDGE = 5.0, 1.3  # names shrink more slowly than tiles, to stay legible
TONES = ("#fffbe6", "#b4d2ee", "#e09a5e", "#dcecca", "#bdb2dc")  # each prints as a different grey
WALL_NAME_COLOUR = "#1f4e9c"


class Areas(NamedTuple):
    """The pieces or sections that a map shows."""

    subject: str  # as in "the pieces"
    note: str
    name_of: dict[int, str]  # for each face that it shows
    role: str  # of the names in SVG


def map_panel(model: PaperModel, shown: Areas, room: Box) -> Panel | None:
    """The map as a panel that has at least this room, unless its tiles would be too small there."""
    tiles, points, span = _laid_out(model, shown)
    whole = [0, complex(*span)]
    if TileMap.fitted(room, whole).scale * model.surface.edge < SMALLEST_EDGE_IN_PANEL:
        return None

    def picture(box: Box) -> list[Item]:
        return _drawn(TileMap.fitted(box, whole), model, shown, tiles.tolist(), as_points(points))

    return Panel(f"A map of {shown.subject}", shown.note, picture)


def _laid_out(model: PaperModel, shown: Areas) -> tuple[Ints, Floats, Floats]:
    """The map's tiles, where the viewer sees each point from their lower left, and their width and height."""
    tiles = np.array(sorted(filter(model.is_tile, shown.name_of)))
    seen = model.surface.seen(model.points)
    corners = seen[model.surface.faces[tiles]]
    return tiles, seen - corners.min(axis=(0, 1)), np.ptp(corners, axis=(0, 1))


def add_map_pages(document: Document, model: PaperModel, shown: Areas) -> None:
    """Add the map on one page, or a grid of pages."""
    surface = model.surface
    tiles, seen, span = _laid_out(model, shown)
    middles, points = seen[surface.faces[tiles]].mean(axis=1), as_points(seen)
    grid, scale = _grid(span, surface.edge, document.body)
    for page in map_pages(f"{shown.subject}, as the viewer sees them", middles, span, grid):
        box = document.new_page(page.subject)
        tile_map = TileMap(scale, box.centre - page.centre * scale)
        document.add(_drawn(tile_map, model, shown, tiles[page.tiles].tolist(), points))


def _grid(span: Floats, edge: float, box: Box) -> tuple[Ints, float]:
    """How many columns and rows of pages the map of a tiling of this `span` takes, and its scale."""
    room = np.array([box.width, box.height])
    one_page_scale = (room / span).min()
    if one_page_scale * edge >= SMALLEST_EDGE:
        return np.ones(2, int), one_page_scale
    overlap = 2 * edge  # tiles are drawn whole, so they reach past their part of the map
    largest_part = room * edge / SMALLEST_EDGE - overlap
    grid = np.ceil(span / largest_part).astype(int)
    return grid, (room / (span / grid + overlap)).min()


def _drawn(tile_map: TileMap, model: PaperModel, shown: Areas, faces: list[int], points: list[Point]) -> list[Item]:
    style_of = {name: Style(TILE_LINE, TILE_LINE_WIDTH, tone) for name, tone in _tones(model, shown, faces).items()}
    tiles = {}
    for face in faces:
        outline = [points[point] for point in model.faces[face]]
        tiles[face] = tile_map.draw(outline, style_of[shown.name_of[face]], "map-tile")
    edge = tile_map.scale * model.surface.edge
    size = round(min(LARGEST_NAME, NAME_PER_ROOT_EDGE * math.sqrt(edge)), 1)
    tile_map.shapes += _borders(model, shown, tiles, edge)
    tile_map.labels += _names(model, shown, tiles, size)
    tile_map.labels += _wall_names(model, shown, tiles, size)
    return tile_map.items


def _tones(model: PaperModel, shown: Areas, faces: list[int]) -> dict[str, str]:
    """A tone for each area, by greedy colouring: the first of those that the fewest of its neighbours have."""
    beside: dict[str, set[str | None]] = defaultdict(set)
    neighbours = (model.surface.twins // 4).reshape(-1, 4)[faces].tolist()
    for face, across in zip(faces, neighbours):
        beside[shown.name_of[face]].update(map(shown.name_of.get, across))
    tones: dict[str, str] = {}
    for name, others in beside.items():
        taken = [tones[other] for other in others if other in tones]
        tones[name] = min(TONES, key=taken.count)
    return tones


def _borders(model: PaperModel, shown: Areas, tiles: dict[int, list[Point]], edge: float) -> Iterator[Shape]:
    """A line round what is shown, and once on each side that parts two areas."""
    style = Style(width=min(THICKEST_BORDER, round(edge / BORDERS_PER_EDGE, 2)))
    neighbours = (model.surface.twins // 4).reshape(-1, 4)
    for face, corners in tiles.items():
        for neighbour, (start, end) in zip(neighbours[face].tolist(), around(corners)):
            beyond = shown.name_of.get(neighbour)
            if beyond is None or (neighbour < face and beyond != shown.name_of[face]):
                yield line(start, end, style)


def _names(model: PaperModel, shown: Areas, tiles: dict[int, list[Point]], size: float) -> Iterator[Text]:
    """A name on each patch. A piece has several patches where only walls join its tiles."""
    left = set(tiles)
    for first in tiles:
        if first not in left:
            continue
        name = shown.name_of[first]
        left.remove(first)
        patch = [first]
        for face in patch:  # a flood fill: the list grows while it is read
            for neighbour, _ in filter(None, model.mates[face]):
                if neighbour in left and shown.name_of[neighbour] == name:
                    left.remove(neighbour)
                    patch.append(neighbour)
        centres = [sum(tiles[face]) / 4 for face in patch]
        yield centred(Text(name, _most_central(centres), size, role=shown.role))


def _wall_names(model: PaperModel, shown: Areas, tiles: dict[int, list[Point]], size: float) -> Iterator[Text]:
    """The viewer sees walls edge on, so a piece that has only walls is named on the rim, where they start."""
    with_tiles = {name for face, name in shown.name_of.items() if model.is_tile(face)}
    places_of: dict[str, list[Point]] = {}
    for face, corners in tiles.items():
        for mate, (start, end) in zip(model.mates[face], around(corners)):
            if mate and not model.is_tile(mate[0]) and mate[0] in shown.name_of:
                places_of.setdefault(shown.name_of[mate[0]], []).append((start + end) / 2)
    for name, places in places_of.items():
        if name not in with_tiles:
            yield centred(Text(name, _most_central(places), size, role="map-wall", colour=WALL_NAME_COLOUR))


def _most_central(points: list[Point]) -> Point:
    """The point nearest to their mean. The mean itself may lie outside a bent piece."""
    mean = sum(points) / len(points)
    return min(points, key=lambda point: round(abs(point - mean), 6))
