"""A sheet of parts as paths for the machine."""

from collections.abc import Iterator
from typing import NamedTuple

import shapely

from fabricate.drawing.arcs import Segment
from fabricate.drawing.page import Page, Shape, Style, Text
from fabricate.drawing.text.strokes import strokes
from fabricate.geometry.arrays import Point, rounded
from fabricate.project.settings import CutterSettings, Settings
from fabricate.project.values.units import sheet_size

from ..parts.marking import HALF_LETTER, engraved_lines
from ..parts.part import STRAIGHT, Part, corners_of
from ..parts.stock import MARGIN
from .arc_fitting import with_arcs
from .holding_tabs import parted_by_tabs, tab_count
from .nesting import Sheet, Size, size_used, stock_of
from .tool_offsets import ToolPath, tool_width

# The colours of LightBurn's tool layers, which it does not run. It may still import them as ordinary layers.
GUIDE_BLUE = "#0c96d9"
GUIDE_ORANGE = "#f36926"
CAPTION_AT = complex(MARGIN, 2.5)  # in the sheet's margin
CAPTION_SIZE = 8


class Path(NamedTuple):
    """In a part's own axes."""

    layer: str
    points: list[Point]
    closed: bool = False
    bulges: tuple[float, ...] = ()


def layer_colours(cutter: CutterSettings) -> dict[str, str]:
    """The layers in cutting order. Those in the guide colours must not be run as cuts."""
    return {
        "engrave": cutter.engrave_colour,
        "back-edge": GUIDE_BLUE,  # where a bevel meets each face
        "front-edge": GUIDE_ORANGE,
        "notes": GUIDE_BLUE,  # which stock this is
        "drill": GUIDE_ORANGE,  # holes that are smaller than the tool
        "whole-outline": GUIDE_BLUE,  # every outline, closed, if there are holding tabs
        "inner": cutter.mountain_colour,
        "outline": cutter.cut_colour,
    }


def sheet_page(sheet: Sheet, number: int, settings: Settings) -> Page:
    """The paths of every part on a sheet, layer by layer."""
    stock = stock_of(sheet)
    width, height = size_used(sheet, settings.exhibit)
    caption = f"Sheet {number}: {stock.thickness:g} mm thick, {stock.tool}, needs {width:g} x {height:g} mm"
    return cutting_page(sheet, caption, sheet_size(settings.exhibit.sheet), settings)


def cutting_page(sheet: Sheet, caption: str, size: Size, settings: Settings) -> Page:
    colours = layer_colours(settings.cutter)
    styles = {layer: Style(colour, settings.cutter.line_width) for layer, colour in colours.items()}
    layers: dict[str, list[Shape]] = {layer: [] for layer in colours}

    lettering = min(CAPTION_SIZE, (size[0] - 2 * MARGIN) / (2 * HALF_LETTER * len(caption)))
    for stroke in strokes(Text(caption, CAPTION_AT, lettering)):
        layers["notes"].append(Shape(stroke, styles["notes"], closed=False, role="notes", layer="notes"))
    for placed in sheet:
        data = (("part", placed.part.name),)
        for layer, points, closed, bulges in _paths(placed.part, placed.cut, settings):
            on_sheet = [placed.on_sheet(point) for point in points]
            layers[layer].append(Shape(on_sheet, styles[layer], closed, layer, data, layer, bulges, placed.part.name))
    return Page(*size, [shape for shapes in layers.values() for shape in shapes], caption, colours)


def _paths(part: Part, cut: ToolPath, settings: Settings) -> Iterator[Path]:
    for line in engraved_lines(part):
        yield Path("engrave", line)
    if part.faces:
        yield _closed("front-edge", part.lower_face.exterior.simplify(STRAIGHT))
        yield _closed("back-edge", part.upper_face.exterior.simplify(STRAIGHT))
    for hole in cut.drilled:
        yield _closed("drill", hole.exterior)
    for ring in sorted(cut.path.interiors, key=lambda ring: rounded(ring.bounds)):  # the same order on any system
        yield _closed("inner", ring)

    # A laser runs the outlines with their gaps. A router's software wants closed ones, and adds tabs of its own.
    options = settings.exhibit
    if options.holding_tabs:
        yield _closed("whole-outline", cut.path.exterior)
    tabs = tab_count(part, options)
    if not tabs:
        yield _closed("outline", cut.path.exterior)
        return
    outline = with_arcs(corners_of(cut.path.exterior))
    for stretch in parted_by_tabs(outline, tabs, options.holding_tabs + tool_width(part.stock, options)):
        yield _open("outline", stretch)


def _closed(layer: str, ring: shapely.Geometry) -> Path:
    sides = with_arcs(corners_of(ring))
    bulges = tuple(side.bulge for side in sides)
    return Path(layer, [side.start for side in sides], True, bulges if any(bulges) else ())


def _open(layer: str, sides: list[Segment]) -> Path:
    points = [*(side.start for side in sides), sides[-1].end]
    return Path(layer, points, False, (*(side.bulge for side in sides), 0.0))
