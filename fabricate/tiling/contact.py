"""The appendix's contact test, in integers of any size, for every pair of tile orientations.

The displacements at which two rhombs touch form a polygon (their Minkowski sum) with a pair of sides along
each of their edges. Which side of each a displacement lies on is the sign of a number a + b·√5. This is
the separating axis test, made exact.
"""

import operator
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from itertools import combinations
from typing import SupportsIndex

from fabricate.errors import FabricateError

from .lattice import FULL_TURN, HALF_TURN, STEPS

Vector = tuple[int, ...]
Orientation = tuple[int, int]  # the two steps, of 0 to 4, that leave a tile's lower left corner
Placing = tuple[Vector, Orientation]  # a tile, by its lower left corner and its orientation
Surd = tuple[int, int]  # a and b, of the number a + b·√5

ORIGIN: Vector = (0, 0, 0, 0)
ORIENTATIONS: tuple[Orientation, ...] = tuple(combinations(range(HALF_TURN), 2))
_STEPS: list[Vector] = [tuple(step) for step in STEPS.tolist()]


class Contact(StrEnum):
    """The five ways in which two tiles can lie. As a string, each is its description."""

    NONE = "no contact"
    VERTEX = "vertex-vertex contact"
    PARTIAL = "vertex-edge or partial edge contact"
    EDGE = "perfect edge contact"
    OVERLAP = "nonzero-area overlap"


def contact(first: Orientation, second: Orientation, displacement: Sequence[SupportsIndex]) -> Contact:
    """Find exactly how two tiles meet, and give the answer as a `Contact`.

    `first` and `second` are each one of `ORIENTATIONS`, the two steps that leave a tile's lower left
    corner: (1, 2) is narrow, (0, 2) is wide. `displacement` is four integers of any size, and leads
    from that corner of the first tile to that of the second.
    """
    known = tuple(first) in ORIENTATIONS and tuple(second) in ORIENTATIONS
    if not known or len(displacement) != 4:
        raise FabricateError("Give each tile as two steps i < j of 0 to 4, and the displacement as four integers.")
    unbounded = tuple(map(operator.index, displacement))  # numpy's integers would overflow
    return _contact((*first, *second), unbounded)


def between(one: Placing, other: Placing) -> Contact:
    """How two placed tiles meet."""
    base, orientation = one
    other_base, other_orientation = other
    displacement = tuple(map(operator.sub, other_base, base))
    return _contact(orientation + other_orientation, displacement)


def clash(one: Placing, other: Placing) -> bool:
    """Whether two placed tiles cannot both be in one tiling."""
    return between(one, other) in (Contact.OVERLAP, Contact.PARTIAL)


@lru_cache(100_000)  # a tiling repeats the same few pairs of neighbours
def _contact(steps: Vector, displacement: Vector) -> Contact:
    """`steps` are the first tile's two and then the second's."""
    edges = [_STEPS[step] for step in steps]
    # From the first tile's centre to the second's, doubled to stay whole.
    apart = tuple(2 * shift + c + d - a - b for shift, a, b, c, d in zip(displacement, *edges))

    sides_touched = 0
    for step in set(steps):
        overlap = _overlap_across(_STEPS[step], edges, apart)
        if overlap < 0:
            return Contact.NONE
        if overlap == 0:
            sides_touched += 1

    if sides_touched == 0:
        return Contact.OVERLAP
    if sides_touched > 1:  # at a corner of the polygon
        return Contact.VERTEX
    first_corners = corners(ORIGIN, steps[:2])
    second_corners = corners(displacement, steps[2:])
    shared = set(first_corners) & set(second_corners)
    return Contact.EDGE if len(shared) == 2 else Contact.PARTIAL


def _overlap_across(direction: Vector, edges: list[Vector], apart: Vector) -> int:
    """Looking along `direction`: 1 if the tiles overlap, 0 if they just touch, and -1 if there is a gap."""
    widths_a = widths_b = 0
    for edge in edges:
        a, b = _width_across(direction, edge)
        widths_a += a
        widths_b += b
    apart_a, apart_b = _width_across(direction, apart)
    return _sign(widths_a - apart_a, widths_b - apart_b)


def _width_across(u: Vector, v: Vector) -> Surd:
    """The size of the cross product u × v, less a constant factor of sin 36° / 8."""
    plus_a, plus_b = _x_times_y(u, v)
    minus_a, minus_b = _x_times_y(v, u)
    a = plus_a - minus_a
    b = plus_b - minus_b
    if _sign(a, b) < 0:
        return -a, -b
    return a, b


def _x_times_y(u: Vector, v: Vector) -> Surd:
    """The x of u times the y of v, less that same factor; for sin 72° = sin 36°·(1 + √5)/2."""
    x_a, x_b, _, _ = u
    _, _, x3, x4 = v
    y_a = 2 * x3 + x4
    y_b = x4
    return x_a * y_a + 5 * x_b * y_b, x_a * y_b + x_b * y_a


def _sign(a: int, b: int) -> int:
    """The sign of a + b·√5, which is that of its larger term."""
    larger = a if a * a > 5 * b * b else b
    if larger == 0:
        return 0
    return 1 if larger > 0 else -1


def add(point: Vector, step: int) -> Vector:
    """The point one tile edge further on, along the step of this number."""
    return tuple(map(operator.add, point, _STEPS[step % FULL_TURN]))


def corners(base: Vector, steps: Sequence[int]) -> list[Vector]:
    """The tile that two steps span from `base`; counter-clockwise, if the second lies to the left of the first."""
    right = add(base, steps[0])
    far = add(right, steps[1])
    left = add(base, steps[1])
    return [base, right, far, left]


def placed(points: Sequence[Sequence[int]], steps: Sequence[int]) -> Placing:
    """The lower left corner and the orientation of a tile, from its corners and the steps along its sides."""
    for corner in range(4):
        first = steps[corner]
        second = steps[(corner + 1) % 4]
        if first < second < HALF_TURN:
            return tuple(points[corner]), (first, second)
    raise ValueError(f"The steps {steps} do not run counter-clockwise round a tile.")
