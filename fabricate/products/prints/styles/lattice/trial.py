"""The test piece: one bridge on two struts, which shows in a few minutes whether a printer can make the lattice."""

import numpy as np
import shapely
from trimesh import Trimesh

from fabricate.geometry.arrays import Floats
from fabricate.geometry.booleans import fused, prism
from fabricate.geometry.mesh import Role

from ...solid.bed import STANDING_AXES
from .foot import BAND, LEAST_THICKNESS
from .struts import knot, leg

RISE = 15.0  # mm, of its struts, whatever the model's size; a small print's time goes by its layers
UNDER_LEG = 1.3  # half the foot's width, in a strut's thickness; enough to take a leg's flare


def trial_piece(riser: Floats, bridge: Floats, thickness: float) -> Trimesh:
    """In the view frame, on a table at y = 0. `riser` and `bridge` run from one end of such a strut to the other."""
    first_base = np.array([0, LEAST_THICKNESS + thickness, 0])
    bases = np.array([first_base, first_base + bridge * [1, 0, 1]])
    tops = bases + riser * RISE / riser[1]

    hulls = [np.vstack([knot(top, thickness) for top in tops])]
    for base, top in zip(bases, tops):
        hulls.append(np.vstack([knot(base, thickness), knot(top, thickness)]))
        hulls.append(leg(knot(base, thickness), LEAST_THICKNESS / 2, thickness))

    # The foot runs under the three struts, so that the piece stands when it is off the bed.
    path = np.array([bases[0], *tops, bases[1]]) @ STANDING_AXES[:2].T
    outline = shapely.LineString(path).buffer(max(BAND * LEAST_THICKNESS / 2, UNDER_LEG * thickness), quad_segs=4)
    return fused(prism(outline, 0, LEAST_THICKNESS, Role.WALL, STANDING_AXES), hulls, Role.WALL)
