"""The printer's bed: its axes, what fits on it, and how a mesh is laid on it."""

import numpy as np
from trimesh import Trimesh

from fabricate.geometry.arrays import Floats, unit
from fabricate.geometry.mesh import points_of
from fabricate.messages import Message
from fabricate.products.cures.faults import Changes, Fault, scaled_by
from fabricate.surface.model import Surface

Size = tuple[float, ...]  # length, width and height in mm

STANDING_AXES = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])  # of a bed under the model, in the view frame

SPARE = 0.995  # a foot or a wall does not shrink with the tiles, so each guess at a size is this much smaller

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


class BedTooSmall(Fault):
    """As a warning, it is about the margins: the print fits only by taking some of them."""

    is_of_margins = False


def bed_error(cause: str, needed: Floats, bed: Size, surface: Surface, *further: Changes) -> BedTooSmall:
    """Its first guess shrinks the model by as much as something of the needed size is too large."""
    return BedTooSmall(cause, scaled_by(scale_to_fit(needed, bed) * SPARE, surface), *further, setting="print.bed")


def trial_piece_warnings(file: str, size: Floats, bed: Size | None, surface: Surface) -> list[Fault]:
    """The model can be printed without its trial piece, so one that is too large is no ground for a refusal."""
    if not bed or fits(size, bed):
        return []
    cause = Message("The trial piece {file} does not fit the bed.", file=file)
    smaller = scaled_by(scale_to_fit(size, bed) * SPARE, surface)
    return [Fault(cause, smaller, otherwise="It can be cut in two in the slicer, or left out.")]
