"""What it takes to tip an exhibit that stands, and the ballast that resists it."""

import math
from typing import NamedTuple

import numpy as np
import shapely
import trimesh

from fabricate.geometry.arrays import Floats
from fabricate.project.cures import Unbuildable

from ..parts.loads import GRAVITY
from ..parts.part import MM3_PER_LITRE, TOUCH, Part
from ..structure.site import ACROSS, OUT, UP, Cuboid, Site
from .boxes import PlywoodBox

FILLINGS = (("dry sand in bags", 1.5), ("steel plate", 7.85))  # with g/cm³; the first that fits is taken
HEAVIEST_PIECE = 20.0  # kg
ROUNDING = 5.0  # kg
SPARE = 1.1  # times the push that is asked for, since real sheets may be lighter than the settings say
CLEAR_OF_ANCHORS = 55.0  # mm, at the back and the front of a box
CLEAR_OF_BOLTS = 20.0  # mm, at its ends and under its deck


class Weight(NamedTuple):
    mass: float  # kg
    centre: Floats  # in the view frame


def weigh(parts: list[Part], density: float) -> Weight:
    masses = [part.mass(density) for part in parts]
    centres = [trimesh.triangles.mass_properties(part.triangles, skip_inertia=True).center_mass for part in parts]
    return Weight(sum(masses), np.average(centres, axis=0, weights=masses))


def margin(weight: Weight, footprint: shapely.Polygon) -> float:
    """How far, in mm, the centre of mass lies inside the nearest edge of the feet."""
    x, _, z = weight.centre
    centre = shapely.Point(x, z)
    distance = float(footprint.exterior.distance(centre))
    return distance if footprint.contains(centre) else -distance


def ballast_needed(site: Site, weight: Weight, plinth: Cuboid, push_height: float) -> float:
    """In kg, spread evenly over the plinth, to stand the push that the settings ask for from any side.

    About each edge, the push times its height must not exceed each weight times its distance from that edge.
    """
    overturning = SPARE * site.options.least_push * push_height / GRAVITY  # kg·mm
    centre = site.axes @ weight.centre
    needed = 0.0
    for axis in (ACROSS, OUT):
        half = plinth.size[axis] / 2
        lever = half - abs(centre[axis] - plinth.middle[axis])
        needed = max(needed, (overturning - weight.mass * lever) / half)
    return ROUNDING * math.ceil(needed / ROUNDING)


def capacity(boxes: list[PlywoodBox], density: float = FILLINGS[-1][1]) -> float:
    """The most, in kg, that can be spread evenly through these boxes."""
    whole = sum(_area(box.block) for box in boxes)
    volumes = [_space(box).size.prod() * whole / _area(box.block) for box in boxes]
    return float(min(volumes) * density / MM3_PER_LITRE)


def fill(site: Site, boxes: list[PlywoodBox], mass: float) -> dict[PlywoodBox, list[Part]]:
    """The pieces of ballast in each box, which takes a share by its area. Raises Unbuildable."""
    fitting = [filling for filling in FILLINGS if mass <= capacity(boxes, filling[1])]
    if not fitting:
        cause = f"The plinth has no room for {mass:g} kg of ballast, even of steel"
        raise Unbuildable(cause, {"exhibit.ballast": math.floor(capacity(boxes))})
    material, density = fitting[0]
    whole = sum(_area(box.block) for box in boxes)
    pieces: dict[PlywoodBox, list[Part]] = {box: [] for box in boxes}
    for box in boxes:
        share = mass * _area(box.block) / whole
        count = math.ceil(share / HEAVIEST_PIECE)
        space = _space(box)
        ends = np.linspace(space.low[OUT], space.high[OUT], count + 1)
        for index in range(count):
            block = space.between(OUT, ends[index] + TOUCH, ends[index + 1])
            depth = share / count / density * MM3_PER_LITRE / _area(block)
            block = block.between(UP, space.low[UP], space.low[UP] + depth)
            piece = site.plate(f"{box.name}-ballast{index + 1}", "ballast", block, UP, 1)
            piece.source = "bought"
            piece.density = density
            piece.notes = [f"{share / count:.1f} kg of {material}"]
            pieces[box].append(piece)
    return pieces


def _area(block: Cuboid) -> float:
    return float(block.size[ACROSS] * block.size[OUT])


def _space(box: PlywoodBox) -> Cuboid:
    """Where ballast may lie."""
    inside = box.inside
    space = inside.inset(ACROSS, CLEAR_OF_BOLTS).inset(OUT, min(CLEAR_OF_ANCHORS, inside.size[OUT] / 2))
    return space.between(UP, inside.low[UP] + TOUCH, inside.high[UP] - CLEAR_OF_BOLTS)
