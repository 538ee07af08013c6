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
CLEAR_OF_DECK = 0.1  # a point nearer than this to the top of a bridge's deck would make a ledge
NECK = 0.6  # the width and the height of the place where a post snaps
WIDEST_FLARE = 2.0  # of a leg, each way

LEG_FLARE = 0.35  # of a leg's height, to the front and to the back, where it adds nothing to the shadow

_ANGLES = np.radians(np.arange(0, 360, 36))
_DECAGON = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) / (2 * math.cos(math.radians(18)))
_KNOT = np.array([(x, y, z * KNOT_DEPTH) for x, y in _DECAGON for z in (-0.5, 0.5)])
_FROM_BELOW = np.argsort(_KNOT[:, 1].round(6), kind="stable")
_UNDERSIDE = _FROM_BELOW[:4]
_SHOULDERS = _FROM_BELOW[4:8]  # the next ring of points, a fifth of the way up
_SQUARE = np.array([[-0.5, 0, -0.5], [0.5, 0, -0.5], [0.5, 0, 0.5], [-0.5, 0, 0.5]])
_DOWN = np.array([0.0, -1, 0])


def knot(centre: Floats, thickness: float) -> Floats:
    """For light that comes from infinitely far."""
    return np.asarray(centre + thickness * _KNOT)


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
    tilts = abs(high - low)
    return np.asarray(np.maximum(tilts - MOST_LIFT * framework.thickness, 0))


def bridge(framework: Framework, low: int, high: int, drop: float) -> list[Floats]:
    """With an eye point it is a level deck, and a web that fills up to the true edge.

    The deck lands on whatever carries the higher corner, `drop` below that corner. It is equally wide all along, or a
    slicer would change the number of its lines half way, and turn one of them round in the air.
    """
    if not framework.surface.eye:
        return [riser(framework, low, high)]
    points = framework.surface.points
    carrier = framework.carriers[high]
    downwards = _DOWN if carrier < 0 else points[carrier] - points[high]
    landing = points[high] + downwards * drop / -downwards[1]
    span = (points[low] - landing) * [1, 0, 1]

    landing_knot = _knot_at(framework, landing)
    underside = landing_knot[_UNDERSIDE]
    underside[:, 1] = underside[:, 1].max()
    shoulders = landing_knot[_SHOULDERS]
    deck_end = np.vstack([underside, shoulders, landing])  # the last is a ridge, which fuses it to the web

    knots = np.vstack([riser(framework, low, high), landing_knot])
    above_deck = knots[knots[:, 1] > shoulders[:, 1].max() + CLEAR_OF_DECK * framework.thickness]
    return [np.vstack([deck_end, deck_end + span]), np.vstack([shoulders, shoulders + span, above_deck])]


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
        return np.asarray([centre[0], y, centre[2]] + _SQUARE * width)

    under_neck = centre[1] - thickness / 2 - drop - neck
    shoulder = max(under_neck - neck, sole)
    shaft = [square(sole, framework.post_widths[corner]), square(shoulder, thickness), square(under_neck, neck)]
    pin = [square(shoulder, neck), square(centre[1], neck)]  # from inside the shaft to inside the knot
    return [np.vstack(shaft), np.vstack(pin)]


def _knot_at(framework: Framework, centre: Floats) -> Floats:
    return knot_as_seen(framework.surface, centre, framework.thickness)
