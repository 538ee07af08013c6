"""Dividing the tiles into few parts that each fit the bed.

The tiles are sorted into rows, and each row into cells, like bricks in a wall. Each connected group of
a cell is a part, and small parts then join their neighbours. Of the few layouts tried, the best are rid of
their short joints as far as can be, and one is kept.
"""

import math
from typing import NamedTuple

import numpy as np

from fabricate.geometry.arrays import Floats, Ints
from fabricate.geometry.topology import components

from ..solid.bed import Size, fits
from ..solid.body import PrintBody
from .short_joints import without_short_joints

X, Y = 0, 1
LEAST_SPREAD = 1e-9  # mm; stands in for none, which cannot be divided by
LAYOUTS_MENDED = 4  # of those with the fewest parts
PARTS_PER_STUB = 2  # how many more parts it is worth to avoid a joint too short for a key; found by trial
SINGLE_STEPS = 12  # beyond this many bands their count grows by a twelfth at a time, to keep the search short


class Bounds(NamedTuple):
    """The low and high corner of each tile's column, in the bed's axes."""

    low: Floats
    high: Floats

    def of(self, tiles: Ints) -> "Bounds":
        return Bounds(self.low[tiles], self.high[tiles])

    def size(self) -> Floats:
        """The size of the box round them all."""
        return np.asarray(self.high.max(axis=0) - self.low.min(axis=0))

    def middles(self, axis: int) -> Floats:
        return (self.low[:, axis] + self.high[:, axis]) / 2


def tile_bounds(body: PrintBody) -> Bounds:
    fronts = body.surface.corners
    backs = body.backs[body.surface.faces]
    columns = np.concatenate([fronts, backs], axis=1) @ body.axes.T
    return Bounds(columns.min(axis=1), columns.max(axis=1))


def divide(body: PrintBody, bed: Size) -> list[Ints]:
    """The tiles of each part, in reading order as the viewer sees them. Every tile must fit by itself."""
    bounds = tile_bounds(body)
    ways_round = [(bed[X], bed[Y])]
    if bed[X] != bed[Y]:
        ways_round.append((bed[Y], bed[X]))

    layouts = []
    for length, width in ways_round:
        for cells in _brick_walls(bounds, length, width):
            layouts.append(_parts(body.surface.twins, cells, bounds, bed))

    def fit(tiles: Ints) -> bool:
        return fits(bounds.of(tiles).size(), bed)

    mended = [without_short_joints(body.surface, layout, fit) for layout in sorted(layouts, key=_cost)[:LAYOUTS_MENDED]]
    parts = min(mended, key=lambda layout: len(layout.parts) + PARTS_PER_STUB * layout.stubs).parts

    row_count = _fewest_bands(bounds, Y, bed[Y]).max() + 1
    middles = np.array([body.surface.corners[part].mean(axis=(0, 1)) for part in parts])
    row_from_top = _even_bands(-middles[:, Y], row_count)
    reading_order = np.lexsort((middles[:, X], row_from_top))
    return [parts[number] for number in reading_order]


def _brick_walls(bounds: Bounds, length: float, width: float) -> list[Ints]:
    """Each tile's cell in four layouts: in rows or in columns, and with the fewest of those or one more."""
    turned = Bounds(bounds.low[:, [Y, X]], bounds.high[:, [Y, X]])
    layouts = []
    for lying, along, across in ((bounds, length, width), (turned, width, length)):
        fewest_rows = _fewest_bands(lying, Y, across)
        row_count = fewest_rows.max() + 1
        one_row_more = _even_bands(lying.middles(Y), row_count + 1)
        layouts += [_cells(lying, rows, along) for rows in (fewest_rows, one_row_more)]
    return layouts


def _cost(parts: list[Ints]) -> tuple[int, int]:
    """Fewer parts are better, and after that a larger smallest part."""
    smallest = min(len(part) for part in parts)
    return len(parts), -smallest


def _even_bands(values: Floats, count: int) -> Ints:
    """For each value, its band among `count` bands of equal pitch."""
    spread = max(float(np.ptp(values)), LEAST_SPREAD)
    share = (values - values.min()) / spread
    band = share.round(9) * count  # rounded, so that tiles in one line stay in one band
    return np.asarray(np.minimum(band, count - 1), np.int64)


def _fewest_bands(bounds: Bounds, axis: int, most: float) -> Ints:
    """Each tile's band, among the fewest of equal pitch in which no band's tiles span more than `most`."""
    low = bounds.low[:, axis]
    high = bounds.high[:, axis]
    count = math.ceil((high.max() - low.min()) / most)
    while count < len(low):
        bands = _even_bands(bounds.middles(axis), count)
        starts = np.full(count, np.inf)
        ends = np.full(count, -np.inf)
        np.minimum.at(starts, bands, low)
        np.maximum.at(ends, bands, high)
        if (ends - starts).max() <= most:
            return bands
        count += 1 + count // SINGLE_STEPS
    in_order = np.argsort(low, kind="stable")
    return np.argsort(in_order)  # a band for each tile


def _cells(bounds: Bounds, rows: Ints, length: float) -> Ints:
    """Cut each row into cells no longer than `length`, and give each tile's cell."""
    cells = np.zeros(len(rows), np.int64)
    for row in np.unique(rows):
        tiles = np.flatnonzero(rows == row)
        first_cell = cells.max() + 1
        cells[tiles] = first_cell + _fewest_bands(bounds.of(tiles), X, length)
    return cells


def _parts(twins: Ints, cells: Ints, bounds: Bounds, bed: Size) -> list[Ints]:
    """Each connected group of a cell is a part. Then, greedily and smallest first, parts join a neighbour with room."""
    inner_sides = np.flatnonzero(twins >= 0)
    tile = inner_sides // 4
    tile_across = twins[inner_sides] // 4
    same_cell = cells[tile] == cells[tile_across]
    part_of = components(len(cells), tile[same_cell], tile_across[same_cell])
    parts = {int(label): np.flatnonzero(part_of == label) for label in np.unique(part_of)}

    def smallest_first(label: int) -> tuple[int, int]:
        return len(parts[label]), label

    on_border = tile[~same_cell]
    over_border = tile_across[~same_cell]
    for label in sorted(parts, key=smallest_first):
        touching = over_border[part_of[on_border] == label]
        neighbours = set(part_of[touching].tolist()) - {label}
        for neighbour in sorted(neighbours, key=smallest_first):
            both = np.concatenate([parts[label], parts[neighbour]])
            if fits(bounds.of(both).size(), bed):
                part_of[both] = neighbour
                parts[neighbour] = np.sort(both)
                del parts[label]
                break
    return list(parts.values())
