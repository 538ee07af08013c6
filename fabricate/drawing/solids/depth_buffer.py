"""A depth buffer: which triangle is nearest at each pixel.

The method is scan conversion, on whole arrays. Each triangle is cut into spans, one for each row of pixels that it
crosses, and each span into pixels. Nearness is linear along a span, and each pixel keeps the greatest.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fabricate.geometry.arrays import Floats, Ints, as_indices

NOTHING = -1  # stands for a triangle's number where there is none
EDGE_ON = 1e-9  # a triangle that covers less than this, in half pixels, is not drawn
# Batches bound the memory, however many triangles lie behind one another, and stay in the processor's cache.
SPANS_A_BATCH = 10_000
PIXELS_A_BATCH = 30_000


class Raster(NamedTuple):
    """Tables by row and column. The pixel in row y and column x shows the point (x, y)."""

    shown: NDArray[np.int32]  # the nearest triangle, or NOTHING
    nearness: NDArray[np.float32]  # its z there, or minus infinity


class _Spans(NamedTuple):
    triangle: Ints
    first_pixel: Ints  # counted row by row through the picture
    length: Ints
    nearness: Floats  # at the first pixel
    slope: Floats  # of the nearness, for each pixel


def rasterise(corners: Floats, rows: int, columns: int) -> Raster:
    """Draw the triangles that run counter-clockwise. x and y are in pixels, and a greater z is nearer."""
    shown = np.full(rows * columns, NOTHING, np.int32)
    nearest = np.full(rows * columns, -np.inf, np.float32)
    for spans in _batches_of_spans(corners, rows, columns):
        pixel, nearness = _pixels(spans)
        np.maximum.at(nearest, pixel, nearness)
        wins = nearness == nearest[pixel]
        shown[pixel[wins]] = np.repeat(spans.triangle, spans.length)[wins]
    return Raster(shown.reshape(rows, columns), nearest.reshape(rows, columns))


def nearness_map(corners: Floats, rows: int, columns: int) -> NDArray[np.float32]:
    """The nearness of `rasterise` alone, which is quicker."""
    nearest = np.full(rows * columns, -np.inf, np.float32)
    for spans in _batches_of_spans(corners, rows, columns):
        np.maximum.at(nearest, *_pixels(spans))
    return nearest.reshape(rows, columns)


def _batches_of_spans(corners: Floats, rows: int, columns: int) -> Iterator[_Spans]:
    x, y, _ = corners.T
    twice_area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    drawn = np.flatnonzero(twice_area > EDGE_ON)
    heights = np.ptp(y[:, drawn].clip(0, rows), axis=0)
    for triangles in _batches(heights, SPANS_A_BATCH):
        spans = _spans(corners, twice_area, drawn[triangles], rows, columns)
        for batch in _batches(spans.length, PIXELS_A_BATCH):
            yield _Spans._make(column[batch] for column in spans)


def _batches(sizes: np.ndarray, limit: int) -> list[slice]:
    """Slices of the sizes, each of which adds up to about the limit."""
    cuts = np.searchsorted(np.cumsum(sizes), np.arange(limit, sizes.sum(), limit))
    return [slice(start, end) for start, end in pairwise([0, *cuts, None])]


def _spans(corners: Floats, twice_area: Floats, drawn: Ints, rows: int, columns: int) -> _Spans:
    """The spans of the triangles that are `drawn`."""
    x, y, z = np.ascontiguousarray(corners[drawn].T)
    slope_x = ((z[1] - z[0]) * (y[2] - y[0]) - (z[2] - z[0]) * (y[1] - y[0])) / twice_area[drawn]
    slope_y = ((x[1] - x[0]) * (z[2] - z[0]) - (x[2] - x[0]) * (z[1] - z[0])) / twice_area[drawn]
    at_origin = z[0] - slope_x * x[0] - slope_y * y[0]

    first_row = _next_pixel(y.min(axis=0), rows)
    heights = _next_pixel(y.max(axis=0), rows) - first_row
    owner, steps = _count_through(heights)
    row = first_row[owner] + steps

    left, right = _crossings(x, y, owner, row)
    first_column = _next_pixel(left, columns)
    length = np.maximum(_next_pixel(right, columns) - first_column, 0)
    nearness = at_origin[owner] + slope_x[owner] * first_column + slope_y[owner] * row
    return _Spans(drawn[owner], row * columns + first_column, length, nearness, slope_x[owner])


def _crossings(x: Floats, y: Floats, owner: Ints, row: Ints) -> tuple[Floats, Floats]:
    """Where each row enters its triangle, and where it leaves.

    Each side is followed from its lower end, so two triangles agree exactly on a shared side and leave no crack.
    """
    upwards = np.argsort(y, axis=0, kind="stable")
    low_x, middle_x, high_x = np.take_along_axis(x, upwards, axis=0).take(owner, axis=1)
    low_y, middle_y, high_y = np.take_along_axis(y, upwards, axis=0).take(owner, axis=1)
    on_long_side = low_x + (row - low_y) * (high_x - low_x) / (high_y - low_y)

    below_middle = row < middle_y
    start_x = np.where(below_middle, low_x, middle_x)
    start_y = np.where(below_middle, low_y, middle_y)
    end_x = np.where(below_middle, middle_x, high_x)
    end_y = np.where(below_middle, middle_y, high_y)
    on_short_side = start_x + (row - start_y) * (end_x - start_x) / (end_y - start_y)
    return np.minimum(on_long_side, on_short_side), np.maximum(on_long_side, on_short_side)


def _pixels(spans: _Spans) -> tuple[Ints, NDArray[np.float32]]:
    """The place and nearness of every pixel of the spans."""
    owner, steps = _count_through(spans.length)
    nearness = spans.nearness.take(owner) + spans.slope.take(owner) * steps
    return spans.first_pixel.take(owner) + steps, nearness.astype(np.float32)


def _next_pixel(places: Floats, limit: int) -> Ints:
    """The first pixel at or after each place, within the picture."""
    return as_indices(np.ceil(places).clip(0, limit))


def _count_through(counts: Ints) -> tuple[Ints, Ints]:
    """For the counts 2, 0, 3: the owners 0, 0, 2, 2, 2 and the steps 0, 1, 0, 1, 2."""
    owner = np.repeat(np.arange(len(counts)), counts)
    starts = np.cumsum(counts) - counts
    return owner, np.arange(len(owner)) - starts.take(owner)
