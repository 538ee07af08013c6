"""A model that is printed as it stands, with y up and the line of sight level. No face then overhangs by much.

Both forms begin as a column, whose front is the tiles in their curtain. For a slicer's vase mode that column is the
model: each of its layers is one loop. The ordinary form is a thin wall pared from the column's front, on a foot.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np
import shapely
from manifold3d import Manifold
from trimesh import Trimesh

from fabricate.drawing.page import arrow
from fabricate.geometry.arrays import Floats, Ints, as_xy, unit
from fabricate.geometry.booleans import overlap, prism, shaped, to_mesh
from fabricate.geometry.mesh import Role, new_mesh, points_of, triangles_of
from fabricate.messages import Entry, Message
from fabricate.products.cures.faults import Fault
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import round_down
from fabricate.surface.model import Surface

from ..solid.bed import STANDING_AXES, upright_axes
from ..solid.body import PrintBody, groove_size, space_seen_in
from ..solid.pocket_sizes import CUTTER_OVERRUN, ENGRAVING_DEPTH, recess_depth
from ..solid.sight_arrow import SLENDER
from .curtain import Front, curtained_front

MOST_TILES = 20_000
LEAST_TIPPING = 10.0  # degrees
DEEPEST_VASE_GROOVE = 0.7  # of its width; on a steeper flank, a layer's one line would miss the line below

_NO_VASE = {"print.vase": False}
_PLAQUE = {"print.style": "plaque", **_NO_VASE}

# In mm.
FOOT = 2.0  # thick
HEM = 3.0  # of curtain under the lowest tile; it keeps the tile clear of a vase's solid bottom layers
BORDER = 2.0  # of a vase, beside and above the tiles
LIP = 0.3  # of curtain left round the wall's rim, so that the cut does not run along the tiles' own edges
LEAST_HOLLOW = 3.0  # between a vase's front and its back
LEAST_REACH = 8.0  # of the foot, all round the wall
ARROW_LENGTH = 18.0
ARROW_MARGIN = 3.0
ARROW_BEVEL = 0.9  # wider than the arrow is deep, so that a vase's single line can climb it

# Shares of the height, found by trial so that either form tips only past about 15°.
REACH_PER_HEIGHT = 0.08
END_PER_HEIGHT = 0.24  # a vase's depth at its ends
BULGE_PER_HEIGHT = 0.18  # of a vase's back, whose curve also stiffens it

# Sideways and back, in about a wall's thickness. The outer two give the faces their wall. The rest, found by trial,
# keep it from thinning behind a sharp valley.
CORE_SHIFTS = ((-1, 1), (-0.6, 1.25), (-0.3, 1.4), (0, 1.4), (0.3, 1.4), (0.6, 1.25), (1, 1))


@dataclass(frozen=True, eq=False)
class Upright(PrintBody):
    """`thickness` is the wall's. A vase's wall is whatever line the slicer draws."""

    vase: bool = False

    def mesh(self, tiles: Ints | None = None) -> Trimesh:
        """The whole model, closed, in the view frame. An upright is never made in parts."""
        return self._mesh

    @cached_property
    def _mesh(self) -> Trimesh:
        if self.vase:
            arrows = self._arrow_in_end() if self.has_sight else []
            return shaped(self._column, removed=arrows)
        foot = prism(self.foot, self.ground, self.ground + FOOT, Role.WALL, STANDING_AXES)
        top = self.ground + FOOT
        cutter = prism(self._arrow_on_foot, top - ENGRAVING_DEPTH, top + CUTTER_OVERRUN, Role.SIGHT, STANDING_AXES)
        return shaped(self._wall(), [foot], [cutter] if self.has_sight else [])

    @cached_property
    def _y_range(self) -> tuple[float, float]:
        heights = np.concatenate([self.surface.points[:, 1], self.tops[:, 1]])
        return float(heights.min()), float(heights.max())

    @property
    def ground(self) -> float:
        """The y of the table."""
        return self._y_range[0] - HEM - (0 if self.vase else FOOT)

    @property
    def height(self) -> float:
        return self._y_range[1] - self.ground

    @cached_property
    def _shift(self) -> float:
        """How far the front must move, both back and sideways, to leave a full wall behind every tile."""
        normals = self.surface.normals
        wall_per_shift = abs(normals[:, 0]) + normals[:, 2]
        return self.thickness / min(float(wall_per_shift.min()), 1.0)

    @cached_property
    def _front(self) -> Front:
        if self.vase:
            return curtained_front(self, self.ground, self._y_range[1] + BORDER, BORDER)
        # The wall is cut out of this, so it needs some to spare. It begins inside the foot, so that the two fuse.
        spare = 3 * self._shift + BORDER
        return curtained_front(self, self.ground + FOOT / 2, self._y_range[1] + self.height, spare)

    @cached_property
    def _back_line(self) -> Floats:
        """Behind each point of the front's bottom, the point of the column's back: a bow behind the mean plane."""
        surface = self.surface
        bottom = self._front.points[self._front.bottom]
        level_rays = surface.rays(bottom) * [1, 0, 1]
        normal = np.array([-surface.slope, 0, 1])
        rearmost = (self._front.points @ normal).min()
        to_plane = (rearmost - bottom @ normal) / (level_rays @ normal)

        end_depth = max(END_PER_HEIGHT * self.height, ARROW_LENGTH + 2 * ARROW_MARGIN)
        hollow = LEAST_HOLLOW if self.vase else LEAST_HOLLOW + 6 * self._shift
        beyond_plane = max(hollow, end_depth - to_plane[[0, -1]].min())
        across = surface.seen(bottom)[:, 0]
        from_middle = np.interp(across, across[[0, -1]], [-1, 1])
        bow = BULGE_PER_HEIGHT * self.height * (1 - from_middle**2)
        return np.asarray(bottom + level_rays * (to_plane + beyond_plane + bow)[:, None])

    @cached_property
    def _column(self) -> Trimesh:
        """The front, closed by a level bottom and top, a plumb back, and two ends that the viewer sees edge-on."""
        builder, points, bottom, top = self._front
        above = self._back_line.copy()
        above[:, 1] = points[top, 1]
        back_bottom = builder.add_points(self._back_line)
        back_top = builder.add_points(above)
        rings = np.column_stack([top, bottom, back_bottom, back_top])
        for side, role in ((1, Role.WALL), (2, Role.BACK), (3, Role.WALL)):
            start = rings[:, side]
            end = rings[:, (side + 1) % 4]
            builder.add_quads(np.column_stack([start[:-1], end[:-1], end[1:], start[1:]]), role)
        builder.add_quads(np.array([rings[0, ::-1], rings[-1]]), Role.WALL)
        return builder.mesh()

    def _wall(self) -> Trimesh:
        """The column less its core, within the tiles' outline.

        The core is an erosion: what remains common to the column when it is shifted back, and back to either side.
        So the wall's back has the same slopes as its front.
        """
        smooth = replace(self, groove_width=0.0)  # its tiles lie at the bottom of the grooves
        column = smooth._column
        points = points_of(column).copy()
        points[points[:, 1] < self.ground + FOOT, 1] -= FOOT  # a core that ended with the column would leave a skin
        points[-2 * len(smooth._back_line) :, 2] -= self.height + self._shift  # likewise at the back, which comes last
        copies = []
        for sideways, back in CORE_SHIFTS:
            shifted = points + self._shift * np.array([sideways, 0, -back])
            copies.append(new_mesh(shifted, triangles_of(column), Role.BACK))
        core = reduce(overlap, copies)
        return shaped(overlap(self._column, self._behind_outline()), removed=[core])

    def _behind_outline(self) -> Trimesh:
        """The space that the viewer sees among the tiles or under them."""
        surface = self.surface
        column_points = points_of(self._column)
        low = surface.seen(column_points)[:, 1].min() - CUTTER_OVERRUN
        corners = surface.seen(surface.corners)
        dropped = corners.copy()
        dropped[..., 1] = low
        on_rim = (surface.twins < 0).reshape(-1, 4).any(axis=1)
        shadows = shapely.convex_hull(shapely.multipoints(np.concatenate([corners, dropped], axis=1)[on_rim]))
        outline = shapely.union_all(shapely.buffer(shadows, LIP, join_style="mitre", mitre_limit=2))

        depths = column_points[:, 2]
        return space_seen_in(surface, outline, depths.min() - CUTTER_OVERRUN, depths.max() + CUTTER_OVERRUN)

    @cached_property
    def _hem(self) -> Floats:
        """The front's bottom line, as x and y on the table."""
        return np.asarray(self._front.points[self._front.bottom] @ STANDING_AXES[:2].T)

    @cached_property
    def _arrow_on_foot(self) -> shapely.Polygon:
        """It lies in front of the wall, straight under the line from the model's middle to the eye."""
        half_room = ARROW_LENGTH * SLENDER / 2 + ARROW_MARGIN
        xs, ys = self._hem.T
        beside = np.interp([-half_room, half_room], xs, ys)
        nearest = min(beside.min(), ys[abs(xs) < half_room].min(initial=np.inf))
        tail = complex(0, nearest - ARROW_MARGIN)
        return shapely.Polygon(as_xy(arrow(tail, tail - ARROW_LENGTH * 1j, SLENDER)))

    @cached_property
    def foot(self) -> shapely.Polygon:
        """The outline of what rests on the table, in the plane of the first two STANDING_AXES."""
        if self.vase:
            back = self._back_line @ STANDING_AXES[:2].T
            return shapely.Polygon([*self._hem, *back[::-1]])
        reach = max(REACH_PER_HEIGHT * self.height, LEAST_REACH) + 2 * self._shift
        under_wall = shapely.MultiPoint(self._hem[1:-1]).convex_hull.buffer(reach, quad_segs=4)
        under_arrow = self._arrow_on_foot.buffer(ARROW_MARGIN, quad_segs=4)
        outline = shapely.union(under_wall, under_arrow) if self.has_sight else under_wall
        return shapely.Polygon(outline.convex_hull)

    @property
    def sole(self) -> tuple[shapely.Polygon, float]:
        return self.foot, self.ground

    def tipping_angle(self) -> float:
        """Roughly how far a vase can be tilted before it falls, in degrees, taking every layer to be like the first."""
        margin = self.foot.convex_hull.exterior.distance(self.foot.exterior.centroid)
        return math.degrees(math.atan2(margin, self.height / 2))

    def _arrow_in_end(self) -> list[Trimesh]:
        """The cutters of a bevelled arrow in a vase's right end. It is at the eye's level, and points at the eye."""
        corner = self._front.points[self._front.bottom[-1]] * [1, 0, 1]
        forwards = -unit(self.surface.rays(corner))
        up = np.array([0.0, 1, 0])
        axes = np.array([forwards, up, np.cross(up, forwards)])  # the last points out of the end
        half_head = min(ARROW_LENGTH * SLENDER / 2, self._y_range[1])
        tip = -ARROW_MARGIN
        neck = tip - ARROW_LENGTH / 2
        half_shaft = max(half_head / 2.5, 1.5 * ARROW_BEVEL)
        head = shapely.Polygon([(tip, 0), (neck, half_head), (neck, -half_head)])
        shaft = shapely.box(tip - ARROW_LENGTH, -half_shaft, neck + 2 * ARROW_BEVEL, half_shaft)

        cutters = []
        for outline in (head, shaft):
            floor = shapely.force_3d(outline.buffer(-ARROW_BEVEL, join_style="mitre"), -ENGRAVING_DEPTH)
            mouth = shapely.force_3d(outline.buffer(ARROW_BEVEL, join_style="mitre"), ENGRAVING_DEPTH)
            corners = shapely.get_coordinates([floor, mouth], include_z=True)
            cutters.append(to_mesh(Manifold.hull_points(corner + corners @ axes), Role.SIGHT))
        return cutters


def upright_body(surface: Surface, options: PrintSettings, split: bool) -> Upright:
    _check_options(surface, options)
    axes = upright_axes(surface.slope)
    wall = options.wall + recess_depth(options)
    body = Upright(surface, axes, wall, *groove_size(options), has_sight=options.sight, vase=options.vase)
    if options.vase and body.tipping_angle() < LEAST_TIPPING:
        raise Fault("A vase so tall and narrow would tip over, for want of a foot.", _NO_VASE)
    return body


def _check_options(surface: Surface, options: PrintSettings) -> None:
    if len(surface.faces) > MOST_TILES:
        raise Fault(f"An upright has a limit of {MOST_TILES:,} tiles.", _PLAQUE)
    if options.keyhole:
        raise Fault("An upright has a foot and no keyhole.", {"print.keyhole": False}, _PLAQUE)
    if options.vase and options.caption:
        raise Fault("A vase is too thin to engrave.", _NO_VASE, {"print.caption": ""})
    deepest = round_down(DEEPEST_VASE_GROOVE * options.groove_width)
    if options.vase and options.grooves and options.groove_depth > deepest:
        given = Entry("print.groove_depth", f"{options.groove_depth:g} mm")
        cause = Message("{given} is too steep for vase mode.", given=given)
        raise Fault(cause, {"print.groove_depth": deepest}, {"print.grooves": False})
