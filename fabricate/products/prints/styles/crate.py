"""The edges alone, each swept along the line of sight to the mean plane as a wall one line thick.

A slicer sees only a wall's cut by each layer, so the thickness is measured level with the bed. The walls are drawn in
plan, as the edges cast on the bed, and widened there with mitred corners. Each corner then rises beside the line of
sight through its vertex. So every layer cuts every wall equally thick, whichever way it runs or leans.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from trimesh import Trimesh

from fabricate.formats.slicing import Slicing
from fabricate.geometry.arrays import Floats, Ints, unit
from fabricate.geometry.mesh import MeshBuilder, Role
from fabricate.geometry.topology import side_ends
from fabricate.messages import Entry, Message
from fabricate.products.cures.faults import Fault, scaled_by
from fabricate.project.settings import PrintSettings
from fabricate.surface.eye import nearest_eye, uncorrected
from fabricate.surface.model import Surface

from ..solid.bed import bed_axes
from ..solid.body import PrintBody

# In nozzles. The wall is a slicer's usual line. From about 1.15 on, PrusaSlicer may carry the two lines that it lays in
# a thick junction all along the wall to the next.
WALL = 1.125
DRAFT_LAYER = 0.75  # about the thickest that slicers' own profiles use
NARROWEST_TILE = 3.0  # in walls; a narrow tile's cell is then twice as wide as the lines round it
FINEST_NOZZLE = 0.1  # mm; far finer than the usual ones, and its walls still survive in an STL
LEAST_LEEWAY = 1.0  # degrees; with less between the walls' own lean and the limit, no eye in a room would do
STRAIGHT = 1e-6  # the sine of an angle between two edges that is only rounding


@dataclass(frozen=True, eq=False)
class Crate(PrintBody):
    """`thickness` is the walls', as a layer cuts them."""

    lowest_wall: float = 0.0  # its height

    def mesh(self, tiles: Ints | None = None) -> Trimesh:
        """The whole model, closed, in the view frame. Each way along an edge gives the half of the wall on its left."""
        starts, ends, onwards = self._ways
        offsets, corners = self._corners
        builder = MeshBuilder()
        tops = builder.add_points(self.surface.points)
        feet = builder.add_points(self.backs)
        corner_tops = builder.add_points(corners)
        corner_feet = builder.add_points(self.backs[ends] + offsets)

        before = np.argsort(onwards)  # the way that leads to each, and so has the corner at its start
        builder.add_quads(np.column_stack([tops[starts], tops[ends], corner_tops, corner_tops[before]]), Role.WALL)
        builder.add_quads(
            np.column_stack([corner_tops[before], corner_tops, corner_feet, corner_feet[before]]), Role.WALL
        )
        builder.add_quads(np.column_stack([corner_feet[before], corner_feet, feet[ends], feet[starts]]), Role.BACK)
        return builder.mesh()

    @cached_property
    def floor(self) -> float:
        _, corners = self._corners
        heights = np.concatenate([self.surface.points, corners]) @ self.up
        return float(heights.min()) - self.lowest_wall

    @cached_property
    def _ways(self) -> tuple[Ints, Ints, Ints]:
        """Both ways along every edge: its start, its end, and the way that turns most sharply left from there.

        Those turns lead round each cell, each hole and the rim. Tiles that touch at a corner need no special care.
        """
        surface = self.surface
        first, second = side_ends(surface.faces)
        rim = np.flatnonzero(surface.twins < 0)
        starts = np.concatenate([first, second[rim]])
        ends = np.concatenate([second, first[rim]])
        backwards = np.concatenate([surface.twins, rim])
        backwards[rim] = len(first) + np.arange(len(rim))

        seen = surface.seen(surface.points) @ [1, 1j]
        order = np.lexsort([np.angle(seen[ends] - seen[starts]), starts])  # counter-clockwise round each vertex
        counts = np.bincount(starts)
        clockwise = np.empty_like(order)
        clockwise[order] = np.roll(order, 1)
        lasts = np.cumsum(counts) - 1
        clockwise[order[lasts - counts + 1]] = order[lasts]  # each vertex's ring closes on itself
        return starts, ends, clockwise[backwards]

    @cached_property
    def _corners(self) -> tuple[Floats, Floats]:
        """For the corner on the left at the end of each way: its level offset from the vertex, and its top."""
        starts, ends, onwards = self._ways
        points = self.surface.points
        along = unit(points[ends] - points[starts])
        rays = self.surface.rays(points[ends])

        square_to_wall = np.cross(along, rays)
        left = unit(square_to_wall - np.outer(square_to_wall @ self.up, self.up))
        cosines = (left * left[onwards]).sum(axis=1, keepdims=True)
        offsets = (left + left[onwards]) / (1 + cosines) * self.thickness / 2

        # The top lies in the plane of the two edges, which is the tile's face. If they run straight on, it is level.
        planes = np.cross(along, along[onwards])
        planes[np.linalg.norm(planes, axis=1) < STRAIGHT] = self.up
        depths = -(offsets * planes).sum(axis=1) / (rays * planes).sum(axis=1)
        return offsets, points[ends] + offsets + rays * depths[:, None]


def crate_body(surface: Surface, options: PrintSettings, split: bool) -> PrintBody:
    _check_nozzle(options.nozzle)
    wall = WALL * options.nozzle
    _check_cells(surface, options.nozzle, wall)
    _check_eye(surface, options.overhang)
    return Crate(surface, bed_axes(surface.slope), wall, lowest_wall=options.thickness)


def crate_slicing(options: PrintSettings) -> Slicing:
    """Draft layers, since only the tops of the walls are looked at."""
    layer_height = round(DRAFT_LAYER * options.nozzle, 2)
    return Slicing(line_width=round(WALL * options.nozzle, 3)).needing(layer_height=layer_height, thin_walls=True)


def _check_nozzle(nozzle: float) -> None:
    if nozzle < FINEST_NOZZLE:
        refusal = Message(
            "{nozzle} is too fine for a crate, whose walls are one line thick.",
            nozzle=Entry("print.nozzle", f"{nozzle:g} mm"),
        )
        raise Fault(refusal, {"print.nozzle": FINEST_NOZZLE}, setting="print.nozzle")


def _check_eye(surface: Surface, overhang: float) -> None:
    """Refuse an eye point that alone makes the walls need supports, which could not be got out of the cells."""
    if _lean(surface) <= overhang or _lean(uncorrected(surface)) > overhang - LEAST_LEEWAY:
        return
    eye = nearest_eye(surface, lambda moved: _lean(moved) <= overhang)
    refusal = "{given} makes a crate's walls lean too far to print."
    given = Entry("surface.eye", f"{surface.eye:g} mm")
    raise Fault(Message(refusal, given=given), {"surface.eye": eye})


def _lean(surface: Surface) -> float:
    """The most by which a line of sight leans from the bed's normal, in degrees."""
    cosines = -unit(surface.rays(surface.points)) @ bed_axes(surface.slope)[2]
    return float(np.degrees(np.arccos(np.clip(cosines.min(), -1, 1))))


def _check_cells(surface: Surface, nozzle: float, wall: float) -> None:
    least = NARROWEST_TILE * wall
    if surface.narrowest >= least:
        return
    refusal = Message(
        "{nozzle} makes walls {wall:.3g} mm thick, which would choke tiles that are {width:.3g} mm across.",
        nozzle=Entry("print.nozzle", f"{nozzle:g} mm"),
        wall=wall,
        width=surface.narrowest,
    )
    raise Fault(refusal, scaled_by(least / surface.narrowest, surface), setting="print.nozzle")
