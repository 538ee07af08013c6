"""Simpler solids for pictures of the whole exhibit, in which round holes and tips would be most of the triangles."""

from dataclasses import replace

import shapely

from fabricate.geometry.arrays import Floats

from ..assembly import Assembly
from ..parts.part import Part

DETAIL = 0.01  # tile edges; about a pixel in such a picture

Sketches = dict[Part, Floats]


def sketches_of(assembly: Assembly) -> Sketches:
    """The triangles of every part: without fine detail, and without its holes if it is in a unit."""
    in_units = {part for unit in assembly.units for part in unit.parts}
    tolerance = DETAIL * assembly.sizes.edge
    sketches = {}
    for part in assembly.parts:
        outline = shapely.Polygon(part.outline.exterior) if part in in_units else part.outline
        sketches[part] = replace(part, outline=outline.simplify(tolerance)).triangles
    return sketches
