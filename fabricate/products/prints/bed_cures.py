"""The size at which a print in one piece fills the bed. A foot or an eye point keeps that from being a simple ratio."""

from fabricate.errors import FabricateError
from fabricate.products.cures.faults import Changes, scaled_by
from fabricate.project.settings import Settings
from fabricate.surface.eye import resized
from fabricate.surface.model import Surface

from .checks import size_in_one_piece
from .solid.bed import SPARE, scale_to_fit
from .styles.table import STYLES, as_styled
from .usable_bed import wanted_room

NEAR_ENOUGH = 1.02  # a print that could grow by less fills the bed
MOST_STEPS = 8
LEAST_UNSPLIT = 0.6  # of its size; a print that can be split is not shrunk more than this to be one piece
# Where a foot alone outgrows the bed, the print stays far too large and each step gains little.
HOPELESS = 0.9
LEAST_GAIN = 1.2


def filling_the_bed(surface: Surface, settings: Settings) -> list[Changes]:
    """One guess, by fixed-point iteration; or none, if the style refuses a size on the way."""
    options = as_styled(settings).print
    room = wanted_room(surface, settings)
    factor = 1.0
    fitting = []
    last_scale = 0.0
    for _ in range(MOST_STEPS):
        try:
            body = STYLES[options.style].build(resized(surface, factor), options, False)
        except FabricateError:
            break
        scale = scale_to_fit(size_in_one_piece(body, options), room)
        if scale >= 1 and factor < 1:
            fitting.append(factor)
        if 1 <= scale < NEAR_ENOUGH:
            break
        if last_scale * LEAST_GAIN > scale and scale < HOPELESS:
            break
        last_scale = scale
        factor *= scale * SPARE
    if not fitting or (max(fitting) < LEAST_UNSPLIT and not STYLES[options.style].too_large):
        return []
    return [scaled_by(max(fitting), surface)]
