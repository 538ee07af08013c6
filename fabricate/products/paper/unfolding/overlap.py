"""The convex footprint of a face or a tab on the paper, and whether there is room for it among others.

Footprints that share a joint overlap only if their angles there pass a full turn. All others are tested by their
bounding boxes, and then by the separating axis theorem: two convex shapes are apart if one lies beyond a side of the
other. These loops are where unfolding spends its time, so they are written out in plain Python.
"""

import math
from collections.abc import Iterable

from fabricate.geometry.arrays import Point

GAP = 0.8  # mm between things that are cut apart
FULL_TURN = 2 * math.pi - math.radians(4)  # leaves a slit that scissors can enter

Joint = int  # numbers a point of a flat piece at which corners of its faces and tabs meet


class Footprint:
    """Its `points` run counter-clockwise. `joints` holds the joints that it stands on, with its angle at each."""

    __slots__ = ("_sides", "bottom", "joints", "left", "points", "right", "top")

    def __init__(self, points: list[Point], joints: dict[Joint, float]) -> None:
        self.points = points
        self.joints = joints
        xs = sorted([point.real for point in points])  # which for so few is quicker than min and max
        ys = sorted([point.imag for point in points])
        self.left, self.right = xs[0], xs[-1]
        self.bottom, self.top = ys[0], ys[-1]
        self._sides: list[tuple[Point, float]] = []  # measured when first needed, which for many footprints is never

    def moved(self, turn: Point, shift: Point, renamed: dict[Joint, Joint]) -> "Footprint":
        """A copy that is turned, then shifted, and stands on the renamed joints."""
        points = [point * turn + shift for point in self.points]
        joints = {renamed[joint]: angle for joint, angle in self.joints.items()}
        return Footprint(points, joints)

    def clashes(self, others: Iterable["Footprint"]) -> bool:
        """Whether any of the others that is on no joint of this footprint comes within a gap of it."""
        left, right = self.left - GAP, self.right + GAP
        bottom, top = self.bottom - GAP, self.top + GAP
        shares_no_joint = self.joints.keys().isdisjoint
        for other in others:
            if (
                other.left < right
                and other.right > left
                and other.bottom < top
                and other.top > bottom
                and shares_no_joint(other.joints)
                and not other._has_side_between(self)
                and not self._has_side_between(other)
            ):
                return True
        return False

    def _has_side_between(self, other: "Footprint") -> bool:
        """Whether all of the other footprint lies a gap beyond one of this footprint's sides."""
        for level, limit in self._sides or self._measure_sides():
            for point in other.points:
                if (point * level).imag > limit:
                    break
            else:
                return True
        return False

    def _measure_sides(self) -> list[tuple[Point, float]]:
        """For each side, the turn that lays it level with the paper above it, and the height a gap below it then."""
        start = self.points[-1]
        for end in self.points:
            level = abs(end - start) / (end - start)
            self._sides.append((level, (start * level).imag - GAP))
            start = end
        return self._sides


def angle_left(joint: Joint, footprints: Iterable[Footprint]) -> float:
    """The angle at a joint that these footprints leave free for another."""
    covered = [footprint.joints[joint] for footprint in footprints if joint in footprint.joints]
    return FULL_TURN - sum(covered)
