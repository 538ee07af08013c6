"""The outline of each flat inlay, and of the recess that takes it.

An inlay has square sides, so that it prints flat, and is pressed in square to its face. The body is swept along the
line of sight, so each tile has a column of its own, which holds only that tile's body behind it and only air before it.
Each side of a recess is set back until the recess, and the inlay held just above it, both lie inside that column.
Then no recess meets another, and every inlay can come down the line of sight past its neighbours, in any order.
"""

from dataclasses import dataclass

import numpy as np
from trimesh import Trimesh

from fabricate.geometry.arrays import Floats, Ints, unit
from fabricate.geometry.mesh import MeshBuilder, Role
from fabricate.products.cures.faults import Changes, Fault, scaled_by
from fabricate.project.settings import PrintSettings
from fabricate.surface.model import Surface

from ..solid.body import PrintBody

NO_INLAYS: dict[str, object] = {"print.inlays": "none"}

NARROWEST_INLAY = 2.5  # nozzles: an outline all round, with something inside it
SUGGESTED_EDGE = 1.1  # times the least edge, since a near eye does not scale with the model
SHAPE_DIGITS = 2  # outlines that agree to a hundredth of a millimetre are one shape


@dataclass(frozen=True)
class Inlays:
    """Each array has a row for each inlay. Outlines have four corners in the view frame, on the true surface."""

    tiles: Ints
    normals: Floats
    recesses: Floats
    outlines: Floats
    thickness: float

    def only(self, rows: Ints) -> "Inlays":
        return Inlays(self.tiles[rows], self.normals[rows], self.recesses[rows], self.outlines[rows], self.thickness)


def other_inlays(options: PrintSettings) -> Changes:
    return {"print.inlays": "narrow" if options.inlays == "wide" else "wide"}


def shape_inlays(body: PrintBody, options: PrintSettings, split: bool) -> Inlays:
    """The inlays of the chosen kind of tile."""
    surface = body.surface
    joint = options.clearance if split else 0.0
    border = max(body.groove_width, joint) / 2  # what each side of a tile has lost already, as seen
    chosen = surface.wide if options.inlays == "wide" else ~surface.wide
    tiles = np.flatnonzero(chosen)
    if len(tiles) == 0:
        raise Fault(f"This tiling has no {options.inlays} tiles to inlay.", other_inlays(options), NO_INLAYS)
    faces = surface.part(tiles)
    recess_setbacks = _setbacks(faces, border, options.nozzle, options.inlay_thickness)
    inlay_setbacks = recess_setbacks + options.inlay_clearance
    _check_width(faces, inlay_setbacks, options)
    recesses = set_back(faces.corners, recess_setbacks)
    outlines = set_back(faces.corners, inlay_setbacks)
    return Inlays(tiles, faces.normals, recesses, outlines, options.inlay_thickness)


def set_back(corners: Floats, setbacks: Floats) -> Floats:
    """Flat quads with each side moved in, parallel to itself. Side k runs from corner k to the next."""
    onwards = unit(_sides(corners))
    backwards = -np.roll(onwards, 1, axis=1)
    sines = np.linalg.norm(np.cross(onwards, backwards), axis=2, keepdims=True)
    own = setbacks[..., None]
    previous = np.roll(own, 1, axis=1)
    return np.asarray(corners + (backwards * own + onwards * previous) / sines)


def slabs(outlines: Floats, normals: Floats, low: float, high: float, role: Role) -> Trimesh:
    """One mesh of separate slabs: each outline swept from `low` to `high` along its normal."""
    builder = MeshBuilder()
    tops = builder.add_points(outlines + normals[:, None] * high)
    bottoms = builder.add_points(outlines + normals[:, None] * low)
    builder.add_quads(tops, role)
    builder.add_quads(bottoms[:, ::-1], role)
    builder.add_bands(bottoms, tops, role)
    return builder.mesh()


def shape_numbers(outlines: Floats) -> list[int]:
    """For each outline, from 0, which shape it has when it lies face up. Mirror images are different shapes."""
    sides = np.linalg.norm(_sides(outlines), axis=2)
    diagonals = np.linalg.norm(np.roll(outlines, 2, axis=1) - outlines, axis=2)
    from_each_corner = np.stack([sides, diagonals], axis=2).round(SHAPE_DIGITS)
    numbers: dict[tuple[float, ...], int] = {}
    found = []
    for lengths in from_each_corner:
        readings = [tuple(np.roll(lengths, -start, axis=0).ravel()) for start in range(4)]
        found.append(numbers.setdefault(min(readings), len(numbers)))
    return found


def _sides(corners: Floats) -> Floats:
    return np.roll(corners, -1, axis=1) - corners


def _inwards(faces: Surface) -> Floats:
    """For each side, the unit vector that points from it into its face."""
    return np.cross(faces.normals[:, None], unit(_sides(faces.corners)))


def _setbacks(faces: Surface, border: float, land: float, depth: float) -> Floats:
    """How far along its face each side of a recess lies from the tile's side. `land` is the wall left round it."""
    inwards = _inwards(faces)
    into_column = unit(np.cross(_sides(faces.corners), faces.rays(faces.corners)))
    gain_per_setback = (into_column * inwards).sum(axis=2)
    gain_per_lift = (into_column * faces.normals[:, None]).sum(axis=2)
    to_border = ((faces.inset(border) - faces.corners) * inwards).sum(axis=2)

    for_mouth = to_border + land
    for_floor = to_border + (land + gain_per_lift * depth) / gain_per_setback
    for_entry = -gain_per_lift * depth / gain_per_setback
    return np.asarray(np.max([for_mouth, for_floor, for_entry], axis=0))


def _check_width(faces: Surface, setbacks: Floats, options: PrintSettings) -> None:
    """Refuse tiles that leave too little between two opposite setbacks."""
    inwards = _inwards(faces)
    far_ends = [np.roll(faces.corners, -step, axis=1) - faces.corners for step in (2, 3)]
    widths = np.min([(far_end * inwards).sum(axis=2) for far_end in far_ends], axis=0)
    least = NARROWEST_INLAY * options.nozzle
    needed = setbacks + np.roll(setbacks, 2, axis=1) + least
    shortfall = float((needed / widths).max())
    if shortfall > 1:
        cause = (
            f"Inlays in {options.inlays} tiles with an edge of {faces.edge:.3g} mm would be under {least:g} mm across."
        )
        raise Fault(cause, scaled_by(shortfall * SUGGESTED_EDGE, faces), NO_INLAYS)
