"""The foot: a flat ring with ribs, which the light meets edge on."""

import math

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats

from .framework import Framework

TIPPING = 22.0  # degrees; the ring is wide enough for the struts to be tilted this far, without the foot's own weight
LEAST_THICKNESS = 1.2  # mm
THICKNESS_PER_HEIGHT = 0.01  # of the model, if that is more
BAND = 3.0  # the width of the ring and the ribs, in the foot's thickness
LEAST_REACH = 3.0  # of the ring from the centre of mass, in its own width
END_REACH = 0.6  # how far the ring keeps from a leg or a post, as a share of how far from the centre of mass
FILLET = 0.4  # the radius of the openings' corners, in the band's width
ARC_STEPS = 8  # to a quarter of a circle


def foot_thickness(framework: Framework) -> float:
    return max(LEAST_THICKNESS, THICKNESS_PER_HEIGHT * float(np.ptp(framework.heights)))


def foot_top(framework: Framework, outline: shapely.Polygon) -> float:
    """The y of the foot's upper side: as high as it can be, with half a strut of light under the lowest knots.

    A torch shines down on the foot, so the far side of the ring rises in the shadow. The legs are longer by that much.
    """
    surface = framework.surface
    top = _lowest(framework) - framework.thickness
    if not surface.eye:
        return top
    lower_rim = surface.seen(surface.points[framework.hanging])
    rim_xs, rim_ys = lower_rim[lower_rim[:, 0].argsort(kind="stable")].T
    xs, backwards = shapely.get_coordinates(outline.exterior.segmentize(framework.thickness)).T
    enlargement = 1 + backwards / surface.eye  # of the real thing over its picture
    highest_seen = np.interp(xs / enlargement, rim_xs, rim_ys) - framework.thickness
    return min(top, float((highest_seen * enlargement).min()))


def foot_outline(framework: Framework) -> shapely.Polygon:
    """On the table. A rib runs under each leg and post, along the line of sight."""
    band = BAND * foot_thickness(framework)
    x, y, z = _centre_of_mass(framework)
    height = y - _lowest(framework) + framework.thickness + foot_thickness(framework)
    reach = max(height * math.tan(math.radians(TIPPING)), LEAST_REACH * band)
    bases = framework.plan[framework.hanging]
    round_bases = shapely.MultiPoint(bases).convex_hull.buffer(END_REACH * reach, quad_segs=ARC_STEPS)
    round_centre = shapely.Point(x, -z).buffer(reach, quad_segs=ARC_STEPS)
    outline = shapely.union(round_bases, round_centre).convex_hull

    rays = framework.surface.rays(framework.surface.points[framework.hanging])
    right_across = rays[:, [0, 2]] * [1, -1] * outline.length
    lines = shapely.linestrings(np.stack([bases - right_across, bases + right_across], axis=1))
    widths = np.maximum(band, framework.post_widths[framework.hanging] + band / 3)
    ribs = shapely.union_all(shapely.buffer(lines, widths / 2))

    # Shrinking the openings and growing them again rounds their corners, and closes any that is only a slit.
    openings = outline.buffer(-band).difference(ribs)
    rounded = openings.buffer(-FILLET * band).buffer(FILLET * band, quad_segs=ARC_STEPS // 2)
    return shapely.Polygon(outline.difference(rounded))


def _lowest(framework: Framework) -> float:
    return float(framework.surface.points[framework.corners, 1].min())


def _centre_of_mass(framework: Framework) -> Floats:
    """Of the struts."""
    ends = framework.surface.points[framework.struts]
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    return np.asarray(np.average(ends.mean(axis=1), axis=0, weights=lengths))
