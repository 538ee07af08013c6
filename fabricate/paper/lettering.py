"""Finding room for labels inside a convex polygon, so that none touches another or a fold."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..common import Point, around

HEIGHT = 1.0  # of a label with its underline, in font sizes
CLEAR = 0.4  # mm from the polygon's sides
SMALLEST = 1.5  # mm, the font size below which print is not legible
SHRINK = 0.88


class Wish(NamedTuple):
    """A label `width` font sizes wide: in corner number `corner`, or else left of the line from a to b."""

    width: float
    a: Point = 0
    b: Point = 0
    corner: int | None = None


class Spot(NamedTuple):
    centre: Point
    direction: Point
    half: Point  # of its width and height

    def reach(self, normal: Point) -> float:
        along = normal / self.direction
        return abs(along.real) * self.half.real + abs(along.imag) * self.half.imag

    def touches(self, other: "Spot") -> bool:
        apart = other.centre - self.centre
        axes = (self.direction, self.direction * 1j, other.direction, other.direction * 1j)
        return all(abs((apart / axis).real) < self.reach(axis) + other.reach(axis) for axis in axes)


@lru_cache(50_000)
def arrange(
    outline: tuple[Point, ...], wishes: tuple[Wish, ...], size: float, taken: tuple[Spot, ...] = ()
) -> tuple[float, list[Spot]] | None:
    """The largest font size up to `size` at which all wishes come true, and their spots."""
    sides = [(a, 1j * (b - a) / abs(b - a)) for a, b in around(outline)]

    def free(spot: Spot, others: list[Spot]) -> bool:
        inside = all(((spot.centre - a) / inward).real > spot.reach(inward) + CLEAR - 1e-6 for a, inward in sides)
        return inside and not any(spot.touches(other) for other in others)

    while True:
        spots = list(taken)
        for wish in wishes:
            half = complex(wish.width, HEIGHT) * size / 2
            choices = _by_line(wish, half) if wish.corner is None else _in_corner(outline, wish.corner, half)
            spot = next((choice for choice in choices if free(choice, spots)), None)
            if spot is None:
                break
            spots.append(spot)
        else:
            return size, spots[len(taken) :]
        if size <= SMALLEST:
            return None
        size = max(round(size * SHRINK, 2), SMALLEST)


def _in_corner(outline: tuple[Point, ...], corner: int, half: Point) -> Iterator[Spot]:
    at = outline[corner]
    out, back = ((p - at) / abs(p - at) for p in (outline[(corner + 1) % len(outline)], outline[corner - 1]))
    middle = 1j * (out - back) / abs(out - back)
    spots = []
    for direction in (middle * 1j, middle, out, back):
        shape = Spot(0, direction, half)
        depth = (max(shape.reach(out * 1j), shape.reach(back * 1j)) + CLEAR) / (middle / out).imag
        spots.append(Spot(at + middle * depth, direction, half))
    for spot in sorted(spots, key=lambda spot: round(abs(spot.centre - at), 3)):
        baselines = [spot.centre + way * spot.direction * half.imag for way in (1j, -1j)]
        if all(min(outline, key=lambda p: abs(p - baseline)) == at for baseline in baselines):
            yield spot


def _by_line(wish: Wish, half: Point) -> Iterator[Spot]:
    length = abs(wish.b - wish.a)
    along, middle = (wish.b - wish.a) / length, (wish.a + wish.b) / 2
    for row in (0.0, 0.4, 0.8, 1.4, 2.1):
        for slide in (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6):
            offset = complex(slide * length / 20, half.imag * (1 + row) + CLEAR)
            yield Spot(middle + offset * along, along, half)
