"""Where to put the eye or the torch, measured from the table, the wall or the print, as a person with a tape would."""

import cmath
import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from trimesh import Trimesh

from fabricate.geometry.arrays import Floats, Point
from fabricate.geometry.mesh import points_of
from fabricate.project.settings import PrintSettings
from fabricate.surface.eye import distance_in_hand, leeway

from ..solid.bed import bed_axes
from ..solid.body import PrintBody
from ..styles.table import STYLES
from .shadow_stage import Stage, stage_for

Stance = Literal["lying", "hanging", "standing"]

UP = np.array([0.0, 1, 0])
SQUARE_ON = 0.02  # radians; a line of sight that leans less than this is called straight

# By the stance, and whether the line of sight is square to the table, the wall or a standing model's face.
_DIRECTIONS = {
    ("standing", True): (
        "Stand it on a table, and look with one eye {high} above the table, from {away} away, straight in front{more}."
    ),
    ("standing", False): (
        "Stand it on a table, and look with one eye {high} above the table, from {away} away "
        "and {angle}° to the right of straight in front{more}."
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
_ON_STAGE = "Stand it along the back edge of a book {book} thick or more, with the print's middle {wall} from a wall."
# By whether the line of sight is square to the face.
_TORCH_DIRECTIONS = {
    True: "Hold a phone's torch {high} above the book, {away} away, straight in front.",
    False: "Hold a phone's torch {high} above the book, {away} away and {angle}° to the right of straight in front.",
}


class Vantage(NamedTuple):
    """The model and the eye in a section through both. A torch takes the eye's place, for a shadow.

    The section's x runs along the table, the wall or a standing model's face, and its y runs off that.
    """

    stance: Stance
    distance: float  # from the model's centre
    leeway: float | None  # how far the eye may stray; None without an eye point, when farther is always better
    axes: Floats  # of the section, as rows in the view frame
    origin: Point  # on the table or the wall, under the model's middle; or the centre of a standing model
    height: float  # of a standing model's centre, and so of the eye, above the table
    stage: Stage | None  # for its shadow; None if the model itself is looked at

    def in_section(self, points: Floats) -> np.ndarray:
        """Points of the view frame, as x + iy."""
        return np.asarray(points @ self.axes.T @ [1, 1j] - self.origin)

    @property
    def eye(self) -> Point:
        return complex(self.in_section(np.array([0, 0, self.distance])))

    @property
    def is_square_on(self) -> bool:
        return bool(abs(self.axes[0, 2]) < SQUARE_ON)

    @property
    def angle(self) -> int:
        """In degrees, between the line of sight and the section's y."""
        return round(math.degrees(cmath.phase(complex(self.axes[1, 2], self.axes[0, 2]))))

    @property
    def up(self) -> Floats:
        """Towards the ceiling, in the view frame."""
        return np.asarray(self.axes[1]) if self.stance == "lying" else UP


def vantage(body: PrintBody, options: PrintSettings, meshes: Sequence[Trimesh]) -> Vantage:
    """`meshes` are the model and any stand, in the view frame."""
    surface = body.surface
    points = np.concatenate([points_of(mesh) for mesh in meshes])
    stray = leeway(surface, surface.eye) if surface.eye else None
    stance = _stance(options)
    if stance == "standing":
        axes = bed_axes(surface.slope)[[0, 2]]
        origin = 0j
    else:
        axes = body.axes[[0, 2]]
        along, off = axes @ points.T
        origin = complex((along.min() + along.max()) / 2, off.min())
    height = -float(points[:, 1].min())
    distance = distance_in_hand(surface)
    stage = stage_for(points, axes, distance) if STYLES[options.style].casts_shadow else None
    return Vantage(stance, distance, stray, axes, origin, height, stage)


def directions(view: Vantage) -> str:
    """A sentence or two that lead a person to the viewpoint."""
    words = _DIRECTIONS[view.stance, view.is_square_on]
    if view.stage:
        staging = _ON_STAGE.format(book=length_text(view.stage.thickness), wall=length_text(view.stage.wall))
        words = f"{staging} {_TORCH_DIRECTIONS[view.is_square_on]}"
    return words.format(
        away=length_text(view.distance),
        along=length_text(abs(view.eye.real)),
        off=length_text(view.eye.imag),
        high=length_text(view.height),
        angle=view.angle,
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
