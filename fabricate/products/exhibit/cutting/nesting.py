"""Parts nested on stock sheets."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, Point, as_xy
from fabricate.geometry.nesting import Grid, nest
from fabricate.geometry.sheet_check import require_laid_apart
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import sheet_size

from ..parts.part import Part, corners_of, pose_of
from ..parts.stock import MARGIN, Stock, extent
from .tool_offsets import ToolPath, tool_path, tool_width, with_kerf

INSIDE_MARGIN = complex(MARGIN, MARGIN)
CELLS = 50_000  # in the nesting grid of a sheet; more would pack tighter, and slower
FINE_CELLS = 200_000  # for parts so small that the waste round each of them adds up
MANY_TO_A_SHEET = 50  # parts are that small if so many of the median one have the area of a sheet
SAME_POINT = 1e-9  # mm; a side of no length has no direction in which to grow
TURNS = 12  # ways round in which a part is tried
PART_SHEETS = (0.25, 0.5, 0.75)  # the shares of its length into which the last sheet's parts may be gathered
DENSEST = 0.8  # of a sheet; parts hardly ever cover more, so a shorter piece is not tried


@dataclass
class Placed:
    """A part on a sheet."""

    part: Part
    cut: ToolPath
    turn: Point
    shift: Point

    def on_sheet(self, point: Point) -> Point:
        return point * self.turn + self.shift

    @property
    def rim(self) -> list[Point]:
        """The cut round it, on the sheet."""
        return [self.on_sheet(corner) for corner in corners_of(self.cut.path.exterior)]

    @property
    def matrix(self) -> Floats:
        """From the sheet, with z up from the table, to the view frame."""
        back = 1 / self.turn
        origin = -self.shift / self.turn
        x, y, at = (np.array([point.real, point.imag, 0]) for point in (back, 1j * back, origin))
        return np.asarray(self.part.pose @ pose_of(at, x, y))


Sheet = list[Placed]
Seated = tuple[Part, Point, Point]  # with its turn and its shift
Size = tuple[float, float]


def lay_out(parts: list[Part], settings: ExhibitSettings) -> list[Sheet]:
    """Nest the parts, each of which must fit the room on a sheet. Each thickness and bit has sheets of its own."""
    stocks: dict[Stock, list[Part]] = {}
    for part in parts:
        stocks.setdefault(part.stock.sheet, []).append(part)
    sheets = []
    for alike in stocks.values():
        *full, last = _nested(alike, settings)
        sheets += [*full, _gathered(last, settings)]
    laid = [[_placed(seated, settings) for seated in sheet] for sheet in sheets]
    for sheet in laid:
        require_laid_apart([placed.rim for placed in sheet], sheet_size(settings.sheet))
    return laid


def stock_of(sheet: Sheet) -> Stock:
    return sheet[0].part.stock.sheet


def size_used(sheet: Sheet, settings: ExhibitSettings) -> Size:
    """The least piece, in whole centimetres, from which a sheet's parts can be cut as they lie."""
    corners = as_xy([corner for placed in sheet for corner in placed.rim])
    width, height = np.minimum(np.ceil((corners.max(axis=0) + MARGIN) / 10) * 10, sheet_size(settings.sheet))
    return float(width), float(height)


def _nested(parts: list[Part], settings: ExhibitSettings, share: float = 1.0) -> list[list[Seated]]:
    """The parts on sheets of this share of the length; or no sheets, if that is too short for one of them."""
    width, height = sheet_size(settings.sheet)
    width, height = (width * share, height) if width >= height else (width, height * share)
    if min(width, height) <= 2 * MARGIN:
        return []
    gap = tool_width(parts[0].stock, settings) + settings.spacing
    typical = np.median([part.outline.area for part in parts])
    cells = FINE_CELLS if MANY_TO_A_SHEET * typical < math.prod(sheet_size(settings.sheet)) else CELLS
    grid = Grid((width - 2 * MARGIN, height - 2 * MARGIN), gap, round(cells * share))

    outlines = []
    for part in parts:
        rim = with_kerf(part.outline, settings.kerf).exterior
        corners = corners_of(shapely.remove_repeated_points(rim, SAME_POINT))
        lengthwise = 1 / extent(part.outline).direction
        turns = [lengthwise * cmath.rect(1, math.tau * n / TURNS) for n in range(TURNS)]
        outlines.append(grid.stamps(corners, turns, part))
    if not all(stamps.each for stamps in outlines):
        return []
    return [[(stamps.owner, *grid.pose(seat)) for stamps, seat in sheet.seated] for sheet in nest(outlines, grid)]


def _gathered(sheet: list[Seated], settings: ExhibitSettings) -> list[Seated]:
    """A part-filled sheet with its parts at one end, so that a shorter piece will do, or a square offcut is left."""
    parts = [part for part, _, _ in sheet]
    filled = sum(shapely.Polygon(part.outline.exterior).area for part in parts) / math.prod(sheet_size(settings.sheet))
    for share in PART_SHEETS:
        if filled < DENSEST * share:
            shorter = _nested(parts, settings, share)
            if len(shorter) == 1:
                return shorter[0]
    return sheet


def _placed(seated: Seated, settings: ExhibitSettings) -> Placed:
    part, turn, shift = seated
    return Placed(part, tool_path(part, settings), turn, shift + INSIDE_MARGIN)


def sheet_numbers(sheets: list[Sheet]) -> dict[Part, int]:
    """The sheet that each part is on, counted from 1."""
    return {placed.part: number for number, sheet in enumerate(sheets, 1) for placed in sheet}
