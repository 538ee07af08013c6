"""Parts nested on stock sheets."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats, Point
from fabricate.geometry.nesting import Grid, nest
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import sheet_size

from ..parts.part import Part, corners_of, largest
from ..parts.stock import MARGIN, MITRE_LIMIT, extent

INSIDE_MARGIN = complex(MARGIN, MARGIN)
CELLS = 50_000  # in the nesting grid of a sheet; more would pack tighter, and slower
TURNS = 12  # ways round in which a part is tried


@dataclass
class Placed:
    """A part on a sheet."""

    part: Part
    turn: Point
    shift: Point

    def on_sheet(self, point: Point) -> Point:
        return point * self.turn + self.shift

    @property
    def matrix(self) -> Floats:
        """From the sheet, with z up from the table, to the view frame."""
        back = 1 / self.turn
        origin = -self.shift / self.turn
        sheet_to_part = [
            [back.real, -back.imag, 0, origin.real],
            [back.imag, back.real, 0, origin.imag],
            [0, 0, 1, 0],
            [0, 0, 0, 1],
        ]
        return np.asarray(self.part.pose @ np.array(sheet_to_part))


Sheet = list[Placed]


def with_kerf(outline: shapely.Polygon, kerf: float) -> shapely.Polygon:
    """The line that the middle of the cut follows."""
    grown = outline.buffer(kerf / 2, join_style="mitre", mitre_limit=MITRE_LIMIT)
    # A kerf nearly as wide as the slots can give stray pieces beside the part.
    return largest(grown)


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
    gap = max(settings.bit, settings.kerf) + settings.spacing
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
            sheet.append(Placed(stamps.owner, turn, shift + INSIDE_MARGIN))
        sheets.append(sheet)
    return sheets


def sheet_numbers(sheets: list[Sheet]) -> dict[Part, int]:
    """The sheet that each part is on, counted from 1."""
    return {placed.part: number for number, sheet in enumerate(sheets, 1) for placed in sheet}
