"""Nesting outlines on sheets by their true shape.

The method is bottom-left placement on a raster, with first-fit decreasing to choose the sheet: the
largest outline goes first, onto the first sheet with room, as near the lower left corner as it can.

A sheet is a grid of cells held as the bits of one integer: the cell in a row and column is bit
number `row * columns + column`. An outline is a list of runs of cells, so a shift and an AND test
one run against every position on the sheet at once.
"""

import math
import random
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from .arrays import Ints, Point, as_xy
from .scanlines import Runs, runs_inside

# A sheet is not searched once convex hulls would cover more of it than this. A second try looks for interlocks.
FULL = 0.95
FULL_ON_A_SECOND_TRY = 1.1
SIDEWAYS = 0.8  # how much nearness to the left edge counts, beside nearness to the bottom
MITRE_LIMIT = 1.1  # in halos; a sharper corner of a grown outline is cut off, to waste less of the sheet
ROUND_CORNER_ALLOWANCE = 1.02  # a round corner is drawn as chords, which fall a little inside the true arc

# Runs are tested in an order that jumps about the outline. The stride and the period share no factor,
# so neighbouring rows get very different ranks.
SCATTER_STRIDE = 5
SCATTER_PERIOD = 8

# A second try takes one of the emptiest sheets, and some others at random.
EMPTIEST_SHEETS = 3
OTHER_SHEETS = 2
OPENING_TURNS = 0.2  # the share of its turns that a sheet's first outline may use then, so that tries differ

Chance = Callable[[], float]  # gives random numbers from 0 up to 1


class Stamp(NamedTuple):
    """The cells that an outline covers at one turn, with its bounds starting at the origin."""

    turn: Point
    shift: Point
    starts: list[int]  # the first cell of each run
    lengths: list[int]
    seats: int  # a bit for each position at which it stays on the sheet
    weight: float  # how far its middle lies from the sheet's corner, in rows plus SIDEWAYS times columns


class Stamps(NamedTuple):
    """One outline, at each turn that fits the sheet."""

    each: list[Stamp]
    cells: int
    bulk: float  # the share of a sheet that its convex hull covers
    owner: Any  # whatever the outline belongs to


class Seat(NamedTuple):
    """Where an outline lies on a sheet: its turn, and the cell to which its stamp's origin moves."""

    stamp: Stamp
    cell: int


def _ones(count: int) -> int:
    """The integer whose lowest `count` bits are set."""
    return (1 << count) - 1


def _lowest_bit(bits: int) -> int:
    """The number of the lowest bit that is set, which is the only one that a number shares with its negative."""
    return (bits & -bits).bit_length() - 1


class Grid:
    """About `cells` square cells over a sheet of `size` mm. Outlines that share no cell are at least `gap` apart."""

    def __init__(self, size: tuple[float, float], gap: float, cells: int) -> None:
        width, height = size
        self.size = size
        self.cell = math.sqrt(width * height / cells)
        # Only the middles of cells are tested, so outlines grow by half a cell's diagonal as well as half the gap.
        self.halo = gap / 2 + self.cell * math.sqrt(0.5)
        # The border holds the halo, corners included, of an outline that touches the sheet's edge.
        self.border = math.ceil(1.5 * self.halo / self.cell) + 1
        self.columns = int(width / self.cell) + 2 * self.border + 1
        self.rows = int(height / self.cell) + 2 * self.border + 1
        self._first_column = sum(1 << (row * self.columns) for row in range(self.rows))

    def stamps(self, outline: Sequence[Point], turns: Sequence[Point], owner: Any) -> Stamps:
        """The outline's cells at each of the `turns`, which are unit vectors. Turns that do not fit are left out."""
        all_turns = np.array(turns)
        turned = all_turns[:, None] * np.array(outline)
        low = turned.real.min(axis=1) + 1j * turned.imag.min(axis=1)
        high = turned.real.max(axis=1) + 1j * turned.imag.max(axis=1)
        spare = complex(*self.size) - (high - low)
        fits = (spare.real >= 0) & (spare.imag >= 0)
        if not fits.any():
            return Stamps([], 0, 0, owner)
        kept_turns = all_turns[fits]
        low = low[fits]
        spare_cells = spare[fits] / self.cell

        grown = self._with_halo(outline)
        ring = shapely.get_coordinates(grown.exterior) @ [1, 1j]
        rings = kept_turns[:, None] * ring - low[:, None]
        runs = runs_inside(rings / self.cell + self.border * (1 + 1j))

        cell_counts = np.bincount(runs.ring, runs.length)
        middle_columns = runs.first_column + runs.length / 2
        distances = runs.row + SIDEWAYS * middle_columns
        weights = np.bincount(runs.ring, runs.length * distances) / cell_counts

        order = _testing_order(runs)
        first_cells = runs.row * self.columns + runs.first_column
        starts = first_cells[order].tolist()
        lengths = runs.length[order].tolist()
        run_counts = np.bincount(runs.ring).tolist()

        each = []
        end = 0
        for turn, corner, room, weight, count in zip(
            kept_turns.tolist(), low.tolist(), spare_cells.tolist(), weights.tolist(), run_counts
        ):
            own = slice(end, end + count)
            end += count
            seats = self._seats(room)
            each.append(Stamp(turn, -corner, starts[own], lengths[own], seats, round(weight, 6)))
        bulk = grown.convex_hull.area / math.prod(self.size)
        return Stamps(each, int(cell_counts[0]), bulk, owner)

    def pose(self, seat: Seat) -> tuple[Point, Point]:
        """The turn and the shift that put an outline in its seat."""
        row, column = divmod(seat.cell, self.columns)
        shift = seat.stamp.shift + complex(column, row) * self.cell
        return seat.stamp.turn, shift

    def _with_halo(self, outline: Sequence[Point]) -> shapely.Polygon:
        shape = shapely.Polygon(as_xy(outline))
        grown = shape.buffer(self.halo, join_style="mitre", mitre_limit=MITRE_LIMIT)
        if grown.geom_type == "Polygon":
            return grown
        # Mitres are quicker, but can fall apart at very short sides.
        return shape.buffer(self.halo * ROUND_CORNER_ALLOWANCE)

    def _seats(self, room: Point) -> int:
        """The rectangle of positions open to a stamp that has `room` cells to spare in x and y."""
        rows = int(room.imag) + 1
        columns = int(room.real) + 1
        left_edge = self._first_column & _ones(rows * self.columns)
        return (left_edge << columns) - left_edge  # each bit becomes a run of `columns` bits


def _testing_order(runs: Runs) -> Ints:
    """Each ring's runs, with long ones from all over the outline first, so that a hopeless turn fails early."""
    rank = 1 + (runs.row * SCATTER_STRIDE) % SCATTER_PERIOD
    priority = runs.length * rank**2
    return np.lexsort((-priority, runs.ring))


class Sheet:
    """One sheet: the outlines seated on it, and the cells that are still free."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.seated: list[tuple[Stamps, Seat]] = []
        self.taken = 0.0  # the share of the sheet that the outlines cover
        self.bulk = 0.0  # the share that their convex hulls would cover
        self._free_runs = {1: _ones(grid.rows * grid.columns)}  # the answers of `_free` so far

    def find(self, stamps: Stamps) -> Seat | None:
        """The free seat that keeps the outline nearest to the lower left corner, or None if it has no room."""
        best = None
        best_distance = math.inf
        columns = self.grid.columns
        for stamp in stamps.each:
            seats = stamp.seats
            if best is not None:
                rows_that_could_win = max(int(best_distance - stamp.weight) + 1, 0)
                seats &= _ones(rows_that_could_win * columns)
            seats = self._free_seats(stamp, seats)
            if not seats:
                continue
            cell = _lowest_bit(seats)
            row, column = divmod(cell, columns)
            distance = stamp.weight + row + SIDEWAYS * column
            if distance < best_distance:
                best = Seat(stamp, cell)
                best_distance = distance
        return best

    def take(self, stamps: Stamps, seat: Seat) -> None:
        """Put an outline in a seat that `find` gave."""
        covered = 0
        for start, length in zip(seat.stamp.starts, seat.stamp.lengths):
            covered += _ones(length) << start
        free_cells = self._free_runs[1] & ~(covered << seat.cell)
        self._free_runs = {1: free_cells}
        self.taken += stamps.cells / (self.grid.rows * self.grid.columns)
        self.bulk += stamps.bulk
        self.seated.append((stamps, seat))

    def _free_seats(self, stamp: Stamp, seats: int) -> int:
        """Those of the `seats` at which every run of the stamp falls on free cells."""
        if not self.seated:
            return seats
        known = self._free_runs
        for start, length in zip(stamp.starts, stamp.lengths):
            free = known.get(length) or self._free(length)  # the innermost loop, so a call is worth saving
            seats &= free >> start
            if not seats:
                break
        return seats

    def _free(self, length: int) -> int:
        """The cells at which a free run of this length starts.

        It is found by doubling: a run is free if the two shorter runs that cover it, one from each
        end, are free. Their length is a power of two, so that many lengths share them.
        """
        if length not in self._free_runs:
            exponent = (length - 1).bit_length() - 1
            part = 1 << exponent  # the largest power of two below the length
            head_is_free = self._free(part)
            tail_is_free = head_is_free >> (length - part)
            self._free_runs[length] = head_is_free & tail_is_free
        return self._free_runs[length]


def nest(outlines: Sequence[Stamps], grid: Grid, tries: int = 0) -> list[Sheet]:
    """Sheets with all the outlines on them, the fullest first.

    The first nesting is improved by ruin and recreate: `tries` times for each sheet after the first,
    a few sheets are emptied and nested again in another order. The change is kept if it drains
    emptier sheets into fuller ones, which in the end frees a sheet.
    """
    largest_first = sorted(outlines, key=lambda stamps: -stamps.cells)
    sheets = _first_fit(largest_first, grid)
    chance = random.Random(0).random
    for _ in range(tries * (len(sheets) - 1)):
        sheets.sort(key=lambda sheet: sheet.taken)
        old = _pick_sheets(sheets, chance)
        new = _first_fit(_roughly_largest_first(old, chance), grid, chance)
        if _merit(new) >= _merit(old):
            untouched = [sheet for sheet in sheets if sheet not in old]
            sheets = untouched + new
    return sorted(sheets, key=lambda sheet: -sheet.taken)


def _pick_sheets(emptiest_first: list[Sheet], chance: Chance) -> list[Sheet]:
    """A few sheets to nest again."""
    count = len(emptiest_first)
    leaning_to_zero = chance() ** 2
    picked = {int(leaning_to_zero * min(EMPTIEST_SHEETS, count))}
    for _ in range(OTHER_SHEETS):
        picked.add(int(chance() * count))
    return [emptiest_first[number] for number in sorted(picked)]


def _roughly_largest_first(sheets: list[Sheet], chance: Chance) -> list[Stamps]:
    """The outlines on these sheets, sorted as if each were between half and one and a half times its size."""
    sized = []
    for sheet in sheets:
        for stamps, _ in sheet.seated:
            size = stamps.cells * (0.5 + chance())
            sized.append((size, stamps))
    sized.sort(key=lambda entry: -entry[0])
    return [stamps for _, stamps in sized]


def _merit(sheets: list[Sheet]) -> tuple[int, float]:
    """Fewer sheets are better, and then sheets filled less evenly, which the sum of squares rewards."""
    unevenness = sum(sheet.taken**2 for sheet in sheets)
    return -len(sheets), unevenness


def _first_fit(outlines: list[Stamps], grid: Grid, chance: Chance | None = None) -> list[Sheet]:
    """Put each outline on the first sheet that has room, or else on a new one. A second try brings `chance`."""
    sheets: list[Sheet] = []
    full = FULL_ON_A_SECOND_TRY if chance else FULL
    for stamps in outlines:
        for sheet in sheets:
            if sheet.bulk + stamps.bulk > full:
                continue
            seat = sheet.find(stamps)
            if seat is not None:
                sheet.take(stamps, seat)
                break
        else:
            sheets.append(_new_sheet(stamps, grid, chance))
    return sheets


def _new_sheet(stamps: Stamps, grid: Grid, chance: Chance | None) -> Sheet:
    """A sheet with this one outline on it."""
    allowed = []
    if chance:
        for stamp in stamps.each:
            if chance() < OPENING_TURNS:
                allowed.append(stamp)
    sheet = Sheet(grid)
    seat = sheet.find(stamps._replace(each=allowed or stamps.each))
    assert seat is not None, "every stamp fits an empty sheet"
    sheet.take(stamps, seat)
    return sheet
