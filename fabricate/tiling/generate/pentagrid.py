"""True Penrose tilings by de Bruijn's pentagrid: five families of lines, and a tile for each crossing.

The families lie 72° apart, each with its lines a unit apart and shifted by an offset. A gap between the
lines is numbered by the next line of each family. So many steps along each family's axis lead to a vertex
of the tiling, and the four gaps round a crossing give the corners of a tile.
"""

import hashlib
import math
from itertools import combinations

import numpy as np

from fabricate.geometry.arrays import Floats, Ints

from .. import lattice
from ..model import Tiling
from .patch import choose_patch

FAMILIES = 5
MAGNIFICATION = 5 / 2  # of the tiling, against its grid

# Offsets are fractions that are never whole. Three lines then never meet, because the golden ratio
# is irrational, and they miss each other by over 1e-10, far more than rounding can move them.
DENOMINATOR = 1009
MEAN_TILE_AREA = 0.8123  # of wide and narrow tiles in the golden ratio, with unit edges
SPARE = 4.0  # tile edges generated beyond the patch, for mending its rim
TIE_BREAK = 1e-6  # of tiles in a row along a rectangle's side, those nearer its middle come first

_SINES = (0.0, lattice.GOLDEN, 1.0, -1.0, -lattice.GOLDEN)  # sin(72°·k) / sin 36°
_AXES = lattice.STEPS[::2]

# A lattice point is packed into one integer, so that a step is one addition.
_BITS = 15  # for each of the four coordinates
_SHIFTS = _BITS * np.array([3, 2, 1, 0], np.int64)
_MASK = 2**_BITS - 1
_BIAS = 2 ** (_BITS - 1)  # added to each coordinate, so that none is negative
_PACK = 1 << _SHIFTS
_PACKED_ORIGIN = _BIAS * _PACK.sum()
_PACKED_AXES = _AXES @ _PACK


def pentagrid(count: int, seed: int = 0, aspect: float | None = None) -> Tiling:
    """Exactly `count` tiles in one patch: round, or filling a rectangle `aspect` times as wide as high."""
    radius = _radius_to_hold(count, aspect)
    corners = _tiles_within(radius + SPARE, grid_offsets(seed))
    centres = _unpack(corners[:, 0]) + _unpack(corners[:, 2])  # doubled, to stay whole
    distance = distances_out(centres, aspect)

    order = np.argsort(distance, kind="stable")
    five_fold = seed == 0 and aspect is None
    chosen = choose_patch(corners[order], centres[order], distance[order], count, five_fold)
    vertices, corner_numbers = np.unique(corners[order[chosen]], return_inverse=True)
    return Tiling(_unpack(vertices), corner_numbers.reshape(-1, 4))


def grid_offsets(seed: int) -> list[float]:
    """Five offsets with a whole sum, which is what the matching rules ask. Seed 0 is five-fold.

    Other seeds are drawn from a hash, which is the same on every machine and in every release.
    """
    if seed == 0:
        return [1 / FAMILIES] * FAMILIES
    attempt = 0
    while True:
        digest = hashlib.sha256(f"{seed}/{attempt}".encode()).digest()
        words = np.frombuffer(digest, ">u4", count=FAMILIES - 1).tolist()
        numerators = [word % DENOMINATOR for word in words]
        numerators.append(-sum(numerators) % DENOMINATOR)
        if 0 not in numerators:
            return [numerator / DENOMINATOR for numerator in numerators]
        attempt += 1


def _radius_to_hold(count: int, aspect: float | None) -> float:
    area = count * MEAN_TILE_AREA
    if aspect is None:
        return math.sqrt(area / math.pi)
    width = math.sqrt(area * aspect)
    height = math.sqrt(area / aspect)
    return math.hypot(width, height) / 2


def _tiles_within(radius: float, offsets: list[float]) -> Ints:
    """The packed corners of every tile within `radius` of the origin, and of a few more."""
    reach = radius / MAGNIFICATION + 1  # a tile lies a little way from its magnified crossing
    tiles = []
    for first, second in combinations(range(FAMILIES), 2):
        if _sine(first, second) < 0:  # keep the corners counter-clockwise
            first, second = second, first
        tiles.append(_tiles_at_crossings(first, second, reach, offsets))
    return np.concatenate(tiles)


def _sine(first: int, second: int) -> float:
    """Of the angle from one family to another, over sin 36°."""
    return _SINES[(second - first) % FAMILIES]


def _tiles_at_crossings(first: int, second: int, reach: float, offsets: list[float]) -> Ints:
    """The packed corners of a tile for each crossing of two families within `reach` of the grid's origin."""
    outermost = math.ceil(reach) + 1
    lines = np.arange(-outermost, outermost + 1, dtype=np.int64)

    # A crossing lies u along the first axis and v along the second. The law of cosines gives its distance.
    u = (lines - offsets[first])[:, None]
    v = (lines - offsets[second])[None, :]
    cosine, _ = lattice.to_plane(_AXES[(second - first) % FAMILIES])
    chord_squared = u * u + v * v - 2 * cosine * u * v
    limit = reach * reach * (1 - cosine * cosine)
    first_line, second_line = np.nonzero(chord_squared <= limit)
    u = u[first_line, 0]
    v = v[0, second_line]

    right = _PACKED_AXES[first]
    left = _PACKED_AXES[second]
    base = _PACKED_ORIGIN + lines[first_line] * right + lines[second_line] * left
    for family in range(FAMILIES):
        if family in (first, second):
            continue
        along = (u * _sine(family, second) + v * _sine(first, family)) / _sine(first, second)
        next_line = np.ceil(along + offsets[family]).astype(np.int64)
        base += next_line * _PACKED_AXES[family]
    to_corners = np.array([0, right, right + left, left])
    return np.asarray(base[:, None] + to_corners)


def _unpack(packed: Ints) -> Ints:
    biased = (packed[:, None] >> _SHIFTS) & _MASK
    return np.asarray(biased - _BIAS)


def distances_out(doubled: Ints, aspect: float | None) -> Floats:
    """How far out these doubled lattice points lie, in a round patch or in a rectangle."""
    return _round_distance(doubled) if aspect is None else _rectangle_distance(doubled, aspect)


def _round_distance(centres: Ints) -> Floats:
    """Of doubled centres from the origin, in tile edges.

    The square is found in integers, as (whole + surd·√5) / 64, so that equal distances come out as equal
    numbers on every machine.
    """
    x1, x2, x3, x4 = centres.T
    whole = x1 * x1 + 5 * x2 * x2
    whole += 10 * (x3 * x3 + x4 * x4)
    surd = 2 * x1 * x2 + 8 * x3 * x4
    surd += 2 * (x4 * x4 - x3 * x3)
    return np.asarray(np.sqrt(whole + surd * lattice.ROOT5) / 8)


def _rectangle_distance(centres: Ints, aspect: float) -> Floats:
    """Half the shorter side of the rectangle through each doubled centre, in tile edges."""
    x, y = abs(lattice.to_plane(centres)).T / 2
    half_height = np.maximum(x / aspect, y)
    half_shorter_side = half_height * min(aspect, 1)
    return np.asarray(half_shorter_side + TIE_BREAK * (x + y))
