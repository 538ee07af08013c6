"""Which points of a square grid lie inside polygons, by scanline filling.

Each side of a polygon is crossed with every row of the grid that it passes. Sorted along a row, the
crossings come in pairs: the polygon is entered at one and left at the next (the even-odd rule).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import Ints, as_indices

# A crossing is packed into one integer as ring, row and column, so that a single sort orders by all three.
FIELD_BITS = 20
FIELD_MASK = (1 << FIELD_BITS) - 1


class Runs(NamedTuple):
    """Unbroken stretches of grid points along rows, sorted by ring, row and column. Each array has an entry a run."""

    ring: Ints
    row: Ints
    first_column: Ints
    length: Ints


def runs_inside(rings: NDArray[np.complex128]) -> Runs:
    """The runs of whole points inside each of these rings.

    `rings` has a row of points for each ring, the last repeating the first. Coordinates are positive.
    """
    ring, row, column = _crossings(rings)
    packed = np.sort((ring << (2 * FIELD_BITS)) + (row << FIELD_BITS) + column)
    entries = packed[::2]
    exits = packed[1::2]
    lengths = exits - entries

    holds_a_point = lengths > 0
    entries = entries[holds_a_point]
    return Runs(
        ring=as_indices(entries >> (2 * FIELD_BITS)),
        row=(entries >> FIELD_BITS) & FIELD_MASK,
        first_column=entries & FIELD_MASK,
        length=lengths[holds_a_point],
    )


def _crossings(rings: NDArray[np.complex128]) -> tuple[Ints, Ints, Ints]:
    """Wherever a side crosses a row: the ring, the row, and the first column at or after the crossing.

    All three have 64 bits on any Python, since they are to be packed.
    """
    starts = rings[:, :-1].ravel()
    ends = rings[:, 1:].ravel()
    start_rows = np.ceil(starts.imag).astype(int)
    end_rows = np.ceil(ends.imag).astype(int)
    lowest_rows = np.minimum(start_rows, end_rows)
    counts = abs(end_rows - start_rows)

    # The crossings are listed side after side, and each side's count up from its lowest row.
    side = np.repeat(np.arange(len(starts)), counts)
    listed_before = np.cumsum(counts) - counts
    row = np.arange(len(side)) + np.repeat(lowest_rows - listed_before, counts)

    start = starts[side]
    along = (ends - starts)[side]
    x = start.real + (row - start.imag) * along.real / along.imag
    sides_a_ring = rings.shape[1] - 1
    ring = side // sides_a_ring
    return ring.astype(np.int64), row.astype(np.int64), np.ceil(x).astype(np.int64)
