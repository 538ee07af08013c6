"""The printer's bed: its axes, what fits on it, and how a mesh is laid on it."""

import math

import numpy as np
from trimesh import Trimesh

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Floats, unit
from fabricate.geometry.mesh import points_of
from fabricate.project.cures import Unbuildable
from fabricate.project.values.units import LONGEST

Size = tuple[float, ...]  # length, width and height in mm

STANDING_AXES = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])  # of a bed under the model, in the view frame

_QUARTER_TURN = np.array([[0.0, -1, 0], [1, 0, 0], [0, 0, 1]])


def bed_axes(slope: float) -> Floats:
    """The printer's axes, as rows in the view frame, for a model that lies on the plane z = slope·x."""
    along = [1, 0, slope]
    across = [0, 1, 0]
    up = [-slope, 0, 1]
    return unit(np.array([along, across, up], float))


def upright_axes(slope: float) -> Floats:
    """Like `bed_axes`, for a model that stands with y up and the plane z = slope·x along the bed."""
    along = [1, 0, slope]
    across = [slope, 0, -1]
    up = [0, 1, 0]
    return unit(np.array([along, across, up], float))


def fits(size: Floats, bed: Size) -> bool:
    """Whether a box of this size fits, as it lies or given a quarter turn."""
    short, long = sorted(size[:2])
    bed_short, bed_long = sorted(bed[:2])
    return bool(short <= bed_short and long <= bed_long and size[2] <= bed[2])


def scale_to_fit(size: Floats, bed: Size) -> float:
    """The most by which a box of this size can be multiplied, and still fit."""
    rooms = [*sorted(bed[:2]), bed[2]]
    sides = [*sorted(size[:2]), size[2]]
    return float(min(room / side for room, side in zip(rooms, sides)))


def size_along(mesh: Trimesh, axes: Floats) -> Floats:
    """How far the mesh extends along each of these axes."""
    return np.asarray(np.ptp(points_of(mesh) @ axes.T, axis=0))


def onto_bed(mesh: Trimesh, axes: Floats, bed: Size | None) -> Floats:
    """The 4 × 4 matrix that lays a mesh in the corner of the bed, with a quarter turn if it overhangs without one."""
    if bed and (size_along(mesh, axes[:2]) > bed[:2]).any():
        axes = _QUARTER_TURN @ axes
    turned = points_of(mesh) @ axes.T
    matrix = np.eye(4)
    matrix[:3, :3] = axes
    matrix[:3, 3] = -turned.min(axis=0)
    return matrix


class BedTooSmall(Unbuildable):
    """Its cure is a larger bed, which the product tries before it names it."""


def bed_error(cause: str, needed: Floats, bed: Size) -> FabricateError:
    """A refusal whose cure is a bed of the needed size, and nowhere smaller than the present one."""
    sides = [math.ceil(max(side, present)) for side, present in zip(needed, bed)]
    if max(sides) > LONGEST:
        return FabricateError(f"{cause} Give a smaller edge or width.", setting="print.bed")
    return BedTooSmall(cause, cure={"print.bed": "x".join(map(str, sides))})
