"""A bought step that brings a child's eye up to the ring. It is loose, to be moved aside for a wheelchair."""

import numpy as np
import shapely

from fabricate.geometry.arrays import Floats

from ..parts.part import Part, X, Z, pose_of, with_round_corners
from ..parts.steps import SITE, Step
from ..parts.stock import Stock

# In mm.
CHILD_EYE = 1050.0  # about that of a child of six
LOWEST_STEP = 100.0
HIGHEST_STEP = 250.0  # for one stride of a small child
HEIGHTS_AS_SOLD = 50.0  # from one to the next
WIDTH = 400.0
DEPTH = 300.0
CORNER_RADIUS = 30.0

DENSITY = 0.06  # g/cm³ of a hollow plastic step, taken as solid


def make_stool(middle: Floats, eye_height: float) -> Step:
    """It stands on the floor round `middle`."""
    wanted = float(np.clip(eye_height - CHILD_EYE, LOWEST_STEP, HIGHEST_STEP))
    height = HEIGHTS_AS_SOLD * round(wanted / HEIGHTS_AS_SOLD)
    outline = with_round_corners(shapely.box(-WIDTH / 2, -DEPTH / 2, WIDTH / 2, DEPTH / 2), CORNER_RADIUS)
    note = f"non-slip step stool, {height:g} mm high and about {WIDTH:g} × {DEPTH:g} mm, that carries an adult"
    pose = pose_of(middle, X, -Z)
    stool = Part("KT", "step", outline, pose, Stock(height), notes=[note], source="bought", density=DENSITY, apart=True)
    text = "Put the step on the visitor's side of the ring. Leave it loose, to be moved aside for a wheelchair."
    return Step(text, SITE, [stool], -Z)
