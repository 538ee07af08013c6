"""The shapes that CSS can clip to without a <clipPath>: inset, circle, ellipse, polygon and path."""

import re

from .coordinates import Ruler, parse_position
from .paths import rounded_box

_SHAPE = re.compile(r"(?:[a-z-]+\s+)?([a-z]+)\(([^()]*)\)\s*[a-z-]*")  # the name of a box may stand on either side


def clip_shape(value: str, box: Ruler) -> tuple[str, bool]:
    """The path data of a shape, from the corner of its box, and whether its rule is even-odd. Raises ValueError."""
    parts = _SHAPE.fullmatch(value)
    if not parts:
        raise ValueError(value)
    name, inside = parts.groups()
    even_odd = inside.strip().startswith("evenodd")
    inside = re.sub(r"^\s*(evenodd|nonzero)\s*,", "", inside).strip()
    if name == "path":
        return inside.strip("\"'"), even_odd
    if name == "polygon":
        pairs = [pair.split() for pair in inside.split(",")]
        corners = [box.point(x, y) for x, y in pairs]
        return "M" + " ".join(f"{corner.real},{corner.imag}" for corner in corners), even_odd
    if name == "inset":
        return _inset(inside, box), even_odd
    if name in ("circle", "ellipse"):
        return _ellipse(inside, box, is_circle=name == "circle"), even_odd
    raise ValueError(value)


def _inset(text: str, box: Ruler) -> str:
    """One to four margins, clockwise from the top, and perhaps one radius for the corners."""
    margins, _, radius = text.partition("round")
    top, *others = margins.split()
    right = others[0] if others else top
    bottom = others[1] if len(others) > 1 else top
    left = others[2] if len(others) > 2 else right
    corner = box.point(left, top)
    size = complex(box.width, box.height) - corner - box.point(right, bottom)
    width, height = max(size.real, 0), max(size.imag, 0)
    radii = box.point(radius or "0", radius or "0")
    return rounded_box(corner, width, height, min(radii.real, width / 2), min(radii.imag, height / 2))


def _ellipse(text: str, box: Ruler, is_circle: bool) -> str:
    radii, _, place = f" {text} ".partition(" at ")
    centre = parse_position(place, box) if place else complex(box.width, box.height) / 2
    across = [abs(centre.real), abs(box.width - centre.real)]
    down = [abs(centre.imag), abs(box.height - centre.imag)]
    first, second, *_ = [*radii.split(), "closest-side", "closest-side"]
    if is_circle:
        rx = ry = _radius(first, across + down, box.diagonal, box)
    else:
        rx = _radius(first, across, box.width, box)
        ry = _radius(second, down, box.height, box)
    return rounded_box(centre - complex(rx, ry), 2 * rx, 2 * ry, rx, ry)


def _radius(text: str, to_sides: list[float], whole: float, box: Ruler) -> float:
    if text == "closest-side":
        return min(to_sides)
    if text == "farthest-side":
        return max(to_sides)
    return box.length(text, whole)
