"""Names for the arrays that every stage passes on, and small functions over them."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Point = complex  # a point in a plane, x + iy, so that turning and moving are * and +

T = TypeVar("T")

INDEX_BITS = 32  # no array of ours has more rows than these can count


def around(corners: Sequence[T]) -> Iterator[tuple[T, T]]:
    """Each corner of a polygon with the next one."""
    return zip(corners, [*corners[1:], corners[0]])


def unit(vectors: Floats) -> Floats:
    """Vectors, along the last axis, scaled to a length of 1."""
    lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
    return np.asarray(vectors / lengths)


def apply(matrix: Floats, points: Floats) -> Floats:
    """Move points by a 4 × 4 matrix."""
    turn = matrix[:3, :3]
    shift = matrix[:3, 3]
    return np.asarray(points @ turn.T + shift)


def as_points(xy: ArrayLike) -> list[Point]:
    """The first two columns of a table, as points in a plane."""
    rows = np.asarray(xy)[:, :2].tolist()
    return [complex(x, y) for x, y in rows]


def as_xy(points: Sequence[Point]) -> Floats:
    """Points in a plane, as a table of x and y."""
    return np.array(points, complex).view(float).reshape(-1, 2)


def distinct(rows: NDArray[Any]) -> NDArray[Any]:
    """Each row once, in order. Asked for nothing more, np.unique would load numpy.ma, which is slow to import."""
    return np.unique(rows, axis=0, return_counts=True)[0]


def pair_keys(first: Ints, second: Ints) -> Ints:
    """Each pair of indices packed into one integer, which sorts as the pair does.

    It has 64 bits everywhere. On a 32-bit Python, numpy's own indices have 32, and their product would wrap round.
    """
    return np.asarray((first.astype(np.int64) << INDEX_BITS) + second)


def as_indices(numbers: ArrayLike) -> NDArray[np.intp]:
    """In numpy's own type for indices. On a 32-bit Python, `repeat`, `take` and `bincount` may refuse any wider."""
    return np.asarray(numbers, np.intp)


def steadied(values: ArrayLike, digits: int) -> Floats:
    """Rounded, to be rid of the last bits, which differ between machines."""
    numbers: Floats = np.round(np.asarray(values, float), digits)
    return numbers + 0.0  # adding zero turns -0.0 into 0.0


def rounded(values: ArrayLike, digits: int = 3) -> Any:
    """A plain number or nested list for a report."""
    return steadied(values, digits).tolist()
