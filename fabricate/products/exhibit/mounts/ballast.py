"""What it takes to tip an exhibit that stands, and the ballast that resists it."""

import itertools
import math
from typing import NamedTuple

import numpy as np
import shapely
import trimesh

from fabricate.geometry.arrays import Floats
from fabricate.products.cures.faults import Fault

from ..parts.loads import GRAVITY
from ..parts.part import MM3_PER_LITRE, TOUCH, Part, hull
from ..structure.site import ACROSS, OUT, UP, Cuboid, Site

FILLINGS = (("dry sand in bags", 1.5), ("steel plate", 7.85))  # with g/cm³; the first that fits is taken
HEAVIEST_PIECE = 20.0  # kg
ROUNDING = 5.0  # kg
SPARE = 1.1  # times the push that is asked for, since real sheets may be lighter than the settings say


class Weight(NamedTuple):
    mass: float  # kg
    centre: Floats  # in the view frame


def weigh(parts: list[Part], density: float) -> Weight:
    masses = [part.mass(density) for part in parts]
    centres = [trimesh.triangles.mass_properties(part.triangles, skip_inertia=True).center_mass for part in parts]
    return Weight(sum(masses), np.average(centres, axis=0, weights=masses))


def footprint(site: Site, feet: Cuboid) -> shapely.Polygon:
    """What a block covers of the floor, as (x, z) of the view frame."""
    return hull((feet.corners @ site.axes)[:, [0, 2]].round(6))


def margin(weight: Weight, feet: shapely.Polygon) -> float:
    """How far, in mm, the centre of mass lies inside the nearest edge of the feet."""
    x, _, z = weight.centre
    centre = shapely.Point(x, z)
    distance = float(feet.exterior.distance(centre))
    return distance if feet.contains(centre) else -distance


def overturning(site: Site, push_height: float) -> float:
    """The moment to be resisted, in kg·mm."""
    return SPARE * site.options.least_push * push_height / GRAVITY


def ballast_needed(site: Site, weight: Weight, feet: Cuboid, spaces: list[Cuboid], push_height: float) -> float:
    """In kg, spread evenly through the spaces, to stand the push that the settings ask for from any side.

    About each edge of the feet, the push times its height must not exceed each weight times its distance from the edge.
    """
    centre = site.axes @ weight.centre
    of_ballast = np.average([space.middle for space in spaces], axis=0, weights=[_area(space) for space in spaces])
    needed = 0.0
    for axis, side in itertools.product((ACROSS, OUT), (-1, 1)):
        edge = feet.end(axis, side)
        lacking = overturning(site, push_height) - weight.mass * side * (edge - centre[axis])
        needed = max(needed, lacking / abs(edge - of_ballast[axis]))
    return ROUNDING * math.ceil(needed / ROUNDING)


def capacity(spaces: list[Cuboid], density: float = FILLINGS[-1][1]) -> float:
    """The most, in kg, that these spaces hold."""
    return float(sum(space.size.prod() for space in spaces) * density / MM3_PER_LITRE)


def fill(site: Site, spaces: dict[str, Cuboid], mass: float) -> dict[str, list[Part]]:
    """The pieces of ballast in each named space, which takes a share by its area. Raises a Fault."""
    blocks = list(spaces.values())
    fitting = [filling for filling in FILLINGS if mass <= capacity(blocks, filling[1])]
    if not fitting:
        cause = f"The plinth has no room for {mass:g} kg of ballast, even of steel"
        raise Fault(cause, {"exhibit.ballast": math.floor(capacity(blocks))})
    material, density = fitting[0]
    whole = sum(map(_area, blocks))
    pieces: dict[str, list[Part]] = {}
    for name, space in spaces.items():
        share = site.choices.keep(("ballast in", name), mass * _area(space) / whole)
        count = math.ceil(share / HEAVIEST_PIECE)
        ends = np.linspace(space.low[ACROSS], space.high[ACROSS], count + 1)
        for number, (left, right) in enumerate(itertools.pairwise(ends), 1):
            block = space.between(ACROSS, left + TOUCH, right)
            depth = share / count / density * MM3_PER_LITRE / _area(block)
            block = block.between(UP, space.low[UP], space.low[UP] + depth)
            piece = site.plate(f"{name}-ballast{number}", "ballast", block, UP, 1)
            piece.source = "bought"
            piece.density = density
            piece.notes = [f"{share / count:.1f} kg of {material}"]
            pieces.setdefault(name, []).append(piece)
    return pieces


def _area(block: Cuboid) -> float:
    return float(block.size[ACROSS] * block.size[OUT])
