"""What a mount hands to the assembly."""

from dataclasses import dataclass, field
from typing import NamedTuple

import shapely

from fabricate.geometry.arrays import Floats
from fabricate.products.cures.faults import Fault

from ..parts.loads import Check
from ..parts.steps import Step


class VenueFixing(NamedTuple):
    """A hole in the venue's wall or floor, and the forces on its screw or anchor, in N."""

    at: Floats  # in the view frame
    holds: str  # the name of a part
    pull: float
    shear: float


@dataclass(eq=False)
class Mounting:
    bench_steps: list[Step]
    site_steps: list[Step]  # they set the mount in place, and put up every module
    checks: list[Check]
    footprint: shapely.Polygon | None = None  # the hull of its feet, as (x, z) of the view frame; None on a wall
    ballast: float = 0.0  # kg
    fixings: list[VenueFixing] = field(default_factory=list)
    enough_ballast: float = 0.0  # kg, to stand the least push; or as much as there is room for
    warnings: list[str | Fault] = field(default_factory=list)
