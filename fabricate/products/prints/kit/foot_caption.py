"""A caption in the underside of an upright's foot."""

import math

import shapely
from shapely import affinity

from fabricate.drawing.text.fonts import Typeface
from fabricate.geometry.booleans import prism, shaped
from fabricate.geometry.mesh import Role

from ..printout import Printout
from ..solid.bed import STANDING_AXES
from ..solid.engraving import STROKE, lettering
from ..solid.pocket_sizes import CUTTER_OVERRUN, ENGRAVING_DEPTH
from ..solid.underside import LARGEST_LETTERS, MARGIN, SHRINK_LETTERS
from ..styles.upright import Upright


def captioned(body: Upright, text: str, typeface: Typeface) -> Printout:
    """The model with the text along its foot, as large as fits."""
    shape = lettering(text, typeface, mirrored=True)
    turn = -math.degrees(math.atan(body.surface.slope))  # the foot runs along the mean plane
    box = affinity.rotate(shapely.box(*shape.bounds()), turn, origin=(0, 0))
    centre = body.foot.centroid.coords[0]
    room = body.foot.buffer(-MARGIN)
    size = LARGEST_LETTERS
    while not room.contains(affinity.affine_transform(box, (size, 0, 0, size, *centre))):
        size *= SHRINK_LETTERS

    letters = shape.scale((size, size)).rotate(turn).translate(centre)
    cutter = prism(letters, body.ground - CUTTER_OVERRUN, body.ground + ENGRAVING_DEPTH, Role.POCKET, STANDING_AXES)
    return Printout(shaped(body.mesh(), removed=[cutter]), finest_stroke=size * STROKE)
