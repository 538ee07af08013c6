"""What the structure and its mount are built for, and plates that lie square to the board.

A mount is laid out in site axes: across the board, up, and out of the board's front. They are the view frame turned
about its upright, so a height is the same in both.
"""

import itertools
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats
from fabricate.products.cures.faults import Fault
from fabricate.project.settings import ExhibitSettings
from fabricate.project.values.units import round_up
from fabricate.surface.model import Surface

from ..parts.choices import Choices
from ..parts.hardware import BoltSize, bolt_for
from ..parts.loads import LEANING
from ..parts.part import Part, Y, centred_pose, hull
from ..parts.sizes import BoardPlane, Sizes
from ..parts.stock import Stock
from ..units.unit import Unit

ACROSS, UP, OUT = range(3)
UNDER_UNITS = 5.0  # mm of board that must be left below the lowest bracket or panel


class Cuboid(NamedTuple):
    """All that lies between two corners, in site axes."""

    low: Floats
    high: Floats

    @property
    def size(self) -> Floats:
        return self.high - self.low

    @property
    def middle(self) -> Floats:
        return (self.low + self.high) / 2

    @property
    def corners(self) -> Floats:
        return np.array(list(itertools.product(*zip(self.low, self.high))))

    def between(self, axis: int, one: float, other: float) -> "Cuboid":
        """The same block, but with these ends along one axis."""
        return Cuboid(moved(self.low, axis, min(one, other)), moved(self.high, axis, max(one, other)))

    def inset(self, axis: int, margin: float) -> "Cuboid":
        return self.between(axis, self.low[axis] + margin, self.high[axis] - margin)

    def end(self, axis: int, side: int) -> float:
        """Its low end for a side of -1, and its high end for 1."""
        return float(self.high[axis] if side > 0 else self.low[axis])


def moved(point: Floats, axis: int, level: float) -> Floats:
    """A copy of a point, with one coordinate replaced."""
    copy = np.array(point, float)
    copy[axis] = level
    return copy


@dataclass(eq=False)
class Site:
    surface: Surface
    units: list[Unit]
    board: BoardPlane
    sizes: Sizes
    options: ExhibitSettings
    choices: Choices

    @property
    def floor(self) -> float:
        """The height of the floor, or of the table."""
        return -self.options.eye_height

    @property
    def stock(self) -> Stock:
        """Of the board, its ribs and every cut part of a mount."""
        return self.sizes.structure

    @property
    def sheet(self) -> float:
        """The measured thickness of that stock, for what must fit it."""
        return self.stock.thickness

    @property
    def nominal(self) -> float:
        """Its nominal thickness, for hardware, the sizes of members and every choice."""
        return self.stock.nominal

    @property
    def bolt(self) -> BoltSize:
        return bolt_for(self.stock)

    @property
    def push(self) -> float:
        """In N, for which the ribs and the plinth of a floor exhibit are sized and checked."""
        return max(LEANING, self.options.least_push)

    @property
    def tails(self) -> float:
        """How far the brackets stand out behind the board."""
        return max(unit.reach_behind for unit in self.units)

    @cached_property
    def axes(self) -> Floats:
        """The site axes, as rows, in the view frame. `point @ axes` takes a point of the site there."""
        return np.array([self.board.across, Y, self.board.normal])

    @cached_property
    def shadow(self) -> Cuboid:
        """Round the tiling, as the eye casts it on the board."""
        cast = self.surface.cast(self.surface.points, self.board.normal, self.board.front) @ self.axes.T
        return Cuboid(cast.min(axis=0), cast.max(axis=0))

    @cached_property
    def under_units(self) -> float:
        """The greatest height at which the board can end. Nothing below it can hide a tile from the eye."""
        lowest = self.bounds([part for unit in self.units for part in unit.parts]).low[UP]
        return float(min(lowest, self.surface.points[:, 1].min()) - UNDER_UNITS)

    def board_bottom(self, wanted: float, least: float, sound: float = 0) -> float:
        """The height at which the board ends: as `wanted` above the floor, or lower if the tiling is in the way.

        Raises a Fault if not even the `least` is free. Its cure frees a height that is `sound`, if one is given.
        """
        free = min(self.shadow.low[UP], self.under_units) - self.floor
        lacking = self.floor + least - self.under_units
        if lacking > 0:
            lacking = max(lacking, sound - free) if sound else lacking
            cause = f"At an eye height of {self.options.eye_height:g} mm, the lowest panels leave no room for the mount"
            raise Fault(cause, {"exhibit.eye_height": round_up(self.options.eye_height + lacking)})
        return float(self.floor + max(least, min(wanted, free)))

    def on_board(self, points: Floats, level: float) -> Floats:
        """Where the eye sees points of the view frame, as (across, y) at a level of the board."""
        return self.board.flatten(self.surface.cast(points, self.board.normal, level))

    def bounds(self, parts: list[Part]) -> Cuboid:
        """The least block that holds these parts."""
        points = np.concatenate([part.face_corners for part in parts]) @ self.axes.T
        return Cuboid(points.min(axis=0), points.max(axis=0))

    def plate(self, name: str, kind: str, block: Cuboid, axis: int, side: int) -> Part:
        """A part that fills a block. Its engraved face looks along an axis, to the low side (-1) or the high (1)."""
        x = self.axes[OUT if axis == ACROSS else ACROSS]
        y = np.cross(side * self.axes[axis], x)
        thickness = round(float(block.size[axis]), 6)  # so that it is the very thickness of its stock
        pose = centred_pose(block.middle @ self.axes, x, y, thickness)
        part = Part(name, kind, shapely.Polygon(), pose, self.stock._replace(thickness=thickness))
        part.outline = self.trace(part, block)
        return part

    def trace(self, part: Part, block: Cuboid) -> shapely.Polygon:
        """The rectangle that a block covers in the axes of a part that lies square to it."""
        corners = part.own(block.corners @ self.axes)[:, :2]
        return hull(corners.round(6))
