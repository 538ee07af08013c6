"""Where to put the eye, measured from the table or the wall, as a person with a tape would."""

import math
from typing import Literal, NamedTuple

import numpy as np

from fabricate.geometry.arrays import Floats, Point
from fabricate.project.settings import PrintSettings
from fabricate.surface.eye import distance_in_hand, leeway

from ..solid.body import PrintBody
from ..styles.table import STYLES

Stance = Literal["lying", "hanging", "standing"]

FROM_THE_SIDE = np.array([[0.0, 0, 1], [0, 1, 0]])  # towards the viewer, and up
SQUARE_ON = 0.02  # radians; a line of sight that leans less than this is called straight

# By the stance, and whether the line of sight is square to the table or the wall. A standing model's never is.
_DIRECTIONS = {
    ("standing", False): (
        "Stand it up, and look with one eye level with its middle, from {away} away along its line of sight{more}."
    ),
    ("hanging", True): (
        "Hang its middle at eye height, and look from {off} out from the wall, straight in front{more}."
    ),
    ("hanging", False): (
        "Hang its middle at eye height, and look from {off} out from the wall and {along} to the right{more}."
    ),
    ("lying", True): "Lay it flat, and look with one eye from {off} above the table, straight over its middle{more}.",
    ("lying", False): (
        "Lay it flat, and look with one eye from {off} above the table and {along} from its middle, "
        "on the side that its walls lean towards{more}."
    ),
}


class Vantage(NamedTuple):
    """The model and the eye in a section through both. Its x runs along the table or the wall, and its y off it."""

    stance: Stance
    distance: float  # from the model's centre
    leeway: float | None  # how far the eye may stray; None without an eye point, when farther is always better
    axes: Floats  # of the section, as rows in the view frame
    origin: Point  # on the table or the wall, under the model's middle

    def in_section(self, points: Floats) -> np.ndarray:
        """Points of the view frame, as x + iy."""
        return np.asarray(points @ self.axes.T @ [1, 1j] - self.origin)

    @property
    def eye(self) -> Point:
        return complex(self.in_section(np.array([0, 0, self.distance])))

    @property
    def is_square_on(self) -> bool:
        return bool(abs(self.axes[0, 2]) < SQUARE_ON)


def vantage(body: PrintBody, options: PrintSettings, points: Floats) -> Vantage:
    """`points` are those of the printed model, in the view frame."""
    surface = body.surface
    distance = distance_in_hand(surface)
    stray = leeway(surface, surface.eye) if surface.eye else None
    stance = _stance(options)
    axes = FROM_THE_SIDE if stance == "standing" else body.axes[[0, 2]]
    along, off = axes @ points.T
    origin = complex((along.min() + along.max()) / 2, off.min())
    return Vantage(stance, distance, stray, axes, origin)


def directions(view: Vantage) -> str:
    """A sentence or two that lead a person to the viewpoint."""
    return _DIRECTIONS[view.stance, view.is_square_on].format(
        away=length_text(view.distance),
        along=length_text(abs(view.eye.real)),
        off=length_text(view.eye.imag),
        more=", or from farther along that line" if view.leeway is None else "",
    )


def length_text(mm: float) -> str:
    """To about the precision that a head can be held."""
    if mm < 20:
        return f"{math.ceil(mm)} mm"
    if mm < 1000:
        return f"{mm / 10:.0f} cm"
    return f"{mm / 1000:.2f} m"


def _stance(options: PrintSettings) -> Stance:
    if STYLES[options.style].stands:
        return "standing"
    return "hanging" if options.keyhole else "lying"
