"""Finding room on the underside for pockets, and making their cutters. A shell gets a flat boss to hold each."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely
from shapely import affinity
from trimesh import Trimesh

from fabricate.drawing.text.fonts import Typeface
from fabricate.geometry.arrays import Floats, Ints
from fabricate.geometry.booleans import Outline, overlap, prism
from fabricate.geometry.mesh import Role, new_mesh, points_of, triangles_of
from fabricate.geometry.regions import inscribed_circle
from fabricate.products.cures.faults import EDGE, Fault, scaled_by
from fabricate.surface.model import Surface

from .body import PrintBody
from .engraving import lettering
from .pocket_sizes import CUTTER_OVERRUN, ENGRAVING_DEPTH

MARGIN = 1.0  # mm of material round a pocket
BOSS_RIM = 0.8 * MARGIN  # of a shell's boss, round its pocket
LARGEST_LETTERS = 12.0  # mm, as a font size
SMALLEST_LETTERS = 0.001  # far too small to print, which gets a warning; this only ends the search
SHRINK_LETTERS = 0.9  # each try at fitting a text is this much of the last
ROOMIER = 2.0  # times the size; a guess, which is repeated if it falls short
SPARE_RING = 2  # tile edges


def no_room_for(fitting: str, surface: Surface) -> Fault:
    return Fault(f"The underside has no room for {fitting}.", scaled_by(ROOMIER, surface), setting=EDGE)


class Underside:
    """Outlines here lie in the plane of the underside; for a shell, in the picture plane.

    A level is a height along the normal of that plane.
    """

    def __init__(self, body: PrintBody) -> None:
        self.body = body
        self.surface = body.surface
        self.axes = np.eye(3) if body.hollow else body.axes
        self.level = 0.0 if body.hollow else body.floor
        self.taken: list[shapely.Geometry] = []
        self.bosses: list[Trimesh] = []

    def flat(self, points: Floats, height: float = 0.0) -> Floats:
        """Where the points' lines of sight cross a plane this far above the underside, as x and y in it."""
        on_plane = self.surface.cast(points, self.axes[2], self.level + height)
        return on_plane @ self.axes[:2].T

    def footprint(self, tiles: Ints | slice, height: float) -> shapely.Geometry:
        """Where these tiles have material all the way from the underside up to this height."""
        corners = self.surface.corners[tiles]
        below = shapely.union_all(shapely.polygons(self.flat(corners)))
        above = shapely.union_all(shapely.polygons(self.flat(corners, height)))
        both = below.intersection(above)
        shapely.prepare(both)
        return both

    def is_free(self, outline: shapely.Geometry) -> bool:
        """Whether the outline keeps its margin from everything claimed so far."""
        if not self.taken:
            return True
        return not shapely.dwithin(self.taken, outline, MARGIN).any()

    def free_part(self, region: shapely.Geometry) -> shapely.Geometry:
        in_the_way = [outline for outline in self.taken if region.intersects(outline)]
        if not in_the_way:
            return region
        return region.difference(shapely.union_all(in_the_way))

    def keep_off_thin_places(self, depth: float, roof: float) -> None:
        """Claim every place where a pocket this deep would have less than this roof over it."""
        corners = self.body.tops[self.surface.faces] @ self.axes.T
        level = self.level + depth + roof
        for face in corners[(corners[..., 2] < level).any(axis=1)]:
            self.taken.append(_part_below(face, level).buffer(MARGIN, quad_segs=2))

    def claim(self, outline: shapely.Geometry, depth: float) -> float:
        """Keep this place for a pocket, and give the level of its mouth."""
        self.taken.append(outline)
        if not self.body.hollow:
            return self.level
        base = outline.buffer(BOSS_RIM, join_style="mitre", mitre_limit=1.5)
        level = self.lowest_over(base) - depth - MARGIN
        self.add_boss(base, level)
        return level

    def pocket(self, outline: Outline, level: float, depth: float) -> Trimesh:
        """The cutter for a pocket whose mouth is at this level."""
        return prism(outline, level - CUTTER_OVERRUN, level + depth, Role.POCKET, self.axes)

    def engrave(self, text: str, region: shapely.Geometry, typeface: Typeface) -> tuple[Trimesh, float]:
        """Claim the middle of the region's free part for a text, as large as fits. Give its cutter and font size."""
        shape = lettering(text, typeface, mirrored=True)
        box = shapely.box(*shape.bounds())
        free = self.free_part(region)
        if free.is_empty:
            raise no_room_for("lettering", self.surface)
        middle, radius = inscribed_circle(free, tolerance=0.1)
        centre = (middle.real, middle.imag)
        margin = min(MARGIN, radius / 3)  # a small part must keep some room
        size, place = largest_letters(box, centre, free.buffer(-margin), self.surface)
        level = self.claim(place, ENGRAVING_DEPTH)
        letters = shape.scale((size, size)).translate(centre)
        return self.pocket(letters, level, ENGRAVING_DEPTH), size

    def tiles_over(self, outline: shapely.Geometry) -> Ints:
        """The tiles seen within the outline, with a spare ring, since the line of sight need not run straight back."""
        tiles = self._tiles_seen.query(outline, "dwithin", SPARE_RING * self.surface.edge)
        return np.sort(tiles)

    @cached_property
    def _tiles_seen(self) -> shapely.STRtree:
        seen = self.surface.seen(self.surface.corners)
        return shapely.STRtree(shapely.polygons(seen))

    @cached_property
    def depth_range(self) -> tuple[float, float]:
        """A z behind the whole body, and one in front of it."""
        rearmost = float(self.body.backs[:, 2].min())
        foremost = float(self.surface.points[:, 2].max())
        return rearmost - CUTTER_OVERRUN, foremost + CUTTER_OVERRUN

    def lowest_over(self, outline: shapely.Geometry) -> float:
        """The level of the shell's back at its deepest within the outline."""
        behind, in_front = self.depth_range
        column = prism(outline, behind, in_front, Role.BACK, self.axes)
        shell = self.body.mesh(self.tiles_over(outline))
        core = overlap(shell, column)
        return float(points_of(core)[:, 2].min())

    def add_boss(self, outline: shapely.Geometry, level: float) -> None:
        """Add a block from this level up into the middle of the shell's wall.

        It is the outline's column, cut from a solid body whose front is that middle.
        """
        nearby = self.surface.part(self.tiles_over(outline))
        mid_wall = nearby.sunk(nearby.points, self.body.groove_depth + self.body.thickness / 2)
        down_to_level = max(mid_wall[:, 2].min() - level, 0)
        filling = PrintBody(replace(nearby, points=mid_wall), np.eye(3), down_to_level + CUTTER_OVERRUN)
        _, in_front = self.depth_range
        column = prism(outline, level, in_front, Role.BACK, self.axes)
        boss = overlap(filling.mesh(), column)
        self.bosses.append(new_mesh(points_of(boss), triangles_of(boss), Role.BACK))


def largest_letters(
    box: shapely.Geometry, centre: tuple[float, ...], room: shapely.Geometry, surface: Surface
) -> tuple[float, shapely.Geometry]:
    """The font size at which a text fits the room, and the place that it takes. `box` is round it at a size of 1."""
    size = LARGEST_LETTERS
    while size >= SMALLEST_LETTERS:
        place = affinity.affine_transform(box, (size, 0, 0, size, *centre))
        if room.contains(place):
            return size, place
        size *= SHRINK_LETTERS
    raise no_room_for("lettering", surface)


def _part_below(face: Floats, level: float) -> shapely.Geometry:
    """The part of a convex face that lies below this z, as seen from above."""
    points = []
    for start, end in zip(face, np.roll(face, -1, axis=0)):
        if start[2] < level:
            points.append(start)
        if (start[2] < level) != (end[2] < level):
            share = (level - start[2]) / (end[2] - start[2])
            points.append(start + share * (end - start))
    return shapely.MultiPoint(np.array(points)[:, :2]).convex_hull
