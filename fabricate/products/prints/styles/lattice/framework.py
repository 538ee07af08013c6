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
    def clearances(self) -> Floats:
        """How far each corner really lies above the lowest. With an eye point, that is not how it is seen."""
        ys = self.surface.points[:, 1]
        return np.asarray(ys - ys[self.corners].min())

    @cached_property
    def _is_leg(self) -> Flags:
        """For each hanging corner. Every part that hangs together has legs, so that none falls with the posts."""
        edge = self.surface.edge
        heights = self.heights[self.hanging]
        is_leg = self.clearances[self.hanging] < LONGEST_LEG * edge  # too low for a post's neck
        part_of = components(len(self.heights), *self.struts.T)[self.hanging]
        for part in set(part_of.tolist()):
            in_part = part_of == part
            lowest_few = heights[in_part][:FEWEST_LEGS]
            highest = max(lowest_few[0] + LONGEST_LEG * edge, lowest_few[-1] + LEVEL * edge)
            is_leg |= in_part & (heights < highest)
        return is_leg

    @property
    def legs(self) -> Ints:
        """The lowest hanging corners, which stay joined to the foot."""
        return self.hanging[self._is_leg]

    @property
    def posts(self) -> Ints:
        """The other hanging corners. Their posts are snapped off after printing."""
        return self.hanging[~self._is_leg]

    @cached_property
    def post_widths(self) -> Floats:
        """For each corner, how wide a post under it would be at the foot."""
        return np.maximum(self.clearances / SLENDEREST_POST, self.thickness)

    @cached_property
    def plan(self) -> Floats:
        """The point on the table under each corner."""
        return np.asarray(self.surface.points @ STANDING_AXES[:2].T)

    def blocked_corners(self) -> Ints:
        """The hanging corners whose post would run into a strut on its way down."""
        struts = shapely.STRtree(shapely.linestrings(self.plan[self.struts]))
        half_diagonals = (self.post_widths[self.hanging] + self.thickness) * np.sqrt(0.5)  # of a post and of a strut
        reach = half_diagonals + ROOM_ROUND_POST
        near_post, near_strut = struts.query(shapely.points(self.plan[self.hanging]), "dwithin", reach)
        corners = self.hanging[near_post]
        is_lower = self.heights[self.struts[near_strut, 0]] < self.heights[corners] - LEVEL * self.surface.edge
        return np.asarray(corners[is_lower])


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
