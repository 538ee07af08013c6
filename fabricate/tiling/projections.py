"""The paper's projections of the lattice, and the ways back from those that lose a coordinate.

A projected point does not tell which vertex it came from, but a projected side does tell its step.
So the way back is to name the step along every side, and to add the steps up in the lattice.
"""

import numpy as np
from numpy.typing import ArrayLike

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Floats, Ints
from fabricate.messages import Advice, Message

from . import lattice
from .model import Tiling, side_steps
from .walk import NotClosed, walk

MU = 2 * (2 / 3) ** 0.5  # the paper's μ, with which one view of the surface is the undistorted tiling
_MU = np.array(
    [
        [1, 0, 0, 0],
        [0, 1, 0, 0],
        [0, 0, MU * lattice.SIN36, MU * lattice.SIN72],
    ]
)
_ONE_TWO = np.array(
    [
        [1, 0, 0, 0],
        [0, 1, 0, 0],
        [0, 0, 1, 2],
    ],
    np.int64,
)
_CELLS = np.array(
    [
        [1, 2, 0, 0],
        [0, 0, 1, 2],
    ],
    np.int64,
)
CELL = (1 / 4, 1 / 2)  # the width and height of a cell of the 2D lattice, in tile edges
CELL_STEPS = lattice.STEPS @ _CELLS.T


def project_mu(points: ArrayLike) -> Floats:
    """Apply the μ-projection, which lifts a tiling to its jagged surface.

    Takes one point (x1, x2, x3, x4) or an array of them. Gives (x1, x2, μ·y) for each, in the paper's
    own axes, where μ = 2·√(2/3).
    """
    return np.asarray(np.asarray(points) @ _MU.T)


def project_12(points: ArrayLike) -> Ints:
    """Apply the (1,2)-projection, which is close to the μ-projection and stays in integers.

    Takes one point (x1, x2, x3, x4) or an array of them, and gives (x1, x2, x3 + 2·x4) for each.
    """
    return np.asarray(np.asarray(points) @ _ONE_TWO.T)


def to_cells(points: ArrayLike) -> Ints:
    """Give the paper's 2D lattice representation, in cells ¼ of a tile edge wide and ½ high.

    Takes one point (x1, x2, x3, x4) or an array of them, and gives (x1 + 2·x2, x3 + 2·x4) for each.
    """
    return np.asarray(np.asarray(points) @ _CELLS.T)


def from_12(points: ArrayLike, faces: ArrayLike) -> Tiling:
    """Undo `project_12` for a whole patch, and give its `Tiling`.

    `points` are rows of three integers, and `faces` are rows of four point numbers, counter-clockwise.
    The point nearest the origin is put at the origin. Raises FabricateError if a side is no step, or
    if the faces are not one connected patch.
    """
    return _unproject(np.asarray(points), np.asarray(faces), _ONE_TWO)


def from_cells(cells: ArrayLike, tiles: ArrayLike) -> Tiling:
    """Undo `to_cells` for a whole patch, and give its `Tiling`.

    `cells` are rows of two integers, and `tiles` are rows of four cell numbers, counter-clockwise.
    The cell nearest the origin is put at the origin. Raises FabricateError if a side is no step, or
    if the tiles are not one connected patch.
    """
    return _unproject(np.asarray(cells), np.asarray(tiles), _CELLS)


def _unproject(points: Ints, tiles: Ints, projection: Ints) -> Tiling:
    dimensions = len(projection)
    well_shaped = points.shape[1:] == (dimensions,) and tiles.shape[1:] == (4,)
    if not well_shaped or (points % 1).any():
        raise FabricateError(f"Give rows of {dimensions} whole numbers, and rows of four corner numbers.")

    corners = points.astype(np.int64)[tiles]
    sides = np.roll(corners, -1, axis=1) - corners
    steps = lattice.step_numbers(sides, lattice.STEPS @ projection.T)
    unknown = steps < 0
    if unknown.any():
        tile = unknown.argmax() // 4
        raise FabricateError(f"A side of tile {tile} is none of the ten steps. Check its corners.")

    squared_distances = (corners**2).sum(axis=2)
    anchor = int(tiles.flat[squared_distances.argmin()])
    moves = lattice.STEPS[steps.ravel()]
    try:
        vertices = walk(tiles, moves, anchor)
    except NotClosed as fault:
        raise FabricateError(f"The steps do not add up at tile {fault.tile}. Give one connected patch.") from None
    return Tiling(vertices, tiles)


def wieringa_heights(tiling: Tiling) -> Floats:
    """Lift a `Tiling` to the Wieringa roof, on which an even step rises by ½ and an odd step falls by ½.

    Gives the height of each vertex above vertex 0, in tile edges. Raises FabricateError if the heights
    do not close round a hole.
    """
    steps = side_steps(tiling).reshape(-1, 1)
    rises = np.where(steps % 2 == 0, 1, -1)
    try:
        halves = walk(tiling.tiles, rises)
    except NotClosed as fault:
        raise FabricateError(
            Message(
                "The Wieringa roof's heights do not close round a hole: two ways to tile {tile} disagree. "
                "Fill the hole, or {project}.",
                tile=fault.tile,
                project=Advice("surface.projection", "mu", "set"),
            )
        ) from None
    return np.asarray(halves[:, 0] / 2)
