"""Laying the pieces of a net out on sheets. Each team has sheets of its own, and plates lie square to the page."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from fabricate.geometry.arrays import Point, around
from fabricate.geometry.nesting import Grid, Sheet, Stamps, nest
from fabricate.progress import Progress

from ..model import PaperModel
from .net import Net
from .page_fit import fitting_turn, levelling_turn
from .piece import Piece
from .teams import Share

BATCH = 110  # pieces nested together: neighbours stay on nearby pages, and time stays linear
FULLEST = 0.75  # the share of their area to which sheets can be hoped to fill; found by trial
RENESTS_PER_CUT = 50  # for all the sheets together, so that many sheets take no longer than few
QUARTER_TURNS = (1, 1j, -1, -1j)
SQUARE = 1e-6  # radians by which sides may miss being parallel or at right angles

Sheets = list[list[Piece]]


class Effort(NamedTuple):
    """It is counted in steps rather than time, so that the same settings give the same net."""

    span: float  # the share of the sheet's sides that a piece may take; smaller pieces nest better
    moves: int  # of annealing, for each face
    piece_cost: float  # the square tile edges of paper that annealing may spend to save a piece
    cells: int  # of a sheet's grid
    turns: int  # at which each piece is tried on the sheets
    renests: int  # for each sheet
    cuts: int = 0  # the most pieces that may be cut in two to save a sheet


EFFORTS = {
    "normal": Effort(span=0.82, moves=0, piece_cost=0, cells=10_000, turns=16, renests=0),
    "best": Effort(span=0.95, moves=40, piece_cost=3.0, cells=50_000, turns=32, renests=30),
}
FEW_PIECES = Effort(span=1.0, moves=6, piece_cost=20, cells=16_000, turns=32, renests=10)
FEW_SHEETS = Effort(span=0.95, moves=6, piece_cost=3.0, cells=30_000, turns=32, renests=10, cuts=6)


class Nester:
    """Nests a net's pieces on sheets of this `grid`."""

    def __init__(self, net: Net, grid: Grid, effort: Effort, progress: Progress) -> None:
        self.net = net
        self.grid = grid
        self.effort = effort
        self.progress = progress
        self._faces_done = 0

    def lay_out(self, shares: list[Share]) -> Sheets:
        """The pieces on each sheet, moved to their places."""
        pieces_of: dict[int | None, list[Piece]] = {}  # by team
        for piece in self.net.pieces():
            share = shares[self.net.share_of[piece.first_face]]
            pieces_of.setdefault(share.team, []).append(piece)
        of_no_team = pieces_of.pop(None, [])
        if not pieces_of:
            return [self._laid(sheet) for sheet in self._nest(of_no_team)]

        laid = []
        emptiest = []
        for pieces in pieces_of.values():
            *full, last = self._nest(pieces)
            laid += [self._laid(sheet) for sheet in full]
            emptiest.append(last)
        return laid + self._with_frame(emptiest, of_no_team)

    def _with_frame(self, of_teams: list[Sheet], frame: list[Piece]) -> Sheets:
        """These sheets and the frame's. Its pieces go into the teams' spare room only if that saves a sheet."""
        outlines = [stamps for piece in frame for stamps in self._stamps(piece)]
        apart = [self._laid(sheet) for sheet in of_teams + self._fewest_sheets(outlines)]

        left_over = []
        for stamps in sorted(outlines, key=lambda stamps: -stamps.cells):
            if not _seat_on_one(of_teams, stamps):
                left_over.append(stamps)
        mixed = of_teams + self._fewest_sheets(left_over)
        return [self._laid(sheet) for sheet in mixed] if len(mixed) < len(apart) else apart

    def _nest(self, pieces: list[Piece]) -> Iterator[Sheet]:
        """Nest the pieces batch by batch. A batch's emptiest sheet is nested again with the next batch."""
        batches = self._batches(pieces)
        left_over: list[Stamps] = []
        for batch in batches:
            self.progress("Nesting", self._faces_done / len(self.net.piece_of))
            outlines = left_over
            for piece in batch:
                outlines += self._stamps(piece)
                self._faces_done += len(piece.faces)
            sheets = self._fewest_sheets(outlines)
            if batch is not batches[-1]:
                emptiest = sheets.pop()
                left_over = [stamps for stamps, _ in emptiest.seated]
            yield from sheets

    def _fewest_sheets(self, outlines: list[Stamps]) -> list[Sheet]:
        """Nest the outlines. If a sheet fewer might hold them, cut one piece after another in two until it does."""
        sheets = nest(outlines, self.grid, self.effort.renests)
        if len(sheets) < 2 or sum(sheet.taken for sheet in sheets) > FULLEST * (len(sheets) - 1):
            return sheets
        renests = math.ceil(RENESTS_PER_CUT / len(sheets))
        for _ in range(self.effort.cuts):
            divisible = [stamps for stamps in outlines if stamps.owner.folds]
            if not divisible:
                break
            bulkiest = max(divisible, key=lambda stamps: round(stamps.bulk, 6))
            halves = [stamps for half in _break_up(self.net, bulkiest.owner) for stamps in self._stamps(half)]
            outlines = [stamps for stamps in outlines if stamps is not bulkiest] + halves
            tighter = nest(outlines, self.grid, renests)
            if len(tighter) < len(sheets):
                return tighter
        return sheets

    def _laid(self, sheet: Sheet) -> list[Piece]:
        return [stamps.owner.moved(*self.grid.pose(seat)) for stamps, seat in sheet.seated]

    def _batches(self, pieces: list[Piece]) -> list[list[Piece]]:
        """The pieces from the bottom of the model to its top, in batches of about equal size."""

        def height(piece: Piece) -> float:
            _, y, _ = self.net.model.corners(piece.first_face)[0]
            return float(round(y, 6))

        pieces = sorted(pieces, key=height)
        count = max(1, round(len(pieces) / BATCH))
        bounds = [n * len(pieces) // count for n in range(count + 1)]
        return [pieces[start:end] for start, end in pairwise(bounds)]

    def _stamps(self, piece: Piece) -> list[Stamps]:
        """The piece ready for nesting; or its parts, if it is too large at every turn that it may take."""
        outline = piece.outline()
        for turns in self._turns_to_try(piece, outline):
            stamps = self.grid.stamps(outline, turns, piece)
            if stamps.each:
                return [stamps]
        return [stamps for part in _break_up(self.net, piece) for stamps in self._stamps(part)]

    def _turns_to_try(self, piece: Piece, outline: list[Point]) -> Iterator[list[Point]]:
        """The turns that the piece should take, and then those that it may take if none of them fits."""
        if piece.first_face >= self.net.model.first_plate:
            yield [turn * quarter for turn in _squaring_turns(self.net.model, piece) for quarter in QUARTER_TURNS]
            if len(piece.faces) > 1:  # it is better cut in two than laid askew
                return
        else:
            level = levelling_turn(outline)
            yield [level * cmath.rect(1, math.tau * n / self.effort.turns) for n in range(self.effort.turns)]
        if turn := fitting_turn(outline, self.grid.size):
            yield [turn, -turn]


def _seat_on_one(sheets: list[Sheet], stamps: Stamps) -> bool:
    """Put an outline on the first of these sheets that has room. False if none has."""
    for sheet in sheets:
        if seat := sheet.find(stamps):
            sheet.take(stamps, seat)
            return True
    return False


def _squaring_turns(model: PaperModel, piece: Piece) -> list[Point]:
    """Turns that lay a piece of plates square to the sheet, each standing for its quarter turns too.

    A rectangle, even with a corner cut off, has one. A triangle or a slanting plate may lie along any of its sides.
    """
    for face in sorted(piece.faces, key=lambda face: -round(model.areas[face], 3)):
        right_angles = [n for n, angle in enumerate(model.angles[face]) if abs(angle - math.pi / 2) < SQUARE]
        if len(right_angles) > 1:
            start, end = piece.side((face, right_angles[0]))
            return [abs(end - start) / (end - start)]

    turns: list[Point] = []
    for footprint in piece.faces.values():
        for start, end in around(footprint.points):
            turn = abs(end - start) / (end - start)
            if not any(_are_square(turn, other) for other in turns):
                turns.append(turn)
    return turns


def _are_square(turn: Point, other: Point) -> bool:
    """Whether two turns differ by a whole number of quarter turns."""
    return abs(math.remainder(cmath.phase(turn / other), math.pi / 2)) < SQUARE


def _break_up(net: Net, piece: Piece) -> list[Piece]:
    """The piece's most even halves; or its single faces, if no one cut will part it."""
    assert len(piece.faces) > 1, "a face does not fit the sheet"
    splits = [net.split(piece, fold) for fold in sorted(piece.folds)]
    possible = [halves for halves in splits if halves]
    if not possible:
        return net.shatter(piece)
    return max(possible, key=lambda halves: min(len(half.faces) for half in halves))
