"""The paper's four-dimensional lattice: x = (x1 + x2·√5)/4, y = x3·sin 36° + x4·sin 72°.

Every corner of a tile is four integers, so corners can be turned, added and compared without rounding.
Angles are counted in tenths of a turn. Step k is the tile edge that points k tenths from the x axis.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Flags, Floats, Ints

FULL_TURN = 10
HALF_TURN = 5

# Square roots are correctly rounded on every machine; sines are not.
ROOT5 = math.sqrt(5)
GOLDEN = (1 + ROOT5) / 2
SIN36 = math.sqrt(10 - 2 * ROOT5) / 4
SIN72 = math.sqrt(10 + 2 * ROOT5) / 4

# Matrices with quarters in them are kept four times too large, so that all arithmetic is in integers.
_FOUR_T = np.array(
    [
        [1, 5, -10, 0],
        [1, 1, 2, -4],
        [1, -1, 0, 2],
        [0, 2, 2, 2],
    ],
    np.int64,
)
_FOUR_TO_PRIMED = np.array(
    [
        [1, 1, 2, 0],
        [0, 2, 2, 2],
        [0, 0, 4, 0],
        [0, 0, 0, 4],
    ]
)
_FROM_PRIMED = np.array(
    [
        [4, -2, -1, 1],
        [0, 2, -1, -1],
        [0, 0, 1, 0],
        [0, 0, 0, 1],
    ]
)

T = _FOUR_T / 4  # turns by 36°
M = np.diag([-1, -1, 1, 1])  # reflects about the y axis
T_PRIMED = _FOUR_TO_PRIMED @ _FOUR_T @ _FROM_PRIMED // 16  # T in primed coordinates

LARGEST_COORDINATE = 10**12  # of points in arrays, so that no product leaves 64 bits
_BEYOND_A_STEP = 5  # every coordinate of a step is smaller than this
_MOST_KEYS = np.iinfo(np.intp).max // 2  # safely within numpy's indices, which may have only 32 bits


def _as_points(points: ArrayLike) -> Ints:
    array = np.asarray(points)
    whole = array.dtype.kind in "iu"
    in_fours = array.shape[-1:] == (4,)
    if not whole or not in_fours or (abs(array) > LARGEST_COORDINATE).any():
        raise FabricateError("A lattice point is four whole numbers, each within ±10¹². Give those.")
    return array.astype(np.int64, copy=False)


def _as_vertices(points: ArrayLike) -> Ints:
    if not is_vertex(points).all():
        raise FabricateError(
            "A point is no vertex of the lattice. Give points with x1 + x2 + 2·x3 divisible by 4 and x2 + x3 + x4 even."
        )
    return _as_points(points)


def is_vertex(points: ArrayLike) -> Flags:
    """Test the paper's two congruences: can a walk along tile edges reach a point from the origin?

    Takes one point (x1, x2, x3, x4) or an array of them, and gives a boolean for each.
    It is true if x1 + x2 + 2·x3 is divisible by 4 and x2 + x3 + x4 is even.
    """
    quarters = _as_points(points) @ _FOUR_TO_PRIMED.T
    whole = quarters % 4 == 0
    return np.asarray(whole.all(axis=-1))


def rotate(points: ArrayLike, tenths: int = 1) -> Ints:
    """Turn vertices counter-clockwise about the origin by `tenths` × 36°, with the paper's matrix T.

    Takes one vertex (x1, x2, x3, x4) or an array of them, and gives integers of the same shape.
    Raises FabricateError for a point that fails `is_vertex`.
    """
    turned = _as_vertices(points)
    for _ in range(tenths % FULL_TURN):
        turned = turned @ _FOUR_T.T // 4
    return turned


def reflect(points: ArrayLike) -> Ints:
    """Reflect points about the y axis, with the paper's matrix M.

    Takes one point (x1, x2, x3, x4) or an array of them, and gives integers of the same shape.
    """
    return np.asarray(_as_points(points) @ M)


def to_primed(points: ArrayLike) -> Ints:
    """Change to the paper's primed coordinates, in which every four integers are a vertex.

    Takes one vertex (x1, x2, x3, x4) or an array of them, and gives integers of the same shape.
    Raises FabricateError for a point that fails `is_vertex`.
    """
    quarters = _as_vertices(points) @ _FOUR_TO_PRIMED.T
    return np.asarray(quarters // 4)


def from_primed(points: ArrayLike) -> Ints:
    """Undo `to_primed`.

    Takes any four integers or an array of such rows, and gives the vertex (x1, x2, x3, x4) of each.
    """
    return np.asarray(_as_points(points) @ _FROM_PRIMED.T)


def to_plane(points: ArrayLike) -> Floats:
    """Find where lattice points lie in the plane of the tiling.

    Takes one point (x1, x2, x3, x4) or an array of them, and gives (x, y) for each, in tile edges.
    """
    x1, x2, x3, x4 = np.moveaxis(np.asarray(points), -1, 0)
    x = (x1 + x2 * ROOT5) / 4
    y = x3 * SIN36 + x4 * SIN72
    return np.stack([x, y], axis=-1)


STEPS = np.array([rotate((4, 0, 0, 0), k) for k in range(FULL_TURN)])  # the paper's Fig. 3


def step_numbers(moves: Ints, steps: Ints = STEPS) -> Ints:
    """For each move, k if it equals `steps[k]`, or else -1.

    A move's coordinates are read as the digits of one number, which is looked up in a table.
    Clipping keeps a long move within the table without making a step of it.
    """
    base = 2 * _BEYOND_A_STEP + 1
    dimensions = steps.shape[1]
    place_values = base ** np.arange(dimensions)

    def key(rows: Ints) -> Ints:
        digits = np.clip(rows, -_BEYOND_A_STEP, _BEYOND_A_STEP) + _BEYOND_A_STEP
        return np.asarray(digits @ place_values)

    table = np.full(base**dimensions, -1)
    table[key(steps)] = np.arange(FULL_TURN)
    return np.asarray(table[key(moves)])


def distinct_rows(rows: Ints) -> tuple[Ints, Ints]:
    """The different rows, sorted, and where each given row is among them."""
    low = rows.min(axis=0)
    high = rows.max(axis=0)
    spans = (high - low + 1).tolist()
    if math.prod(spans) >= _MOST_KEYS:
        distinct, index = np.unique(rows, axis=0, return_inverse=True)
        return distinct, index.ravel()

    # Numbers sort much faster than rows, so each row is packed into one.
    columns = tuple((rows - low).T)
    keys = np.ravel_multi_index(columns, spans)
    distinct_keys, index = np.unique(keys, return_inverse=True)
    distinct = np.stack(np.unravel_index(distinct_keys, spans), axis=1)
    return distinct + low, index
