"""What the plinth's bays, the boxes and the rails share: their least sizes, their joints, and dividing them."""

import itertools
import math

import numpy as np

from fabricate.geometry.arrays import Floats
from fabricate.products.cures.faults import Fault

from ..parts.hardware import Bolt, Head, Nut, stock_length
from ..parts.joints import Tenon, mortise_for, t_joint
from ..parts.part import MM3_PER_LITRE, TOUCH, Part
from ..parts.steps import Fastener
from ..parts.stock import room_on, sold_within
from ..structure.site import Cuboid, Site

HEAVIEST = 29.0  # kg, which leaves one for the bolts of a 30 kg load
BESIDE_HOLE = 1.5  # mm of wood, at least
SHIFT = 4.0  # mm between the places that are tried for a joint between boxes
GROWTH = 20.0  # mm between the lengths that are tried, where the shortest cannot be divided
# In washers' widths, so that they suit the bolts:
LEAST_SIDE = 16  # of a box, for its slots to keep clear of each other
LEAST_INSIDE = 3.5  # between bottom and deck, likewise


def least_height(site: Site) -> float:
    return rise(site) + 2 * site.nominal + LEAST_INSIDE * site.bolt.washer


def least_side(site: Site) -> float:
    return LEAST_SIDE * site.bolt.washer + 2 * site.nominal


def rise(site: Site) -> float:
    """The wood that is left in a wall below the mortises."""
    return max(site.nominal, 2 * site.bolt.diameter)


def lip(site: Site) -> float:
    """How far thin walls stand in from a box's edge, so that no hole breaks out and no nut meets the next box."""
    nut_corner = site.bolt.nut_width / math.sqrt(3) + TOUCH
    return max(0, max(site.bolt.hole / 2 + BESIDE_HOLE, nut_corner) - site.nominal / 2)


def heaviest_area(site: Site) -> float:
    """The most sheet, in mm², that is carried as one."""
    return HEAVIEST * MM3_PER_LITRE / (site.options.density * site.nominal)


def cut_tenon(site: Site, part: Part, plate: Part, tongue: Cuboid) -> None:
    """Add a block to a part's edge, and cut its mortise in a plate."""
    Tenon(part, plate, site.trace(part, tongue), mortise_for(site.trace(plate, tongue), plate.play)).cut()


def sunk_bolt(site: Site, through: Part, into: Part, at: Floats, direction: Floats) -> Fastener:
    """Cut a countersunk T-joint. `at` is in site axes."""
    return t_joint(through, into, at @ site.axes, direction, site.bolt, Head.COUNTERSUNK).cut()


def joining_bolt(site: Site) -> Bolt:
    """Through the walls of two boxes that stand side by side."""
    grip = 2 * (site.nominal + lip(site))
    length = stock_length(grip + 1.5 * site.bolt.diameter)  # with room for the washers and the nut
    return Bolt(site.bolt, length, Nut.PLAIN, washer_under_nut=True, spacer=2 * lip(site))


def divide(site: Site, whole: Cuboid, axis: int, longest: float, nuts: list[Floats], clear: float) -> list[Cuboid]:
    """The fewest pieces, about equal, whose joints keep `clear` mm from the nuts. Raises a Fault.

    If none are both short enough for the sheet and long enough for their bolts, the whole grows at its high end.
    """
    start = whole.low[axis]
    taken = np.array([nut[axis] for nut in nuts])
    shifts = np.array(sorted(np.arange(-longest / 2, longest / 2, SHIFT), key=abs))

    def nearest_clear(level: float) -> float:
        places = level + shifts
        free = places[(abs(places[:, None] - taken) > clear).all(axis=1)]
        return float(free[0]) if len(free) else math.inf

    for end in whole.high[axis] + np.arange(0, longest, GROWTH):
        most_pieces = max(1, int((end - start) // least_side(site)))
        for count in range(math.ceil((end - start) / longest), most_pieces + 1):
            joints = [nearest_clear(level) for level in np.linspace(start, end, count + 1)[1:-1]]
            spans = list(itertools.pairwise([float(start), *joints, float(end)]))
            if count == 1 or all(least_side(site) <= high - low <= longest for low, high in spans):
                return [whole.between(axis, *span) for span in spans]
    raise _no_room_for_bolts(site)


def _no_room_for_bolts(site: Site) -> Fault:
    wanted = 100 * math.ceil(2.5 * least_side(site) / 100)  # found by trial to leave a choice of joints
    if min(room_on(site.options)) < 2 * least_side(site):
        cause = f"The sheet {site.options.sheet} is too small for pieces of the mount that have room for their bolts"
        long = max(wanted, 100 * math.ceil(max(room_on(site.options)) / 100))
        return Fault(cause, {"exhibit.sheet": f"{long}x{wanted}"})
    cause = "The structure's sheet is too heavy for the mount to be made in boxes of 30 kg"
    return Fault(cause, {"exhibit.structure_thickness": sold_within(site.nominal / 2)})
