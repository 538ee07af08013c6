"""Which struts there are, and what holds each corner up while it is printed.

With y up, an edge is level or it rises. A level one is printed as a bridge, so only a rising one can carry a corner.
No tile's angle reaches 180°, so every inner corner is carried. One on the rim may hang, and then it needs a post.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fabricate.geometry.arrays import Flags, Floats, Ints
from fabricate.geometry.topology import components, side_ends
from fabricate.surface.model import Surface

from ...solid.bed import STANDING_AXES

LEVEL = 0.01  # tile edges; an edge that is seen to rise by less is level
LONGEST_LEG = 0.7  # tile edges above the lowest corner; it takes in corners one shallow strut higher
FEWEST_LEGS = 3
SLENDEREST_POST = 25  # its height over its width at the foot
ROOM_ROUND_POST = 0.5  # mm of air between a post and the struts that it passes


@dataclass(frozen=True, eq=False)
class Framework:
    """Corners are numbered like the surface's points."""

    surface: Surface
    thickness: float  # of a strut, as it is seen
    struts: Ints  # the two corners of each, the lower first

    @cached_property
    def heights(self) -> Floats:
        """Of each corner, as it is seen."""
        return self.surface.seen(self.surface.points)[:, 1]

    @cached_property
    def is_level(self) -> Flags:
        low, high = self.heights[self.struts.T]
        return np.asarray(abs(high - low) < LEVEL * self.surface.edge)

    @property
    def bridges(self) -> Ints:
        return self.struts[self.is_level]

    @property
    def risers(self) -> Ints:
        return self.struts[~self.is_level]

    @cached_property
    def corners(self) -> Ints:
        """Those that have a strut."""
        return np.flatnonzero(np.bincount(self.struts.ravel()))

    @cached_property
    def carriers(self) -> Ints:
        """For each corner, the lower end of the steepest strut that rises to it, or -1 if there is none."""
        low, high = self.risers.T
        steepest_last = np.argsort(self.heights[high] - self.heights[low], kind="stable")
        carriers = np.full(len(self.heights), -1)
        carriers[high[steepest_last]] = low[steepest_last]
        return carriers

    @cached_property
    def hanging(self) -> Ints:
        """The corners that no strut carries, from the lowest up."""
        corners = self.corners[self.carriers[self.corners] < 0]
        return corners[np.argsort(self.heights[corners].round(6), kind="stable")]

    @cached_property
    def legs(self) -> Ints:
        """The hanging corners that stay joined to the foot: the lowest few, of each part that hangs together."""
        part_of = components(len(self.heights), *self.struts.T)[self.hanging]
        legs = []
        for part in sorted(set(part_of.tolist())):
            corners = self.hanging[part_of == part]
            last_needed = corners[:FEWEST_LEGS][-1]
            highest = max(self.heights[corners[0]] + LONGEST_LEG * self.surface.edge, self.heights[last_needed])
            legs.append(corners[self.heights[corners] < highest + LEVEL * self.surface.edge])
        return np.concatenate(legs)

    @cached_property
    def posts(self) -> Ints:
        """The other hanging corners. Their posts are snapped off after printing."""
        is_leg = np.zeros(len(self.heights), bool)
        is_leg[self.legs] = True
        return self.hanging[~is_leg[self.hanging]]

    @cached_property
    def post_widths(self) -> Floats:
        """For each corner, how wide a post under it would be at the foot."""
        return np.maximum((self.heights - self.heights.min()) / SLENDEREST_POST, self.thickness)

    @cached_property
    def plan(self) -> Floats:
        """The point on the table under each corner."""
        return np.asarray(self.surface.points @ STANDING_AXES[:2].T)

    def blocked_corners(self) -> Ints:
        """The hanging corners whose post would run into a strut on its way down."""
        struts = shapely.STRtree(shapely.linestrings(self.plan[self.struts]))
        reach = self.post_widths[self.hanging] * np.sqrt(0.5) + 0.7 * self.thickness + ROOM_ROUND_POST
        near_post, near_strut = struts.query(shapely.points(self.plan[self.hanging]), "dwithin", reach)
        corners = self.hanging[near_post]
        is_lower = self.heights[self.struts[near_strut, 0]] < self.heights[corners] - LEVEL * self.surface.edge
        return corners[is_lower]


def framework_of(surface: Surface, thickness: float) -> Framework:
    """A strut for every edge, less those at corners that cannot be held up. Leaving one out may make another hang."""
    is_first_side = surface.twins < np.arange(len(surface.twins))
    struts = np.column_stack(side_ends(surface.faces))[is_first_side]
    falls = surface.points[struts[:, 0], 1] > surface.points[struts[:, 1], 1]
    struts[falls] = struts[falls, ::-1]

    is_left_out = np.zeros(len(surface.points), bool)
    while True:
        framework = Framework(surface, thickness, struts[~is_left_out[struts].any(axis=1)])
        blocked = framework.blocked_corners()
        if len(blocked) == 0:
            return framework
        is_left_out[blocked] = True
