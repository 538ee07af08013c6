"""The volume and centre of mass of a solid, which trimesh finds a slab at a time.

trimesh needs some 500 bytes a triangle for this, and a closed surface. So a large mesh is sorted into slabs along x,
and each slab is closed with a cone from its cut edges to one apex. The cones of two neighbouring slabs face opposite
ways and cancel, so the slabs' signed volumes and moments add up to those of the whole.
"""

import math
from collections.abc import Iterator

import numpy as np
from trimesh import Trimesh
from trimesh.triangles import mass_properties

from fabricate.geometry.arrays import Flags, Floats, Ints
from fabricate.geometry.mesh import points_of, triangles_of

TRIANGLES_IN_A_SLAB = 15_000  # on average; found by trial
APEX = (-1.0, -2.0, -3.0)  # off the bed's plane, so that even a slab of nothing but underside has a volume


def volume_and_centre(mesh: Trimesh) -> tuple[float, Floats]:
    """Of a closed mesh, in mm³ and mm."""
    volume = 0.0
    moment = np.zeros(3)
    for corners in _closed_slabs(points_of(mesh), triangles_of(mesh)):
        # trimesh sums one coordinate at a time, which is much quicker where each lies together in memory.
        slab = mass_properties(np.asfortranarray(corners), skip_inertia=True)
        volume += slab.volume
        moment += slab.volume * slab.center_mass
    return volume, moment / volume


def _closed_slabs(points: Floats, triangles: Ints) -> Iterator[Floats]:
    """The corners of each slab's triangles, with those of its cone. A triangle goes with its first corner."""
    slab_count = math.ceil(len(triangles) / TRIANGLES_IN_A_SLAB)
    x = points[:, 0]
    cuts = np.linspace(x.min(), x.max(), slab_count + 1)[1:-1]
    first, second, third = np.searchsorted(cuts, x)[triangles].T
    straddles = (first != second) | (first != third)
    near_a_cut = np.zeros(len(points), bool)
    near_a_cut[triangles[straddles]] = True

    for slab in range(slab_count):
        own = triangles[np.flatnonzero(first == slab)]
        if len(own) > 0:
            yield np.concatenate([points.take(own, axis=0), _cone(points, own, near_a_cut)])


def _cone(points: Floats, triangles: Ints, near_a_cut: Flags) -> Floats:
    """A triangle to the apex from each side that may be cut. Those from a side that is not cut cancel in pairs."""
    starts = triangles.ravel()
    ends = np.roll(triangles, -1, axis=1).ravel()
    may_be_cut = near_a_cut[starts] & near_a_cut[ends]
    start_points = points[starts[may_be_cut]]
    end_points = points[ends[may_be_cut]]
    apexes = np.broadcast_to(APEX, start_points.shape)
    return np.stack([end_points, start_points, apexes], axis=1)
