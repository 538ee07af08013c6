"""Brackets and wedges as solids for a 3D printer."""

import shapely
from trimesh import Trimesh

from fabricate.geometry.arrays import as_xy
from fabricate.geometry.booleans import extruded, to_mesh
from fabricate.geometry.mesh import Role

from ..parts.marking import engraved_lines
from ..parts.part import Part

GROOVE_WIDTH = 0.6  # mm; wider than a usual nozzle's line, so that a slicer keeps it
GROOVE_DEPTH = 0.4  # mm; two usual layers


def printed_name(part: Part) -> str:
    """The name of a printed part's file, within exhibit/ and without its ending."""
    return f"brackets/{part.design or part.name}"


def printed_mesh(part: Part) -> Trimesh:
    """The part in its own axes, lying on the bed, with its label sunk into its top."""
    solid = extruded(part.outline, part.thickness)
    lines = [shapely.LineString(as_xy(line)) for line in engraved_lines(part)]
    if lines:
        letters = shapely.MultiLineString(lines).buffer(GROOVE_WIDTH / 2, quad_segs=2)
        solid -= extruded(letters, part.thickness).translate((0, 0, part.thickness - GROOVE_DEPTH))
    return to_mesh(solid, Role.WALL)
