"""A flat for a shell to lie on. Without one it would touch the bed at a point, and its first layer would be empty."""

from dataclasses import replace
from itertools import product

import numpy as np
import shapely
from trimesh import Trimesh

from fabricate.geometry.arrays import Ints
from fabricate.geometry.booleans import prism, shaped
from fabricate.geometry.mesh import Role, new_mesh, points_of, triangles_of

from ..solid.body import PrintBody
from ..solid.pocket_sizes import CUTTER_OVERRUN
from ..solid.underside import Underside

LIFT = 0.8  # mm between the bed and the rest of the shell, so that supports can carry its lowest tip
HEEL_EDGES = (7.0, 5.0, 3.5)  # mm, as the viewer would see them; a crowded part gets a smaller heel
LARGEST_HEEL = 0.6  # of its tile's edge, which keeps it clear of the gap between parts
SHAVING = 0.8  # mm; about the rim of a boss


def heel(underside: Underside, mesh: Trimesh, tiles: Ints) -> Trimesh | None:
    """A short leg from the lowest of these tiles that has room for one, to just under the mesh.

    It is swept along the line of sight from the middle of the tile, so the viewer cannot see it.
    """
    body = underside.body
    surface = body.surface
    level = (points_of(mesh) @ body.up).min() - LIFT
    middles = surface.corners[tiles].mean(axis=1)
    lowest_first = np.argsort((middles @ body.up).round(6), kind="stable")
    for edge, index in product(HEEL_EDGES, lowest_first):
        share = min(edge / surface.edge, LARGEST_HEEL)
        tile = surface.part(tiles[[index]])
        shrunk = middles[index] + share * (tile.points - middles[index])
        mid_wall = tile.sunk(shrunk, body.groove_depth + body.thickness / 2)
        leg = PrintBody(replace(tile, points=mid_wall), body.axes, (mid_wall @ body.up).min() - level).mesh()
        if underside.is_free(shapely.MultiPoint(points_of(leg)[:, :2]).convex_hull):
            return new_mesh(points_of(leg), triangles_of(leg), Role.BACK)
    return None


def on_a_flat(mesh: Trimesh, leg: Trimesh | None, body: PrintBody) -> Trimesh:
    """The mesh on its heel. If there was no room for one, its lowest tip is shaved flat."""
    if leg is not None:
        return shaped(mesh, [leg])
    on_bed = points_of(mesh) @ body.axes.T
    left, near, lowest = on_bed.min(axis=0)
    right, far, _ = on_bed.max(axis=0)
    everywhere = shapely.box(left, near, right, far).buffer(CUTTER_OVERRUN, join_style="mitre")
    shaving = min(SHAVING, body.thickness / 2)
    return shaped(mesh, removed=[prism(everywhere, lowest - CUTTER_OVERRUN, lowest + shaving, Role.BACK, body.axes)])
