"""The sizes of the pockets in the underside, in mm. A solid body is made thicker by the deepest."""

import numpy as np

from fabricate.geometry.arrays import Floats
from fabricate.project.settings import PrintSettings

ENGRAVING_DEPTH = 0.6
KEYHOLE_DEPTH = 5.5
KEY_THICKNESS = 2.4
CUTTER_OVERRUN = 1.0  # a cutter starts this far outside the face, so that it leaves no skin over the pocket
THIN_SHARE = 0.05  # of the corners; over a low floor, no more than these are too low to have a pocket under them


def socket_depth(clearance: float) -> float:
    return KEY_THICKNESS + 2 * clearance  # a bridged ceiling sags


def key_clearance(options: PrintSettings) -> float:
    return options.clearance if options.key_clearance is None else options.key_clearance


def recess_depth(options: PrintSettings) -> float:
    """Recesses for inlays are in the front, so they add to the depth of any pocket."""
    return 0.0 if options.inlays == "none" else options.inlay_thickness


def deepest_pocket(options: PrintSettings, split: bool) -> float:
    depths = [0.0]
    if options.caption:
        depths.append(ENGRAVING_DEPTH)
    if options.keyhole:
        depths.append(KEYHOLE_DEPTH)
    if split:
        depths.append(socket_depth(options.clearance))
    return max(depths)


def room_for_pockets(heights: Floats, options: PrintSettings, split: bool) -> float:
    """How much thicker a solid body is made for its pockets. Take the heights of its corners above any level.

    Only a few corners lie near the lowest. A low floor leaves no room for pockets under those, and so saves a layer
    across the whole model.
    """
    depth = deepest_pocket(options, split)
    if not options.low_floor:
        return depth
    room_under_the_rest = float(np.quantile(heights, THIN_SHARE) - heights.min())
    return max(depth - room_under_the_rest, 0.0)
