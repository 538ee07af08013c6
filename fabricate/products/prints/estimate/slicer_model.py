"""The filament and time that a print takes, from what its layers hold.

The printer is a Prusa MK3S with PrusaSlicer's "0.20mm SPEED" profile, PLA, two perimeters and 15% infill, and with an
MMU2S to change filaments. Its "0.30mm DRAFT" profile lays single walls at the same speed.

Each number is the profile's own, unless it is marked as fitted to the slicer's figures.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from trimesh import Trimesh

from fabricate.formats.paints import Paint
from fabricate.formats.slicing import ORDINARY, Slicing
from fabricate.geometry.arrays import Floats

from .layers import Layers, layers_of, paints_per_layer, total_above

PLA_DENSITY = 1.24  # g/cm³
MM3_PER_CM3 = 1000
SECONDS_PER_HOUR = 3600

ROUNDED_SIDES = 1 - np.pi / 4  # of its height: how much narrower a square line is than a rounded one that holds as much
LEAN_SKIN_SHARE = 0.65  # of the skins' area that is laid where the infill has no anchors; fitted
SUPPORT_FILL = 0.15  # thin lines, 2 mm apart
SUPPORT_SPREAD = 13.0  # mm by which a block of supports is wider than what it holds; fitted

# Speeds are in mm/s.
OUTER_SPEED = 35.0
FINE_OUTER_SPEED = 20.0  # in the profiles for a 0.25 mm nozzle
PERIMETER_SPEED = 44.0  # over the outer perimeter and the inner one, at 60
FILL_SPEED = 184.0  # at which the nozzle melts its most, 15 mm³/s
SUPPORT_SPEED = 25.0  # with its turns and travel; fitted
FIRST_LAYER_SPEED = 20.0
SLOWEST_SPEED = 15.0
SHORTEST_LAYER = 15.0  # s; a quicker layer is slowed, so that it cools
TURNING = 0.035  # s lost in starting and stopping a stroke of 1 mm; fitted
VASE_TURNING = 0.02  # a vase's line seldom turns sharply enough to stop; fitted

THICKEST_SINGLE = 1.4  # lines; a slicer lays two in a thicker wall; found by slicing
WIDEST_FINE_LINE = 0.35  # mm; between the lines of a 0.25 mm nozzle and those of a 0.4 mm one
CORNERS_PER_WALL = 4  # a layer cuts two triangles on each side of it
HOP_SECONDS = 0.14  # for each single wall: its share of retracting, lifting and moving on to the next; fitted

MMU_FILAMENTS = 5  # all that it holds; for more, the cost of a change is only an assumption
PURGE = 160.0  # mm³ into the wipe tower at each change of filament; fitted
CHANGE_SECONDS = 87.0  # to unload, load and purge; fitted
PAINTED_WALLS = 2  # times as many perimeters: each patch of colour is walled on its inner sides too; fitted


@dataclass(frozen=True)
class Cost:
    grams: float = 0.0
    hours: float = 0.0
    changes: int = 0  # of filament

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(self.grams + other.grams, self.hours + other.hours, self.changes + other.changes)


class Lines(NamedTuple):
    """The lines of one kind, such as infill, with a figure for each layer."""

    length: Floats
    speed: float
    strokes: Floats | float = 0.0  # straight runs
    turning: float = TURNING
    hopping: float = 0.0  # s between one stroke and the next

    def seconds(self) -> Floats:
        """At a steady acceleration, the time of a stroke goes as the square root of its length."""
        laying = self.length / self.speed + self.turning * np.sqrt(self.length * self.strokes)
        return laying + self.hopping * self.strokes


def filament_grams(mesh: Trimesh, density: float = PLA_DENSITY) -> float:
    """For one closed mesh that lies as on the bed, without supports. The density is in g/cm³."""
    return cost_of(mesh, density).grams


def cost_of(
    mesh: Trimesh,
    density: float,
    *,
    copies: int = 1,
    paints: Sequence[Paint] = (),
    slicing: Slicing = ORDINARY,
) -> Cost:
    """For a closed mesh that lies as on the bed. Copies are printed side by side. Without paints it is one colour."""
    layers = layers_of(mesh, slicing.layer_height)
    # A layer starts with the filament on which the last one ended.
    changes = int((paints_per_layer(mesh, paints, slicing.layer_height) - 1).clip(min=0).sum()) if paints else 0

    perimeters = slicing.perimeters * (PAINTED_WALLS if changes else 1)
    if slicing.vase:
        kinds = _vase_lines(layers, slicing)
    elif _has_single_walls(layers, slicing):
        kinds = [_single_wall_lines(layers, slicing)]
    else:
        kinds = _body_lines(layers, perimeters, slicing)
    if slicing.supports:
        kinds.append(_support_lines(layers, slicing))
    length = copies * np.sum([lines.length for lines in kinds], axis=0)
    seconds = copies * np.sum([lines.seconds() for lines in kinds], axis=0)
    seconds[0] = length[0] / FIRST_LAYER_SPEED
    to_cool = np.minimum(SHORTEST_LAYER, length / SLOWEST_SPEED)

    volume = length.sum() * line_spacing(slicing) * slicing.layer_height + changes * PURGE
    time = np.maximum(seconds, to_cool).sum() + changes * CHANGE_SECONDS
    return Cost(float(volume / MM3_PER_CM3 * density), float(time / SECONDS_PER_HOUR), changes)


def line_spacing(slicing: Slicing) -> float:
    """How far apart lines lie in a solid layer, in mm."""
    return slicing.line_width - ROUNDED_SIDES * slicing.layer_height


def _body_lines(layers: Layers, perimeter_count: int, slicing: Slicing) -> list[Lines]:
    """Perimeters take their room in a layer first, then the solid skins, and infill has what is left."""
    spacing = line_spacing(slicing)
    room = layers.area / spacing
    perimeters = np.minimum(layers.outline * perimeter_count, room)

    roofs_above = np.append(total_above(layers.roof), np.zeros(slicing.roof_layers))
    under_roofs = roofs_above[: len(room)] - roofs_above[slicing.roof_layers :]
    over_floors = np.convolve(layers.floor, np.append(np.ones(slicing.floor_layers), 0))[: len(room)]
    skin_share = 1.0 if slicing.infill_anchors else LEAN_SKIN_SHARE
    skins = ((under_roofs + over_floors) * skin_share / spacing).clip(0, room - perimeters)
    infill = (room - perimeters - skins) * slicing.infill

    solid_strokes = layers.outline / spacing  # a fill turns wherever it meets the outline
    return [
        Lines(perimeters, PERIMETER_SPEED, layers.corners * perimeter_count),
        Lines(skins, FILL_SPEED, solid_strokes),
        Lines(infill, FILL_SPEED, solid_strokes * slicing.infill),
    ]


def _vase_lines(layers: Layers, slicing: Slicing) -> list[Lines]:
    """One line round each layer, on a solid floor."""
    spacing = line_spacing(slicing)
    floor = layers.area / spacing
    floor[slicing.floor_layers :] = 0
    return [
        Lines(layers.outline, OUTER_SPEED, layers.corners, VASE_TURNING),
        Lines(floor, FILL_SPEED, layers.outline / spacing),
    ]


def _has_single_walls(layers: Layers, slicing: Slicing) -> bool:
    """A thin wall's outline runs along both its sides, so its area is half the outline times its thickness."""
    most_area = layers.outline.sum() / 2 * THICKEST_SINGLE * slicing.line_width
    return slicing.thin_walls and bool(layers.area.sum() < most_area)


def _single_wall_lines(layers: Layers, slicing: Slicing) -> Lines:
    """One line along each wall, which runs on into the junctions. Walls that branch cannot be laid without a break."""
    walls = layers.corners / CORNERS_PER_WALL
    length = layers.outline / 2 + walls * line_spacing(slicing)
    speed = FINE_OUTER_SPEED if slicing.line_width < WIDEST_FINE_LINE else OUTER_SPEED
    return Lines(length, speed, walls, hopping=HOP_SECONDS)


def _support_lines(layers: Layers, slicing: Slicing) -> Lines:
    """A sparse block from the bed up to every overhang, taken as square."""
    spacing = line_spacing(slicing)
    held = total_above(layers.overhang)
    side = np.sqrt(held.clip(min=0)) + SUPPORT_SPREAD
    area = np.where(held > spacing**2, side**2, 0)
    return Lines(area * SUPPORT_FILL / spacing, SUPPORT_SPEED)
