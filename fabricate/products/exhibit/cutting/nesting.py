"""Parts nested on stock sheets."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from fabricate.geometry.arrays import Floats, Point
from fabricate.geometry.nesting import Grid, nest
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import sheet_size

from ..parts.part import Part, corners_of, pose_of
from ..parts.stock import MARGIN, extent
from .tool_offsets import ToolPath, tool_path, tool_width, with_kerf

INSIDE_MARGIN = complex(MARGIN, MARGIN)
CELLS = 50_000  # in the nesting grid of a sheet; more would pack tighter, and slower
TURNS = 12  # ways round in which a part is tried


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
    def matrix(self) -> Floats:
        """From the sheet, with z up from the table, to the view frame."""
        back = 1 / self.turn
        origin = -self.shift / self.turn
        x, y, at = (np.array([point.real, point.imag, 0]) for point in (back, 1j * back, origin))
        return np.asarray(self.part.pose @ pose_of(at, x, y))


Sheet = list[Placed]


def lay_out(parts: list[Part], settings: ExhibitSettings) -> list[Sheet]:
    """Nest the parts, each of which must fit the room on a sheet. Each thickness has sheets of its own."""
    stocks: dict[float, list[Part]] = {}
    for part in parts:
        stocks.setdefault(part.thickness, []).append(part)
    return [sheet for stock in stocks.values() for sheet in _nested(stock, settings)]


def thickness_of(sheet: Sheet) -> float:
    return sheet[0].part.thickness


def _nested(parts: list[Part], settings: ExhibitSettings) -> list[Sheet]:
    width, height = sheet_size(settings.sheet)
    gap = tool_width(settings) + settings.spacing
    grid = Grid((width - 2 * MARGIN, height - 2 * MARGIN), gap, CELLS)

    outlines = []
    for part in parts:
        corners = corners_of(with_kerf(part.outline, settings.kerf).exterior)
        lengthwise = 1 / extent(part.outline).direction
        turns = [lengthwise * cmath.rect(1, math.tau * n / TURNS) for n in range(TURNS)]
        outlines.append(grid.stamps(corners, turns, part))

    sheets = []
    for nested in nest(outlines, grid):
        sheet = []
        for stamps, seat in nested.seated:
            turn, shift = grid.pose(seat)
            sheet.append(Placed(stamps.owner, tool_path(stamps.owner.outline, settings), turn, shift + INSIDE_MARGIN))
        sheets.append(sheet)
    return sheets


def sheet_numbers(sheets: list[Sheet]) -> dict[Part, int]:
    """The sheet that each part is on, counted from 1."""
    return {placed.part: number for number, sheet in enumerate(sheets, 1) for placed in sheet}
