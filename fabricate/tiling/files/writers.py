"""A tiling as JSON, SVG and CSV. Rows are formatted in bulk, since a tiling may have a million."""

from collections.abc import Sequence

import numpy as np

from fabricate.drawing.inks import is_dark
from fabricate.drawing.page import OUTLINE, TILE_TINTS, WHITE
from fabricate.formats.number_text import format_rows
from fabricate.geometry.arrays import Ints

from ..model import Tiling

FORMAT = "fabricate-tiling"
VERSION = 1
STROKES_AN_EDGE = 50  # a tile's edge is this many times as long as its outline is wide

_CSV_HEADING = "x1,y1,x2,y2,x3,y3,x4,y4\n"
_CSV_DECIMALS = 9
_CSV_ROW = ",".join([f"%.{_CSV_DECIMALS}f"] * 8) + "\n"


def json_bytes(tiling: Tiling) -> bytes:
    """The exact lattice coordinates and the tiles' corners, a row a line."""
    text = (
        f'{{"format": "{FORMAT}", "version": {VERSION},\n'
        f'"vertices": [\n{_json_rows(tiling.vertices)}\n],\n'
        f'"tiles": [\n{_json_rows(tiling.tiles)}\n]}}\n'
    )
    return text.encode()


def _json_rows(table: Ints) -> str:
    return format_rows("[%d,%d,%d,%d],\n", table).removesuffix(",\n")


def svg_bytes(tiling: Tiling, edge: float = 20.0, colours: Sequence[str] = TILE_TINTS) -> bytes:
    """A polygon for each tile, in order, at true size for an edge of so many mm."""
    stroke = edge / STROKES_AN_EDGE
    xy = tiling.xy * (edge, -edge)  # y points down in SVG
    xy += stroke - xy.min(axis=0)
    width, height = xy.max(axis=0) + stroke

    # Each vertex is formatted once, however many tiles share it.
    vertices = np.array(format_rows("%.3f,%.3f ", xy).split(), object)
    paints = np.array([[_paint(kind, colour) for colour in colours] for kind in ("narrow", "wide")], object)
    tiles_paints = paints[tiling.wide.astype(int), tiling.colour_numbers(len(colours))]
    rows = np.column_stack([tiles_paints, vertices[tiling.tiles]])
    polygons = format_rows('<polygon %s points="%s %s %s %s"/>\n', rows)
    text = (
        '<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{width:.3f}mm" height="{height:.3f}mm" viewBox="0 0 {width:.3f} {height:.3f}" '
        f'stroke="{OUTLINE}" stroke-width="{stroke:.3g}" stroke-linejoin="round">\n'
        f"{polygons}</svg>\n"
    )
    return text.encode()


def _paint(kind: str, colour: str) -> str:
    """A tile's attributes. A dark tile has a white outline, to part it from dark neighbours."""
    outline = f' stroke="{WHITE}"' if is_dark(colour) else ""
    return f'class="{kind}" fill="{colour}"{outline}'


def csv_bytes(tiling: Tiling) -> bytes:
    """A row of four corners for each tile, in tile edges, with y up."""
    corners = tiling.xy[tiling.tiles].reshape(-1, 8)
    rows = corners.round(_CSV_DECIMALS) + 0.0  # adding zero turns -0.0 into 0.0
    return (_CSV_HEADING + format_rows(_CSV_ROW, rows)).encode()
