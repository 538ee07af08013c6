"""Figures measured from a mesh as it lies on the bed."""

import math
from typing import TypedDict

import numpy as np
import shapely
from trimesh import Trimesh
from trimesh.triangles import closest_point, cross

from fabricate.geometry.arrays import Flags, Floats, Ints, rounded
from fabricate.geometry.mesh import TILE_ROLES, Role, points_of, roles_of, triangles_of

from .layers import TRIANGLES_AT_A_TIME
from .mass import volume_and_centre
from .slicer_model import MM3_PER_CM3

ON_THE_BED = 0.01  # mm
SMALLEST_OVERHANG = 1e-4  # mm²; a smaller triangle is a crumb left by a cut
SAMPLES = 2000  # the most triangles of the back from which the thinnest wall is sought

FRONT = (*TILE_ROLES, Role.GROOVE, Role.RECESS)
BEHIND = (Role.BACK, Role.POCKET)
BRIDGED = (Role.POCKET, Role.SIGHT, Role.RECESS)  # short enough for a printer to span
LONGEST_LEDGE = 1.5  # mm; the side of a groove that is no deeper counts as bridged too


class Measurements(TypedDict):
    size_mm: list[float]
    triangles: int
    volume_cm3: float
    mass_g: float  # if solid
    centre_of_mass_mm: list[float]  # if solid, in the coordinates of model.stl
    thinnest_wall_mm: float
    steepest_overhang_deg: float
    steepest_overhang_outside_pockets_deg: float
    needs_supports: bool


def measure(
    mesh: Trimesh, density: float, steepest_unsupported: float, groove_depth: float, open_wall: float = 0.0
) -> Measurements:
    """Measure a closed mesh that lies on z = 0. The density is in g/cm³, and the angle in degrees from the vertical.

    An open print has no tiles from which to measure a wall, so `open_wall` gives that of its walls or struts.
    """
    points = points_of(mesh)
    triangles = triangles_of(mesh)
    volume_mm3, centre = volume_and_centre(mesh)
    volume = volume_mm3 / MM3_PER_CM3

    is_raised = points[:, 2] > ON_THE_BED
    off_the_bed = np.asarray(is_raised[triangles].any(axis=1))
    bridged_roles = (*BRIDGED, Role.GROOVE) if groove_depth <= LONGEST_LEDGE else BRIDGED
    bridged = np.isin(roles_of(mesh), bridged_roles)
    open_overhang = _steepest_overhang(points, triangles[off_the_bed & ~bridged])
    bridged_overhang = _steepest_overhang(points, triangles[off_the_bed & bridged])
    overhang = max(open_overhang, bridged_overhang)
    thinnest = _thinnest_wall(mesh, off_the_bed)
    return Measurements(
        size_mm=rounded(_size(points, triangles)),
        triangles=len(triangles),
        volume_cm3=rounded(volume),
        mass_g=rounded(volume * density, 1),
        centre_of_mass_mm=rounded(centre),
        thinnest_wall_mm=rounded(open_wall if thinnest is None else thinnest, 2),
        steepest_overhang_deg=rounded(overhang, 1),
        steepest_overhang_outside_pockets_deg=rounded(open_overhang, 1),
        needs_supports=round(open_overhang, 1) > steepest_unsupported,
    )


def _size(points: Floats, triangles: Ints) -> Floats:
    """Along each axis, leaving out any point that no triangle uses."""
    is_used = np.zeros(len(points), bool)
    is_used[triangles] = True
    return np.array([np.ptp(coordinate[is_used]) for coordinate in points.T])


def _steepest_overhang(points: Floats, triangles: Ints) -> float:
    """Among these triangles, in degrees: 0 for an upright wall, 90 for a ceiling."""
    sine = 0.0
    for start in range(0, len(triangles), TRIANGLES_AT_A_TIME):
        corners = points.take(triangles[start : start + TRIANGLES_AT_A_TIME], axis=0)
        outwards = cross(corners)  # each as long as twice its triangle's area
        lengths = np.linalg.norm(outwards, axis=1)
        counts = lengths / 2 > SMALLEST_OVERHANG
        downwards = -outwards[counts, 2] / lengths[counts]
        sine = downwards.max(initial=sine)
    return math.degrees(math.asin(min(sine, 1)))


def _thinnest_wall(mesh: Trimesh, off_the_bed: Flags) -> float | None:
    """From the tiles to the bed, or to any raised part of the back, which is sampled. None if there are no tiles."""
    points = points_of(mesh)
    triangles = triangles_of(mesh)
    roles = roles_of(mesh)
    front = triangles[np.isin(roles, FRONT)]
    if len(front) == 0:
        return None
    above_bed = float(points[front, 2].min())
    raised = triangles[np.isin(roles, BEHIND) & off_the_bed]
    if len(raised) == 0:
        return above_bed

    stride = math.ceil(len(raised) / SAMPLES)
    sampled = points[raised[::stride]]
    middles = sampled.mean(axis=1)
    first_corners = sampled[:, 0]
    return _least_gap(np.concatenate([middles, first_corners]), points[front], above_bed)


def _least_gap(points: Floats, triangles: Floats, most: float) -> float:
    """The least distance from a point to a triangle, or `most` if that is less.

    An R-tree of the triangles' boxes, seen from above, picks the pairs to measure. The triangles straight
    above the points give a first answer, and only those within that reach can better it.
    """
    left, bottom, _ = triangles.min(axis=1).T
    right, top, _ = triangles.max(axis=1).T
    tree = shapely.STRtree(shapely.box(left, bottom, right, top))
    from_above = shapely.points(points[:, :2])

    def least_within(reach: float) -> float:
        point, triangle = tree.query(from_above, "dwithin", reach)
        nearest = closest_point(triangles[triangle], points[point])
        gaps = np.linalg.norm(nearest - points[point], axis=1)
        return float(gaps.min(initial=most))

    straight_up = least_within(0.0)
    return least_within(straight_up)
