"""One piece of the net: faces joined by folds, with the tabs that they carry."""

from collections.abc import Container
from dataclasses import dataclass

from fabricate.geometry.arrays import Point, around

from ..model import Side
from .overlap import Footprint, Joint


@dataclass(frozen=True, eq=False)
class Piece:
    """A piece is not changed once it is in a net, and is equal only to itself."""

    faces: dict[int, Footprint]
    tabs: dict[Side, Footprint]
    folds: frozenset[Side] = frozenset()  # each fold is listed from both of its faces

    @property
    def footprints(self) -> list[Footprint]:
        return [*self.faces.values(), *self.tabs.values()]

    @property
    def points(self) -> list[Point]:
        """The corners of all its faces and tabs."""
        return [point for footprint in self.footprints for point in footprint.points]

    @property
    def first_face(self) -> int:
        return next(iter(self.faces))

    def side(self, side: Side) -> tuple[Point, Point]:
        """Where a side starts and ends."""
        face, corner = side
        points = self.faces[face].points
        return points[corner], points[(corner + 1) % len(points)]

    def joints(self, side: Side) -> tuple[Joint, Joint]:
        """The joints at which a side starts and ends."""
        face, corner = side
        joints = list(self.faces[face].joints)
        return joints[corner], joints[(corner + 1) % len(joints)]

    def cut_sides(self) -> list[Side]:
        """The sides of its faces that are not folds between two of them."""
        sides = [(face, corner) for face, footprint in self.faces.items() for corner in range(len(footprint.points))]
        return [side for side in sides if side not in self.folds]

    def angle_at(self, joint: Joint) -> float:
        """The angle that its faces cover at a joint."""
        return sum([footprint.joints[joint] for footprint in self.faces.values() if joint in footprint.joints])

    def faces_outwards_from(self, point: Point) -> list[int]:
        """Its faces, those whose first corner is nearest to the point first."""
        faces = self.faces
        return sorted(faces, key=lambda face: abs(faces[face].points[0] - point))

    def with_tab(self, side: Side, tab: Footprint) -> "Piece":
        return Piece(self.faces, self.tabs | {side: tab}, self.folds)

    def without_tab(self, side: Side) -> "Piece":
        tabs = dict(self.tabs)
        tabs.pop(side, None)
        return Piece(self.faces, tabs, self.folds)

    def part(self, kept: Container[int]) -> "Piece":
        """Only these faces, with their tabs and folds."""
        faces = {face: footprint for face, footprint in self.faces.items() if face in kept}
        tabs = {side: tab for side, tab in self.tabs.items() if side[0] in kept}
        folds = frozenset(side for side in self.folds if side[0] in kept)
        return Piece(faces, tabs, folds)

    def moved(self, turn: Point, shift: Point) -> "Piece":
        same = {joint: joint for footprint in self.faces.values() for joint in footprint.joints}
        faces = {face: footprint.moved(turn, shift, same) for face, footprint in self.faces.items()}
        tabs = {side: tab.moved(turn, shift, same) for side, tab in self.tabs.items()}
        return Piece(faces, tabs, self.folds)

    def outline(self) -> list[Point]:
        """The one closed cut round the faces and tabs, found by following the unfolded sides from joint to joint."""
        onward: dict[Joint, tuple[list[Point], Joint]] = {}  # the cut from each joint, and the joint that it leads to
        for face, footprint in self.faces.items():
            for corner, (start, end) in enumerate(around(list(footprint.joints))):
                side = face, corner
                if side in self.tabs:
                    onward[start] = self.tabs[side].points[:-1], end
                elif side not in self.folds:
                    onward[start] = [footprint.points[corner]], end
        cut = []
        joint = next(iter(onward))
        while joint in onward:
            points, joint = onward.pop(joint)
            cut += points
        return cut
