"""The joints of the post and the step: an edge bolted to a face, and splices in what is longer than the sheet."""

from dataclasses import replace

import numpy as np

from fabricate.geometry.arrays import Floats, unit

from .hardware import bolt_for, t_joint
from .part import Part, hull
from .steps import Fastener

BOLTS_AT = (0.17, 0.83)  # along a joint
TENON_SHARE = 0.25  # of a joint's length
LONGEST_TENON = 60.0  # mm


def join(through: Part, into: Part, start: Floats, end: Floats, direction: Floats, clearance: float) -> list[Fastener]:
    """Cut a tenon with a T-bolt on either side, where an edge of `into` meets a face of `through`.

    The joint runs from `start` to `end` along the middle of that edge. The bolts go in along `direction`.
    """
    length = float(np.linalg.norm(end - start))
    along = unit(end - start)
    middle = (start + end) / 2
    half_tenon = min(TENON_SHARE * length, LONGEST_TENON) / 2

    # The tenon's root lies inside its part, so that the two unite.
    root_and_tip = (direction, -direction * through.thickness)
    tenon = [middle + side * half_tenon * along + depth for side in (-1, 1) for depth in root_and_tip]
    into.outline = into.outline.union(hull(into.own(np.array(tenon))[:, :2]))

    half_long = along * (half_tenon + clearance / 2)
    half_wide = np.cross(along, direction) * (into.thickness + clearance) / 2
    mortise = [middle + one * half_long + other * half_wide for one in (-1, 1) for other in (-1, 1)]
    through.cut(hull(through.own(np.array(mortise))[:, :2]))

    bolt = bolt_for(into.thickness)
    joints = [t_joint(through, into, start + (end - start) * share, direction, bolt) for share in BOLTS_AT]
    return [joint.cut() for joint in joints]


def countersunk(fastener: Fastener) -> Fastener:
    """The same bolt with a head that lies flush, and so has no washer."""
    bolt, _, nut = fastener.hardware
    return replace(fastener, hardware=(bolt.replace("button-head", "countersunk"), nut))
