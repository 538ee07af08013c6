"""The figure of the lattice's five steps: arrows from one point, each with its four integers."""

from collections.abc import Iterable, Sequence

from fabricate.drawing.documents.figures import Figure, moved
from fabricate.drawing.page import INK, Item, Shape, Style, Text, line, ring
from fabricate.drawing.text.fonts import Typeface
from fabricate.drawing.text.label_room import HALF_CAPITAL
from fabricate.geometry.arrays import Point, as_points
from fabricate.surface.lattice import FIVE_STEPS
from fabricate.tiling.lattice import to_plane

# In font sizes:
ARROW_LENGTH = 5.0
ARROW_HEAD = 0.9 + 0.28j  # its length, and half its breadth
SHAFT_WIDTH = 0.09
DOT_RADIUS = 0.22
LABEL_GAP = 0.45  # beyond an arrow's tip
SOLID = Style(None, fill=INK)


def signed(integer: int) -> str:
    """With a true minus sign, if it is negative."""
    return str(integer).replace("-", "−")


def in_brackets(integers: Iterable[int]) -> str:
    """Such as (−1, 1, 0, 1)."""
    return "(" + ", ".join(map(signed, integers)) + ")"


def steps_figure(typeface: Typeface, size: float, names: Sequence[str] = ()) -> Figure:
    """The steps as the viewer sees them, about 20 by 6 times the font's `size`. `names` stand before their integers."""
    labels = [in_brackets(step) for step in FIVE_STEPS]
    if names:
        labels = [f"{name} = {label}" for name, label in zip(names, labels, strict=True)]

    items: list[Item] = [Shape(ring(0, DOT_RADIUS * size), SOLID)]
    left = right = top = 0.0
    for direction, label in zip(as_points(to_plane(FIVE_STEPS)), labels):
        items += _arrow(direction, size)
        width = typeface.width(label, size)
        at = size * (direction * (ARROW_LENGTH + LABEL_GAP) - 1j * HALF_CAPITAL)
        if direction.real < 0:
            at -= width
        items.append(Text(label, at, size, role="step-integers"))
        left = min(left, at.real)
        right = max(right, at.real + width)
        top = max(top, at.imag + size)
    below_the_point = 2 * HALF_CAPITAL * size  # where the level arrow's brackets end
    return Figure(right - left, top + below_the_point, moved(items, -complex(left, top)))


def _arrow(direction: Point, size: float) -> list[Item]:
    along = direction * size
    tip = along * ARROW_LENGTH
    head = [tip, tip - along * ARROW_HEAD.conjugate(), tip - along * ARROW_HEAD]
    shaft = line(0j, tip - along * ARROW_HEAD.real, Style(INK, SHAFT_WIDTH * size), "step-arrow")
    return [shaft, Shape(head, SOLID)]
