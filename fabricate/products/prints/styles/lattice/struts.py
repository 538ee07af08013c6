"""The solids above the foot. Each is convex, and is given as the points of which it is the hull.

A strut is the hull of two knots. A knot is seen as a regular decagon that is flat underneath, so it has two sides
along each of the five directions, and struts throw equally wide shadows whichever way they run.
"""

import math

import numpy as np

from fabricate.geometry.arrays import Floats
from fabricate.surface.model import Surface

from .framework import Framework

# In a strut's thickness.
KNOT_DEPTH = 0.8  # along the line of sight; a strut is then about as thick from the side as from the front
MOST_LIFT = 0.4  # by which a bridge's lower end is thinned to level its underside
NECK = 0.6  # the width and the height of the place where a post snaps
WIDEST_FLARE = 2.0  # of a leg, each way

LEG_FLARE = 0.35  # of a leg's height, to the front and to the back, where it adds nothing to the shadow

_ANGLES = np.radians(np.arange(-108, 252, 36))  # the first two are the ends of the flat underside
_DECAGON = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) / (2 * math.cos(math.radians(18)))
_KNOT = np.array([(x, y, z * KNOT_DEPTH) for x, y in _DECAGON for z in (-0.5, 0.5)])
_UNDERSIDE = slice(0, 4)  # of a knot's points
_SQUARE = np.array([[-0.5, 0, -0.5], [0.5, 0, -0.5], [0.5, 0, 0.5], [-0.5, 0, 0.5]])
_DOWN = np.array([0.0, -1, 0])


def knot(centre: Floats, thickness: float) -> Floats:
    """For light that comes from infinitely far."""
    return centre + thickness * _KNOT


def knot_as_seen(surface: Surface, centre: Floats, thickness: float) -> Floats:
    """A knot that shows its decagon at full size to the surface's eye, if it has one."""
    in_picture = knot(np.append(surface.seen(centre), 0), thickness)
    depths = centre[2] + in_picture[:, 2:]
    return surface.sunk(in_picture * [1, 1, 0], -depths)


def riser(framework: Framework, low: int, high: int) -> Floats:
    return np.vstack([_knot_at(framework, framework.surface.points[corner]) for corner in (low, high)])


def bridge_drops(framework: Framework) -> Floats:
    """For each bridge, how far its underside lies below that of the knot at its higher end.

    An eye point tilts a bridge, and a printer can span only a level one. So its top keeps the tilt, and its underside
    is levelled: first by thinning the lower end, and then by thickening the higher.
    """
    low, high = framework.surface.points[framework.bridges.T, 1]
    return np.maximum(abs(high - low) - MOST_LIFT * framework.thickness, 0)


def bridge(framework: Framework, low: int, high: int, drop: float) -> Floats:
    """Its level underside ends on whatever carries the higher corner, `drop` below that corner."""
    points = framework.surface.points
    ends = riser(framework, low, high)
    if not framework.surface.eye:
        return ends
    carrier = framework.carriers[high]
    downwards = _DOWN if carrier < 0 else points[carrier] - points[high]
    landing = _knot_at(framework, points[high] + downwards * drop / -downwards[1])
    level = landing[_UNDERSIDE, 1].max()
    landing[_UNDERSIDE, 1] = level
    ends[_UNDERSIDE, 1] = level
    hull = np.vstack([ends, landing])
    hull[:, 1] = np.maximum(hull[:, 1], level)
    return hull


def leg(top: Floats, sole: float, thickness: float) -> Floats:
    """From the knot `top` down to y = sole."""
    centre = top.mean(axis=0)
    flare = min(LEG_FLARE * (centre[1] - sole), WIDEST_FLARE * thickness)
    base = np.array([centre[0], sole, centre[2]]) + _SQUARE * [thickness, 0, thickness + 2 * flare]
    return np.vstack([top, base])


def post(framework: Framework, corner: int, sole: float, drop: float) -> list[Floats]:
    """A tapering post from y = sole, and the neck by which it holds the corner, or a bridge `drop` below that."""
    thickness = framework.thickness
    centre = framework.surface.points[corner]
    neck = NECK * thickness

    def square(y: float, width: float) -> Floats:
        return np.array([centre[0], y, centre[2]]) + _SQUARE * width

    under_neck = centre[1] - thickness / 2 - drop - neck
    shoulder = max(under_neck - neck, sole)
    shaft = [square(sole, framework.post_widths[corner]), square(shoulder, thickness), square(under_neck, neck)]
    pin = [square(shoulder, neck), square(centre[1], neck)]  # from inside the shaft to inside the knot
    return [np.vstack(shaft), np.vstack(pin)]


def _knot_at(framework: Framework, centre: Floats) -> Floats:
    return knot_as_seen(framework.surface, centre, framework.thickness)
