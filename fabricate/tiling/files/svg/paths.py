"""The outlines in an SVG's path data and lists of points."""

from collections import Counter
from dataclasses import dataclass

import svgelements

from fabricate.geometry.arrays import Point

from .coordinates import NUMBER

REPEATED_POINT = 1e-3  # a line shorter than this share of the one before it only repeats a point
STRAIGHT = 0.005  # in chords; how far a curve may stray from its chord and be a line
SAMPLES_ON_A_CURVE = (0.3, 0.7)  # not the middle, where an S-shaped curve crosses its chord
LINES_A_CURVE = 32  # these follow half a circle to about a thousandth of its radius

# svgelements has no error of its own for what it cannot read.
_UNREADABLE = (ValueError, TypeError, IndexError, AttributeError, ArithmeticError)


@dataclass
class PenRun:
    """What is drawn without lifting the pen. A closed run ends on its first point."""

    points: list[Point]
    is_curved: bool = False

    def line_to(self, point: Point) -> None:
        last_line = abs(self.points[-1] - self.points[-2]) if len(self.points) > 1 else 0.0
        repeats_last_point = abs(point - self.points[-1]) <= REPEATED_POINT * last_line
        if not repeats_last_point:
            self.points.append(point)


def through_points(text: str, closed: bool) -> list[PenRun]:
    """The outline of a polygon or a polyline."""
    numbers = [float(number) for number in NUMBER.findall(text)]
    points = [complex(x, y) for x, y in zip(numbers[::2], numbers[1::2])]
    if not points:
        return []
    run = PenRun(points[:1])
    for point in points[1:]:
        run.line_to(point)
    if closed:
        run.line_to(points[0])
    return [run]


def along_path(data: str, ignored: Counter[str], follow_curves: bool) -> list[PenRun]:
    """The runs of a path, up to its first error, as a browser draws it. Curves are followed only on request."""
    path = svgelements.Path()
    try:
        path.parse(data)
    except _UNREADABLE:
        ignored["damaged path ending"] += 1

    runs: list[PenRun] = []
    try:
        for segment in path:
            end = _as_point(segment.end)
            if isinstance(segment, svgelements.Move) or not runs:
                runs.append(PenRun([end]))
            elif _is_straight(segment):
                runs[-1].line_to(end)
            else:
                runs[-1].is_curved = True
                steps = range(1, LINES_A_CURVE) if follow_curves else ()
                runs[-1].points += [_as_point(segment.point(step / LINES_A_CURVE)) for step in steps]
                runs[-1].points.append(end)
    except _UNREADABLE:
        ignored["damaged path ending"] += 1
    return runs


def rounded_box(corner: Point, width: float, height: float, rx: float, ry: float) -> str:
    """The path data of a rectangle with rounded corners. At their largest they make an ellipse."""
    arc = f"a{rx},{ry} 0 0 1"
    across = width - 2 * rx
    down = height - 2 * ry
    top_and_right = f"h{across} {arc} {rx},{ry} v{down} {arc} {-rx},{ry}"
    bottom_and_left = f"h{-across} {arc} {-rx},{-ry} v{-down} {arc} {rx},{-ry}"
    return f"M{corner.real + rx},{corner.imag} {top_and_right} {bottom_and_left} z"


def _as_point(point: svgelements.Point) -> complex:
    return complex(point.x, point.y)


def _is_straight(segment: svgelements.PathSegment) -> bool:
    """Some programs write every line as a Bézier curve."""
    if isinstance(segment, svgelements.Linear):
        return True
    start = _as_point(segment.start)
    chord = _as_point(segment.end) - start
    for share in SAMPLES_ON_A_CURVE:
        offset = _as_point(segment.point(share)) - start
        cross_product = (offset * chord.conjugate()).imag  # the distance from the chord, times its length
        on_chord = abs(cross_product) < STRAIGHT * abs(chord) ** 2
        if not on_chord:
            return False
    return True
