"""The surface that every product is made from. It knows faces, their kind, and where its points came from."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from fabricate.geometry.arrays import Flags, Floats, Ints, unit
from fabricate.geometry.topology import find_twins

if TYPE_CHECKING:
    import shapely

FLAT = 0.01  # radians; a smaller fold is no fold
_AS_COMPLEX = (1, 1j)  # a product with this turns (x, y) into x + iy


@dataclass(frozen=True, eq=False)
class Surface:
    """Quads in the view frame: x to the right, y up, the viewer on +z, the origin at the centre."""

    points: Floats
    faces: Ints  # counter-clockwise as the viewer sees them
    wide: Flags  # for each face, whether it shows a wide tile
    colours: tuple[str, ...]  # as #rrggbb; two are for wide and narrow tiles, and more go by orientation
    colour_numbers: Ints  # for each face, which of the colours it has
    edge: float  # a tile's edge as the viewer sees it
    slope: float  # the mean plane is z = slope·x
    lattice_points: Ints  # for each point, the four integers of the tiling's vertex
    projection: str  # how those were lifted: "mu", "1,2" or "wieringa"
    eye: float | None = None  # the picture is exact from (0, 0, eye), or else from infinitely far

    @cached_property
    def twins(self) -> Ints:
        """For each side, the neighbour's side that lies along it, or -1 on the rim."""
        return find_twins(self.faces)

    @cached_property
    def corners(self) -> Floats:
        """The four points of each face."""
        return self.points[self.faces]

    @cached_property
    def normals(self) -> Floats:
        """For each face, the unit normal on the viewer's side."""
        diagonal = self.corners[:, 2] - self.corners[:, 0]
        other_diagonal = self.corners[:, 3] - self.corners[:, 1]
        return unit(np.cross(diagonal, other_diagonal))

    @cached_property
    def folds(self) -> Floats:
        """For each side, in radians; positive for a mountain, and zero on the rim."""
        sides = np.roll(self.corners, -1, axis=1) - self.corners
        own_normals = np.repeat(self.normals, 4, axis=0)
        neighbours_normals = self.normals[self.twins // 4]
        angles = fold_angle(sides.reshape(-1, 3), own_normals, neighbours_normals)
        return np.where(self.twins >= 0, angles, 0.0)

    def seen(self, points: Floats) -> Floats:
        """Where points appear in the picture, which is the plane z = 0."""
        xy = points[..., :2]
        if self.eye is None:
            return xy
        z = points[..., 2:]
        return np.asarray(xy / (1 - z / self.eye))

    def rays(self, points: Floats) -> Floats:
        """The line of sight through each point, away from the viewer, scaled to fall by 1 in z."""
        across = np.zeros_like(points[..., :2]) if self.eye is None else self.seen(points) / self.eye
        away = -np.ones_like(points[..., 2:])
        return np.concatenate([across, away], axis=-1)

    def sunk(self, points: Floats, depth: Floats | float) -> Floats:
        """Points moved away from the viewer along their lines of sight, by this much in z."""
        return points + self.rays(points) * depth

    def silhouette(self, faces: Ints | None = None) -> "shapely.Geometry":
        """The region of the picture that these faces cover, or that all do."""
        import shapely  # a build of the viewer alone does without it

        corners = self.corners if faces is None else self.corners[faces]
        outlines = shapely.polygons(self.seen(corners))
        return shapely.union_all(outlines)

    def cast(self, points: Floats, normal: Floats, level: Floats | float) -> Floats:
        """Slide points along their lines of sight onto the plane normal·p = level."""
        rays = self.rays(points)
        gap = level - _dot(points, normal)
        depth = gap / _dot(rays, normal)
        return np.asarray(points + rays * depth[..., None])

    @cached_property
    def narrowest(self) -> float:
        """The least width of a tile, as the viewer sees it: its area over its longer side."""
        seen = self.seen(self.points) @ _AS_COMPLEX
        sides = np.diff(seen[self.faces[:, :3]])
        first, second = sides.T
        areas = abs((first.conjugate() * second).imag)
        widths = areas / abs(sides).max(axis=1)
        return float(widths.min())

    def inset(self, margin: float) -> Floats:
        """The corners of each face, moved in along it so that the viewer sees this margin on every side.

        Each corner moves along its bisector in the picture, and is then cast back onto its face.
        """
        seen = self.seen(self.corners) @ _AS_COMPLEX
        to_next = np.roll(seen, -1, axis=1) - seen
        to_next /= abs(to_next)
        to_previous = -np.roll(to_next, 1, axis=1)
        sine = (to_next.conjugate() * to_previous).imag
        moved = seen + (to_next + to_previous) * margin / sine

        in_picture = np.stack([moved.real, moved.imag, np.zeros(moved.shape)], axis=-1)
        normals = self.normals[:, None]
        levels = _dot(self.corners[:, :1], normals)
        return self.cast(in_picture, normals, levels)

    def part(self, faces: Ints) -> "Surface":
        """These faces alone, in the same place, with their points numbered afresh."""
        used, corner_numbers = np.unique(self.faces[faces], return_inverse=True)
        return replace(
            self,
            points=self.points[used],
            lattice_points=self.lattice_points[used],
            faces=corner_numbers.reshape(-1, 4),
            wide=self.wide[faces],
            colour_numbers=self.colour_numbers[faces],
        )

    def scaled(self, factor: float) -> "Surface":
        """The surface enlarged about its centre, with its eye point moved to match."""
        eye = None if self.eye is None else self.eye * factor
        return replace(self, points=self.points * factor, edge=self.edge * factor, eye=eye)


def fold_angle(along: Floats, normal: Floats, other: Floats) -> Floats:
    """The turn from a face to its neighbour across the face's side `along`; positive for a mountain.

    `normal` is the face's unit normal and `other` the neighbour's. The angle is in radians.
    """
    sine = _dot(np.cross(normal, other), unit(along))
    cosine = _dot(normal, other)
    return np.asarray(np.arctan2(sine, cosine))


def _dot(one: Floats, other: Floats) -> Floats:
    return np.asarray((one * other).sum(axis=-1))
