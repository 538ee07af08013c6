"""A likeness of what will be built, as a product hands it to the viewer. Lengths are mm in the view frame."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from fabricate.geometry.arrays import Floats, Ints

UPRIGHT = np.array([0.0, 1.0, 0.0])  # the way up of a thing that is looked at along a level line


class Body(NamedTuple):
    """What the maker handles as one: a piece of paper, or a part."""

    name: str
    step: int  # the one in which it appears, counted from 0
    points: Floats
    triangles: Ints  # counter-clockwise from outside, or from the side of the paper that is on show
    colours: Ints  # for each triangle, its place in the palette


class Picture(NamedTuple):
    """The user's picture, projected along the lines of sight."""

    jpeg: bytes
    box: tuple[float, float, float, float]  # its left, bottom, right and top on the plane z = 0
    colour: int  # triangles with this place in the palette show it


class Backdrop(NamedTuple):
    """What an open thing needs behind it to show the tiling: a wall for its shadow, or a dark mat to lie on."""

    kind: Literal["wall", "mat"]
    advice: str  # a sentence that says what to do with the real thing


class Hinge(NamedTuple):
    """How one face of paper hangs on another. A face's points run from its first up to the next face's first."""

    first: int
    parent: int  # an earlier hinge, or NO_PARENT for the face that stays still when its piece is unfolded
    axis: tuple[int, int]  # two points on the fold
    angle: float  # radians, right-handed about the axis, that turn the finished face flat with its parent


NO_PARENT = -1


class Seam(NamedTuple):
    """One piece's half of a seam: a side of a face, or the glue mark on a plate where a wall stands."""

    number: int
    mate: str  # the name of the piece across it
    has_tab: bool
    triangle: int  # of its face, with which it moves
    middle: Floats
    outwards: Floats  # a unit vector in the plane of its face, square to it


@dataclass(frozen=True, eq=False)
class Likeness:
    """Lines, hinges and seams number the points and triangles through all the bodies, in their order."""

    label: str
    up: Floats  # a unit vector, when it stands, lies or hangs as it is meant to
    palette: list[str]  # as #rrggbb
    bodies: list[Body]
    steps: list[str]  # of assembly, in sentences
    lines: list[tuple[int, int]] = field(default_factory=list)  # only those that are printed on it
    hinges: list[Hinge] = field(default_factory=list)
    seams: list[Seam] = field(default_factory=list)
    letters: dict[int, str] = field(default_factory=dict)  # that are printed at points of the surface
    box_floor: Floats | None = None  # the corners of the plates that carry the lattice's grid
    back: str | None = None  # the colour of the reverse of paper
    picture: Picture | None = None
    floor: float | None = None  # the y at which a visitor stands
    table: float | None = None  # the y of the top of a table that it stands on
    has_ring: bool = False  # whether a visitor looks through one, at the viewpoint
    backdrop: Backdrop | None = None
