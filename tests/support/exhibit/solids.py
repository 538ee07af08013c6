"""Solids that move in straight lines, and whether they meet."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold

GRAZE = 0.012  # mm; an overlap no deeper than this comes from rounding, or from chords that stand for arcs
SPECK = 0.02  # mm³; likewise
MANY_CORNERS = 120
CAGE_PLAY = 0.3  # mm
SKIN = 0.05  # mm
PROBE_STEP = 10  # mm
PARALLEL = 1e-3  # mm of drift over a whole movement


@dataclass(eq=False)
class Body:
    name: str
    kind: str
    own: Manifold  # in its own axes
    matrix: np.ndarray  # from those to the view frame
    shape: shapely.Polygon | None = None  # its outline, if it is flat; its thickness runs from z = 0 up
    bevelled: bool = False

    @cached_property
    def solid(self):
        return self.own.transform(self.matrix[:3])

    @cached_property
    def box(self):
        """The eight corners of a box round it."""
        if self.shape is not None:
            corners = shapely.get_coordinates(self.shape.oriented_envelope)[:4] @ [1, 1j]
            return np.vstack([self.in_view(corners, z) for z in (0, self.thickness)])
        low_and_high = np.reshape(self.own.bounding_box(), (2, 3))
        return np.array(list(product(*low_and_high.T))) @ self.axes + self.matrix[:3, 3]

    @cached_property
    def points(self):
        return np.array(self.solid.to_mesh64().vert_properties)

    @cached_property
    def probes(self):
        """Points that are just inside a square-cut part, all round both its faces."""
        inside = shapely.get_coordinates(self.shape.buffer(-SKIN, join_style="mitre").segmentize(PROBE_STEP)) @ [1, 1j]
        return np.vstack([self.in_view(inside, z) for z in (SKIN, self.thickness - SKIN)])

    def holds_any(self, points):
        """Whether any of the points is inside this square-cut part."""
        x, y, z = self.on_sheet(points).T
        level = (z > 0) & (z < self.thickness)
        shapely.prepare(self.shape)
        return shapely.contains_xy(self.shape, x[level], y[level]).any()

    @cached_property
    def cage(self):
        """A few points whose convex hull holds it closely."""
        if self.shape is None:
            return self.points
        hull = self.shape.convex_hull.simplify(CAGE_PLAY).buffer(CAGE_PLAY, join_style="mitre")
        return np.vstack([self.in_view(shapely.get_coordinates(hull)[1:] @ [1, 1j], z) for z in (0, self.thickness)])

    @cached_property
    def core(self):
        """Its outline, less what may be grazed."""
        core = self.shape.buffer(-GRAZE, join_style="mitre")
        shapely.prepare(core)
        return core

    def shadow(self, points, margin=-GRAZE):
        """On its sheet: as much of the points' convex hull as is within its thickness, and a margin on each side."""
        own = self.on_sheet(points)
        low, high = -margin, self.thickness + margin
        kept = [own[(own[:, 2] >= low) & (own[:, 2] <= high)]]
        for level in (low, high):
            under, over = own[own[:, 2] < level, None], own[own[:, 2] > level]
            shares = (level - under[..., 2:]) / (over[:, 2:] - under[..., 2:])
            kept.append((under + shares * (over - under)).reshape(-1, 3))
        xy = np.vstack(kept)[:, :2]
        return shapely.linestrings(np.vstack([xy, xy[:1]])).convex_hull if len(xy) else shapely.Polygon()

    def may_meet(self, points):
        """Whether it may overlap the points' convex hull. For a square-cut part the answer is exact."""
        return self.shape is None or self.core.intersects(self.shadow(points))

    def around(self, points, margin=0.0):
        """Its solid, or for speed just as much of a square-cut one as lies about the points' convex hull."""
        if not self.is_prism or shapely.get_num_coordinates(self.shape) < MANY_CORNERS:
            return self.solid
        local = self.shape & self.shadow(points, margin).buffer(1, quad_segs=1)
        return prism(local, self.thickness).transform(self.matrix[:3])

    @property
    def is_prism(self):
        return self.shape is not None and not self.bevelled

    @property
    def axes(self):
        return self.matrix[:3, :3].T

    @cached_property
    def thickness(self):
        return self.own.bounding_box()[5]

    def in_view(self, points, z):
        """Points of its own plane, as complex numbers, at a height above the table."""
        points = np.asarray(points)
        return np.stack([points.real, points.imag, np.full(points.shape, z)], -1) @ self.axes + self.matrix[:3, 3]

    def on_sheet(self, points):
        """Points of the view frame, as x and y on the sheet and z above the table."""
        return (points - self.matrix[:3, 3]) @ self.axes.T


def prism(shape, height):
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    return Manifold.extrude(CrossSection([shapely.get_coordinates(ring)[:-1] for ring in rings]), height)


def frame_along(direction):
    """Three unit axes as rows, of which the last is this direction."""
    x, y, z = direction
    a, b, c = np.array((-y, x, 0) if abs(z) < 0.9 else (0, -z, y)) / np.hypot(y, x if abs(z) < 0.9 else z)
    return np.array([(a, b, c), (y * c - z * b, z * a - x * c, x * b - y * a), direction])


def placed(axes, origin):
    return np.vstack([np.column_stack([axes.T, origin]), (0, 0, 0, 1)])


def rod(name, start, direction, diameter, length):
    own = Manifold.cylinder(length, diameter / 2, quality=12)
    return Body(name, "hardware", own, placed(frame_along(direction), start))


def overlap(one, other):
    """Whether two solids share more than a film. Twice a thin piece's volume, over its surface, is its depth."""
    shared = one ^ other
    if shared.volume() < SPECK:
        return False
    pieces = shared.decompose()
    return any(each.volume() > max(SPECK, GRAZE * each.surface_area() / 2) for each in pieces)


def near(body, others, offset=(0, 0, 0), within=0.0):
    """Those of the others whose boxes come near the body's as it moves, by the test of separating axes."""
    if not others:
        return []
    mine = np.vstack([body.box, body.box + offset])
    boxes = np.array([other.box for other in others])
    axes = np.vstack([body.axes, np.eye(3)])
    if np.any(offset):
        axes = np.vstack([axes, frame_along(offset / np.linalg.norm(offset))])
    here, there = mine @ axes.T, boxes @ axes.T
    gaps = np.maximum(there.min(axis=1) - here.max(axis=0), here.min(axis=0) - there.max(axis=1))
    found = []
    for index in np.flatnonzero(gaps.max(axis=1) < within - GRAZE):
        other = others[index]
        here, there = mine @ other.axes.T, other.box @ other.axes.T
        if np.maximum(there.min(axis=0) - here.max(axis=0), here.min(axis=0) - there.max(axis=0)).max() < within:
            found.append(other)
    return found


def struck(body, others):
    """The names of those that the body overlaps where it is. One with no outline must be convex."""
    suspects = [other for other in near(body, others) if other.may_meet(body.cage)]
    if body.shape is None:
        return [other.name for other in suspects if other.is_prism or overlap(body.solid, other.solid)]
    return [other.name for other in suspects if overlap(body.solid, other.around(body.cage))]


def plainly_meets(body, other, offset):
    """A quick test that may miss an overlap, after a shift of the body, but never invents one."""
    if not (body.is_prism and other.is_prism):
        return False
    return other.holds_any(body.probes + offset) or body.holds_any(other.probes - offset)


def in_the_way(body, others, offset):
    """Each of the others that the body meets anywhere between its place and this offset from it."""
    track = np.vstack([body.cage, body.cage + offset])
    suspects = [other for other in near(body, others, offset) if other.may_meet(track)]
    suspects = [other for other in suspects if body.may_meet(np.vstack([other.cage, other.cage - offset]))]
    if not suspects:
        return []
    sweep = _swept_prism(body, offset)
    if sweep is not None:
        return [other for other in suspects if overlap(sweep, other.around(track))]
    hull = Manifold.hull_points(np.vstack([body.points, body.points + offset]))
    within_reach = {other: hull ^ other.around(track) for other in suspects}
    suspects = [other for other in suspects if overlap(hull, within_reach[other])]
    return [
        other for other in suspects if any(overlap(each, within_reach[other]) for each in _swept_faces(body, offset))
    ]


def _swept_prism(body, offset):
    """All the space that a square-cut part passes through, if it moves in its own plane or square to it."""
    x, y, z = body.axes @ offset
    if not body.is_prism:
        return None
    if np.hypot(x, y) < PARALLEL:
        return prism(body.shape, body.thickness + abs(z)).translate((0, 0, min(z, 0))).transform(body.matrix[:3])
    if abs(z) > PARALLEL:
        return None
    shift = np.array([x, y])
    pieces = []
    for ring in shapely.get_rings(shapely.orient_polygons(body.shape)):
        points = shapely.get_coordinates(ring)
        starts, ends = points[:-1], points[1:]
        leading = (ends - starts) @ (-y, x) > PARALLEL * np.hypot(x, y)
        strips = np.stack([starts, starts + shift, ends + shift, ends], axis=1)
        pieces += [*strips[leading], points[:-1]]
    return Manifold.extrude(CrossSection(pieces), body.thickness).transform(body.matrix[:3])


def _swept_faces(body, offset):
    """The same for any solid, in pieces: itself, and the track of each triangle that faces the way it goes."""
    yield body.solid
    triangles = body.points[np.array(body.solid.to_mesh64().tri_verts, int)]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    for triangle in triangles[normals @ offset > SPECK]:
        yield Manifold.hull_points(np.vstack([triangle, triangle + offset]))
