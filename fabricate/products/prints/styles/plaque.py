"""The solid styles. A plaque lies on the surface's mean plane, and a block square to the line of sight."""

from fabricate.geometry.arrays import Floats
from fabricate.project.settings import PrintSettings
from fabricate.surface.model import Surface

from ..solid.bed import bed_axes
from ..solid.body import PrintBody, groove_size
from ..solid.pocket_sizes import recess_depth, room_for_pockets


def plaque_body(surface: Surface, options: PrintSettings, split: bool) -> PrintBody:
    return _solid_body(surface, bed_axes(surface.slope), options, split)


def block_body(surface: Surface, options: PrintSettings, split: bool) -> PrintBody:
    return _solid_body(surface, bed_axes(0), options, split)


def _solid_body(surface: Surface, axes: Floats, options: PrintSettings, split: bool) -> PrintBody:
    heights = surface.points @ axes[2]
    thickness = options.thickness + room_for_pockets(heights, options, split) + recess_depth(options)
    return PrintBody(surface, axes, thickness, *groove_size(options), has_sight=options.sight)
