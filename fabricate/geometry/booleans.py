"""Adding to and cutting from meshes with manifold3d, keeping each triangle's role.

manifold3d holds triangles in runs, and carries each run's id through every operation. Each role has an id of its own.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import shapely
from manifold3d import CrossSection, Manifold, Mesh64, OpType
from trimesh import Trimesh

from .arrays import Floats, as_indices
from .mesh import Role, new_mesh, points_of, roles_of, triangles_of, with_points

SLIVER = 0.002  # mm; anything thinner would not survive the 32-bit numbers of an STL
CELLS_PER_SLIVER = 4  # points in one cell of a grid this fine count as coinciding
FLAT = 1e-5  # mm; a triangle that is no higher over its longest side is a line in an STL
_FIRST_ID = Manifold.reserve_ids(max(Role) + 1)

Outline: TypeAlias = shapely.Geometry | CrossSection


def to_solid(mesh: Trimesh) -> Manifold:
    """A closed mesh as manifold3d holds it."""
    roles = roles_of(mesh)
    by_role = np.argsort(roles, kind="stable")
    run_roles, run_starts = np.unique(roles[by_role], return_index=True)
    run_bounds = 3 * np.append(run_starts, len(roles))  # counted in corners
    runs = Mesh64(
        np.ascontiguousarray(points_of(mesh)),
        triangles_of(mesh)[by_role].astype(np.uint64),
        run_index=run_bounds.astype(np.uint64),
        run_original_id=(run_roles + _FIRST_ID).astype(np.uint32),
    )
    return Manifold(runs)


def to_mesh(solid: Manifold, role: Role | None = None) -> Trimesh:
    """The solid's mesh. Give a role for a solid that did not come from `to_solid`, and so has none."""
    runs = solid.to_mesh64()
    points = np.array(runs.vert_properties[:, :3])
    triangles = np.array(runs.tri_verts, np.int64)
    if role is not None:
        return new_mesh(points, triangles, role)
    run_roles = np.array(runs.run_original_id, np.int64) - _FIRST_ID
    run_bounds = as_indices(runs.run_index) // 3
    roles = np.repeat(run_roles, np.diff(run_bounds))
    return new_mesh(points, triangles, roles)


def extruded(outline: Outline, height: float) -> Manifold:
    """An outline, which may have holes, raised from z = 0 to this height."""
    if not isinstance(outline, CrossSection):
        polygons = shapely.get_parts(shapely.orient_polygons(outline))
        rings = shapely.get_rings(polygons)
        outline = CrossSection([shapely.get_coordinates(ring)[:-1] for ring in rings])
    return Manifold.extrude(outline, height)


def prism(outline: Outline, low: float, high: float, role: Role, axes: Floats | None = None) -> Trimesh:
    """An outline in the plane of the first two axes, from `low` to `high` along the third: by default x, y and z."""
    solid = extruded(outline, high - low).translate((0, 0, low))
    mesh = to_mesh(solid, role)
    if axes is None:
        return mesh
    return with_points(mesh, points_of(mesh) @ axes)


def overlap(one: Trimesh, other: Trimesh) -> Trimesh:
    """What lies inside both."""
    return to_mesh(to_solid(one) ^ to_solid(other))


def shaped(mesh: Trimesh, added: Sequence[Trimesh] = (), removed: Sequence[Trimesh] = ()) -> Trimesh:
    """Add some solids, then cut others away. The one body left stays closed when a reader merges points by position."""
    if not added and not removed:
        return mesh
    additions = [to_solid(each) for each in (mesh, *added)]
    cutters = [to_solid(each) for each in removed]
    solid = Manifold.batch_boolean(additions, OpType.Add)
    solid = Manifold.batch_boolean([solid, *cutters], OpType.Subtract)
    return _tidied(solid)


def fused(mesh: Trimesh, hulls: Sequence[Floats], role: Role) -> Trimesh:
    """Like `shaped`, adding the convex hull of each set of points. All that results has the one role."""
    solids = [to_solid(mesh), *map(Manifold.hull_points, hulls)]
    union = Manifold.batch_boolean(solids, OpType.Add)
    return _tidied(union.as_original(), role)  # as one original, faces in one plane are merged


def _tidied(solid: Manifold, role: Role | None = None) -> Trimesh:
    largest = max(solid.decompose(), key=Manifold.volume)  # a cut can chip a crumb off a sharp corner
    without_slivers = to_mesh(largest.simplify(SLIVER), role)
    return _without_flat_triangles(_with_points_apart(without_slivers))


def _with_points_apart(mesh: Trimesh) -> Trimesh:
    """Move points that coincide a little towards their own neighbours.

    They are found by snapping to a grid. A second grid, half a cell along, catches pairs astride a line of the first.
    """
    points = points_of(mesh).copy()
    triangles = triangles_of(mesh)
    for grid_shift in (0, 0.5):
        cells = np.floor(points / SLIVER * CELLS_PER_SLIVER + grid_shift)
        _, cell_of, counts = np.unique(cells, axis=0, return_inverse=True, return_counts=True)
        shares_cell = counts[cell_of.ravel()] > 1
        for point in np.flatnonzero(shares_cell):
            touching = (triangles == point).any(axis=1)
            neighbours = points[triangles[touching]]
            towards = neighbours.mean(axis=(0, 1)) - points[point]
            distance = float(np.linalg.norm(towards))
            points[point] += towards * SLIVER / max(distance, SLIVER)
    return with_points(mesh, points)


def _without_flat_triangles(mesh: Trimesh) -> Trimesh:
    """Get rid of triangles whose corners lie in a line, by an edge flip, which leaves the shape as it is.

    The neighbour across the longest side is split in two at the middle corner, and one half takes the flat one's place.
    """
    points = points_of(mesh)
    triangles = triangles_of(mesh).copy()
    roles = roles_of(mesh).copy()
    for flat in np.flatnonzero(_heights(points[triangles]) < FLAT):
        corners = points[triangles[flat]]
        longest = np.linalg.norm(np.roll(corners, -1, axis=0) - corners, axis=1).argmax()
        start, end, middle = np.roll(triangles[flat], -longest)
        runs_back = (triangles == end) & (np.roll(triangles, -1, axis=1) == start)
        neighbour, side = np.argwhere(runs_back)[0]
        apex = triangles[neighbour, side - 1]
        are_joined = ((triangles == middle).any(axis=1) & (triangles == apex).any(axis=1)).any()
        if are_joined:  # a second edge between them would not be manifold
            continue
        triangles[flat] = (start, apex, middle)
        triangles[neighbour] = (apex, end, middle)
        roles[flat] = roles[neighbour]
    return new_mesh(points, triangles, roles)


def _heights(corners: Floats) -> Floats:
    """Of each triangle, over its longest side."""
    sides = np.roll(corners, -1, axis=1) - corners
    twice_areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)
    return np.asarray(twice_areas / np.linalg.norm(sides, axis=2).max(axis=1))
