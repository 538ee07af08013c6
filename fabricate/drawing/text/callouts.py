"""Words in small plates, each as near to the place that it names as the others allow."""

from collections.abc import Sequence

import numpy as np

from fabricate.geometry.arrays import Point

from ..page import WHITE, Box, Item, Shape, Style, Text, line, ring
from .label_room import centred

LETTER_WIDTH, PADDING, HEIGHT = 0.56, 0.55, 1.25  # in font sizes
DROP_IN_PLATE = 0.33  # font sizes from the middle of a plate down to its baseline
CHAMFER = 0.3  # of a plate's corners, in font sizes
GAP = 0.4  # mm, between plates
RINGS, PLACES_ON_RING = 12, 12  # the places that are tried round a point
RING_PITCH = 1.3  # in font sizes
LINE_WIDTH = 0.2  # mm
CROWDED = 100  # a covered plate costs as much as this many covered points

_TURNS = ring(0, 1, PLACES_ON_RING)
_OFFSETS = np.array([0, *(step * RING_PITCH * turn for step in range(1, RINGS + 1) for turn in _TURNS)])


class Callouts:
    """The plates in one picture. Each takes the nearest free place, so add the most important first."""

    def __init__(self, box: Box, points: Sequence[Point]) -> None:
        """Plates stay inside the box, and off all these points but their own."""
        self._box = box
        self._points = np.array(points, complex)
        self._middles: list[Point] = []
        self._halves: list[Point] = []  # half of each plate's width and height
        self._leaders: list[Item] = []
        self._plates: list[Item] = []

    @property
    def items(self) -> list[Item]:
        return self._leaders + self._plates

    def add(self, text: str, point: Point, size: float, colour: str, role: str, solid: bool = False) -> None:
        """Name a point. A plate that cannot stand on it gets a line to it. A `solid` one has white letters."""
        half = complex(len(text) * LETTER_WIDTH + PADDING, HEIGHT) * size / 2
        middle = self._free_place(point, half, size)
        self._middles.append(middle)
        self._halves.append(half)
        if middle != point:
            self._leaders.append(line(middle, point, Style(colour, LINE_WIDTH), "leader"))
        ground, letters = (colour, WHITE) if solid else (WHITE, colour)
        self._plates.append(Shape(_plate(middle, half, CHAMFER * size), Style(colour, LINE_WIDTH, ground)))
        self._plates.append(centred(Text(text, middle, size, role=role, colour=letters), DROP_IN_PLATE))

    def _free_place(self, point: Point, half: Point, size: float) -> Point:
        places = point + _OFFSETS * size
        reach = half + complex(GAP, GAP)
        others = self._points[self._points != point]
        cost = _within(places[:, None] - others, reach).sum(axis=1)
        apart = places[:, None] - np.array(self._middles, complex)
        cost += CROWDED * _within(apart, np.array(self._halves, complex) + reach).sum(axis=1)
        room = complex(self._box.width, self._box.height) / 2 - half
        inside = _within(places - self._box.centre, room)
        return complex(places[np.where(inside, cost, np.inf).argmin()])


def _within(offsets: np.ndarray, reach: np.ndarray | Point) -> np.ndarray:
    return np.asarray((abs(offsets.real) < reach.real) & (abs(offsets.imag) < reach.imag))


def _plate(middle: Point, half: Point, chamfer: float) -> list[Point]:
    """A rectangle with its corners cut off."""
    right = [half.conjugate() - chamfer, half.conjugate() + chamfer * 1j, half - chamfer * 1j, half - chamfer]
    return [middle + corner for corner in right] + [middle - corner for corner in right]
