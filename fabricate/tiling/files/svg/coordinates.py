"""SVG's lengths, transforms and view boxes. Points are complex numbers with y down."""

import cmath
import math
import re
from typing import NamedTuple

from fabricate.geometry.arrays import Point

NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?")
_QUANTITY = re.compile(rf"({NUMBER.pattern})([a-z%]*)")
_FUNCTION = re.compile(r"[\s,]*([a-z3]+)\s*\(([^()]*)\)[\s,]*")

FONT_SIZE = 16.0  # a browser's, in pixels
_PIXELS = {"": 1, "px": 1, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 96 / 101.6, "pt": 96 / 72, "pc": 16}
_PIXELS["rem"] = FONT_SIZE
_EMS = {"em": 1, "ex": 0.5, "ch": 0.5}  # the last two as CSS takes them when the font is not known
_RADIANS = {"": math.pi / 180, "deg": math.pi / 180, "grad": math.pi / 200, "rad": 1, "turn": math.tau}
_SIDES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}
_ALIGNMENT = re.compile(r"x(Min|Mid|Max)Y(Min|Mid|Max)")
_SHARE_BEFORE = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}  # of the room that is left over


class Affine(NamedTuple):
    """A transform, as what it makes of the two unit vectors and of the origin."""

    x_axis: Point = 1
    y_axis: Point = 1j
    origin: Point = 0

    def apply(self, points: list[Point]) -> list[Point]:
        x_axis, y_axis, origin = self
        return [point.real * x_axis + point.imag * y_axis + origin for point in points]

    def __matmul__(self, inner: "Affine") -> "Affine":
        """The transform that does `inner` first, and then this one."""
        if inner is IDENTITY:
            return self
        x_axis, y_axis = Affine(self.x_axis, self.y_axis).apply([inner.x_axis, inner.y_axis])
        return Affine(x_axis, y_axis, *self.apply([inner.origin]))

    def about(self, pivot: Point) -> "Affine":
        return Affine(origin=pivot) @ self @ Affine(origin=-pivot)


IDENTITY = Affine()
NOTHING = Affine(0, 0)  # shrinks everything to a point


class Rect(NamedTuple):
    corner: Point
    width: float
    height: float

    @property
    def is_empty(self) -> bool:
        return self.width <= 0 or self.height <= 0

    def from_unit_square(self) -> Affine:
        return Affine(self.width, 1j * self.height, self.corner)

    def corners(self) -> list[Point]:
        return self.from_unit_square().apply([0, 1, 1 + 1j, 1j])


class Ruler(NamedTuple):
    """What relative lengths are measured against. Each method raises ValueError for what is no length."""

    width: float
    height: float
    font_size: float = FONT_SIZE

    def length(self, text: str, whole: float) -> float:
        """A length in pixels, of which a percentage is a share of `whole`."""
        number, unit = _quantity(text)
        if unit in _PIXELS:
            return number * _PIXELS[unit]
        if unit in _EMS:
            return number * _EMS[unit] * self.font_size
        if unit == "%":
            return number / 100 * whole
        raise ValueError(text)

    def point(self, x: str, y: str) -> Point:
        return complex(self.length(x, self.width), self.length(y, self.height))

    @property
    def diagonal(self) -> float:
        """The whole for a length that runs neither across nor down."""
        return math.hypot(self.width, self.height) / math.sqrt(2)


def _quantity(text: str) -> tuple[float, str]:
    parts = _QUANTITY.fullmatch(text.strip().lower())
    if not parts:
        raise ValueError(text)
    return float(parts[1]), parts[2]


def _angle(text: str) -> float:
    number, unit = _quantity(text)
    if unit not in _RADIANS:
        raise ValueError(text)
    return number * _RADIANS[unit]


def _factor(text: str) -> float:
    return float(text[:-1]) / 100 if text.endswith("%") else float(text)


def parse_transform(text: str, ruler: Ruler, in_css: bool) -> Affine:
    """A list of transforms as one. CSS, unlike an attribute, wants units and commas. Raises ValueError."""
    text = text.strip().lower()
    whole = IDENTITY
    start = 0
    while start < len(text) and text != "none":
        function = _FUNCTION.match(text, start)
        if not function:
            raise ValueError(text)
        name, inside = function.groups()
        if in_css:
            values = [value.strip() for value in inside.split(",")]
            _check_units(name, values)
        else:
            values = [number + unit for number, unit in _QUANTITY.findall(inside)]
        whole @= _one_transform(name, values, ruler)
        start = function.end()
    return whole


def _check_units(name: str, values: list[str]) -> None:
    if name.startswith(("translate", "rotate", "skew")):
        for number, unit in map(_quantity, values):
            if number and not unit:
                raise ValueError(name)


def _one_transform(name: str, values: list[str], ruler: Ruler) -> Affine:
    match name, *values:
        case "matrix", _, _, _, _, _, _:
            a, b, c, d, e, f = map(float, values)
            return Affine(complex(a, b), complex(c, d), complex(e, f))
        case ("translate", x, y) | ("translate3d", x, y, _):
            return Affine(origin=ruler.point(x, y))
        case "translate" | "translatex", x:
            return Affine(origin=ruler.point(x, "0"))
        case "translatey", y:
            return Affine(origin=ruler.point("0", y))
        case "translatez", _:
            return IDENTITY
        case ("scale", x, y) | ("scale3d", x, y, _):
            return Affine(_factor(x), 1j * _factor(y))
        case "scale", both:
            return Affine(_factor(both), 1j * _factor(both))
        case "scalex", x:
            return Affine(x_axis=_factor(x))
        case "scaley", y:
            return Affine(y_axis=1j * _factor(y))
        case "rotate" | "rotatez", angle:
            turn = cmath.rect(1, _angle(angle))
            return Affine(turn, 1j * turn)
        case "rotate", angle, x, y:
            return _one_transform(name, [angle], ruler).about(ruler.point(x, y))
        case "rotatex", angle:
            return Affine(y_axis=1j * math.cos(_angle(angle)))
        case "rotatey", angle:
            return Affine(x_axis=math.cos(_angle(angle)))
        case "skew" | "skewx", angle:
            return Affine(y_axis=math.tan(_angle(angle)) + 1j)
        case "skewy", angle:
            return Affine(x_axis=1 + 1j * math.tan(_angle(angle)))
        case "skew", x, y:
            return Affine(1 + 1j * math.tan(_angle(y)), math.tan(_angle(x)) + 1j)
    raise ValueError(name)


def parse_position(text: str, ruler: Ruler) -> Point:
    """A place in a box, such as "center", "top left" or "10px 50%". Raises ValueError."""
    x, y, *_ = [*text.split(), "center"]
    if x in ("top", "bottom") or y in ("left", "right"):
        x, y = y, x
    return ruler.point(_SIDES.get(x, x), _SIDES.get(y, y))


def parse_view_box(text: str) -> Rect | None:
    numbers = [float(number) for number in NUMBER.findall(text)]
    if len(numbers) != 4 or min(numbers[2:]) < 0:
        return None
    x, y, width, height = numbers
    return Rect(complex(x, y), width, height)


def fit(view_box: Rect, viewport: Rect, aspect: str) -> Affine:
    """The transform that shows a view box in a viewport, as this value of preserveAspectRatio asks."""
    across = viewport.width / view_box.width
    down = viewport.height / view_box.height
    if "none" not in aspect:
        across = down = max(across, down) if "slice" in aspect else min(across, down)
    alignment = _ALIGNMENT.search(aspect)
    x_side, y_side = alignment.groups() if alignment else ("Mid", "Mid")
    left = (viewport.width - across * view_box.width) * _SHARE_BEFORE[x_side]
    top = (viewport.height - down * view_box.height) * _SHARE_BEFORE[y_side]
    return Affine(across, 1j * down, viewport.corner + complex(left, top)) @ Affine(origin=-view_box.corner)
