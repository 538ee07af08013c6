"""The solid under the surface. Everything is swept along the line of sight, so it cannot cross itself."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypedDict

import numpy as np
import shapely
from trimesh import Trimesh

from fabricate.geometry.arrays import Floats, Ints, Point
from fabricate.geometry.booleans import prism
from fabricate.geometry.mesh import MeshBuilder, Role, points_of, with_points
from fabricate.geometry.topology import following, rim_sides, side_ends
from fabricate.messages import Entry, Message
from fabricate.products.cures.faults import Changes, Fault, scaled_by
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import round_down
from fabricate.surface.model import Surface

from . import sight_arrow
from .bed import size_along

PINCH_GAP = 0.01  # mm; far finer than a nozzle, and wide enough to survive in an STL


class StrutFigures(TypedDict):
    """What the maker must know of a body that is made of struts."""

    overhang_deg: float  # of the strut that leans the most, from the vertical
    longest_bridge_mm: float  # between the middles of its corners; 0 if no strut is level
    snap_off_posts: int
    corners_left_out: int  # with their struts
    shadow_error_mm: float  # the most that levelling a bridge adds to its shadow, with an eye point


@dataclass(frozen=True, eq=False)
class PrintBody:
    """The shape of the whole model, from which it or any part of it can be meshed."""

    surface: Surface
    axes: Floats  # of the bed, as rows in the view frame
    thickness: float  # the least under the surface; or of the wall, for a shell
    groove_width: float = 0.0  # as the viewer sees it
    groove_depth: float = 0.0  # along the line of sight
    has_sight: bool = False
    hollow: bool = False

    @property
    def up(self) -> Floats:
        """The bed's normal."""
        return np.asarray(self.axes[2])

    @property
    def sole(self) -> tuple[shapely.Polygon, float] | None:
        """Of a body with a foot of its own: the foot's outline on the table, and the table's y."""
        return None

    @property
    def strut_figures(self) -> StrutFigures | None:
        return None

    def test_piece(self) -> Trimesh | None:
        """Of a body that is hard to print: its hardest features, in a piece that lies on the bed as it does."""
        return None

    @cached_property
    def tops(self) -> Floats:
        """The surface's points, sunk to the bottom of the grooves if there are any."""
        return self.surface.sunk(self.surface.points, self.groove_depth)

    @cached_property
    def floor(self) -> float:
        """The height of a solid body's underside, along the bed's normal."""
        heights = self.tops @ self.up
        return float(heights.min()) - self.thickness

    @cached_property
    def depths(self) -> Floats:
        """How far behind each point a shell's back lies: as far as its steepest face needs."""
        surface = self.surface
        rays = surface.rays(surface.corners)
        wall_per_depth = -(rays * surface.normals[:, None]).sum(axis=2)
        depths = np.zeros(len(surface.points))
        np.maximum.at(depths, surface.faces, self.thickness / wall_per_depth)
        return depths + self.groove_depth

    @cached_property
    def backs(self) -> Floats:
        """The point of the underside behind each point of the surface."""
        surface = self.surface
        if self.hollow:
            return surface.sunk(surface.points, self.depths[:, None])
        return surface.cast(surface.points, self.up, self.floor)

    @cached_property
    def sighted_side(self) -> int | None:
        """The rim side whose wall carries the arrow."""
        if not self.has_sight:
            return None
        return sight_arrow.best_wall(self.surface, self.tops, self.backs, self.up)

    def mesh(self, tiles: Ints | None = None) -> Trimesh:
        """A closed mesh in the view frame: front, back and walls. Of the given tiles only, if any are."""
        if tiles is None:
            tiles = np.arange(len(self.surface.faces))
            part = _unpinched(self.surface)
        else:
            part = _unpinched(self.surface.part(tiles))

        builder = MeshBuilder()
        tops = part.sunk(part.points, self.groove_depth)
        top_numbers = builder.add_points(tops)
        self._add_front(builder, part, top_numbers)

        backs = self._backs_of(part, tiles)
        back_numbers = builder.add_points(backs)
        self._add_back(builder, part, back_numbers)

        rim = np.flatnonzero(part.twins < 0)
        walls = sight_arrow.rim_walls(part, rim, top_numbers, back_numbers)
        wall_corners = sight_arrow.rim_walls(part, rim, tops, backs)
        face, side = np.divmod(rim, 4)
        rim_in_whole = 4 * tiles[face] + side
        has_arrow = rim_in_whole == self.sighted_side
        builder.add_quads(walls[~has_arrow], Role.WALL)
        for wall, corners in zip(walls[has_arrow], wall_corners[has_arrow]):
            sight_arrow.add_wall(builder, part, wall, corners, self.up)
        return builder.mesh()

    def size(self) -> Floats:
        """Of the whole, along the bed's axes."""
        return size_along(self.mesh(), self.axes)

    def _add_front(self, builder: MeshBuilder, part: Surface, top_numbers: Ints) -> None:
        """With grooves, each tile is a pad that stands on the grooves' floor."""
        tile_outlines = top_numbers[part.faces]
        if not self.groove_width:
            builder.add_quads(tile_outlines, part.colour_numbers)
            return
        pad_corners = part.inset(self.groove_width / 2)
        pads = builder.add_points(pad_corners)
        feet = builder.add_points(part.sunk(pad_corners, self.groove_depth))
        builder.add_quads(pads, part.colour_numbers)
        builder.add_bands(feet, pads, Role.GROOVE)
        builder.add_bands(tile_outlines, feet, Role.GROOVE)

    def _backs_of(self, part: Surface, tiles: Ints) -> Floats:
        """Like `backs`, for the points of a part, which are numbered afresh."""
        if not self.hollow:
            return part.cast(part.points, self.up, self.floor)
        number_in_whole = np.empty(len(part.points), np.int64)
        number_in_whole[part.faces] = self.surface.faces[tiles]
        return part.sunk(part.points, self.depths[number_in_whole, None])

    def _add_back(self, builder: MeshBuilder, part: Surface, back_numbers: Ints) -> None:
        """In a shell, each face's back is exactly a wall away in its middle, and slopes to what its corners need."""
        outlines = back_numbers[part.faces[:, ::-1]]
        if not self.hollow:
            builder.add_quads(outlines, Role.BACK)
            return
        normals = part.normals[:, None]
        face_levels = (part.corners[:, :1] * normals).sum(axis=2)
        inset = part.inset(self.thickness)
        behind_face = part.cast(inset, normals, face_levels - self.thickness)
        behind_grooves = part.sunk(behind_face, self.groove_depth)
        middles = builder.add_points(behind_grooves)[:, ::-1]
        builder.add_quads(middles, Role.BACK)
        builder.add_bands(outlines, middles, Role.BACK)


def space_seen_in(surface: Surface, outline: shapely.Geometry, low: float, high: float) -> Trimesh:
    """The space that the viewer sees within an outline in the picture, from z = low to z = high."""
    space = prism(outline, low, high, Role.WALL)
    if not surface.eye:
        return space
    tapered = points_of(space).copy()  # lines of sight meet at the eye
    tapered[:, :2] *= 1 - tapered[:, 2:] / surface.eye
    return with_points(space, tapered)


def groove_size(options: PrintSettings) -> tuple[float, float]:
    """Their width and depth, which are 0 if there are none."""
    return (options.groove_width, options.groove_depth) if options.grooves else (0.0, 0.0)


def check_fits_tile(surface: Surface, key: str, value: float, share: float, *guesses: Changes) -> None:
    """Refuse a setting that is more than this share of the narrowest tile."""
    most = share * surface.narrowest
    if value <= most:
        return
    guesses = guesses or ({key: round_down(most)},)
    cause = "{given} is too much for tiles that are {width:.3g} mm across."
    words = Message(cause, given=Entry(key, f"{value:g} mm"), width=surface.narrowest)
    raise Fault(words, *guesses, scaled_by(value / most, surface), setting=key)


def _unpinched(surface: Surface) -> Surface:
    """Where faces touch at a corner only, give each fan of faces its own point, drawn back a hair.

    Swept as they are, four walls would share one edge, and the saved mesh would not be manifold.
    """
    rim, next_on_rim = rim_sides(surface.twins)
    start, end = side_ends(surface.faces)
    arrivals = np.bincount(end[rim])
    pinched = arrivals[end[rim]] > 1
    if not pinched.any():
        return surface

    faces = surface.faces.copy()
    seen = surface.seen(surface.points) @ [1, 1j]
    new_points: list[Floats] = []
    for arriving, leaving in zip(rim[pinched], rim[next_on_rim[pinched]]):
        pinch = end[arriving]
        fan = [following(arriving)]
        while fan[-1] != leaving:
            fan.append(following(surface.twins[fan[-1]]))
        faces.flat[fan] = len(surface.points) + len(new_points)

        onwards = seen[end[leaving]] - seen[pinch]
        backwards = seen[start[arriving]] - seen[pinch]
        inwards = _bisector(onwards, backwards) * PINCH_GAP
        new_points.append(surface.points[pinch] + [inwards.real, inwards.imag, 0])

    points = np.vstack([surface.points, *new_points])
    lattice_points = np.vstack([surface.lattice_points, surface.lattice_points[end[rim[pinched]]]])
    parted = replace(surface, points=points, lattice_points=lattice_points, faces=faces)
    return parted.part(np.arange(len(faces)))  # which drops the old pinch points


def _bisector(first: Point, second: Point) -> Point:
    """The direction half way through the counter-clockwise turn from the first direction to the second."""
    turn = np.angle(second / first) % (2 * np.pi)
    return complex(np.exp(1j * (np.angle(first) + turn / 2)))
