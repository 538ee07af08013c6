"""The bare surface as a thin wall, which is shown on a stand."""

from fabricate.products.cures.faults import Fault
from fabricate.project.settings import PrintSettings
from fabricate.surface.model import Surface

from ..solid.bed import bed_axes
from ..solid.body import PrintBody, check_fits_tile, groove_size

THICKEST = 0.45  # of the narrowest tile's width; at a half, a face's back has no flat middle


def shell_body(surface: Surface, options: PrintSettings, split: bool) -> PrintBody:
    check_fits_tile(surface, "print.wall", options.wall, THICKEST)
    if options.keyhole:
        raise Fault("A shell has a stand and no keyhole.", {"print.keyhole": False}, {"print.style": "plaque"})
    return PrintBody(surface, bed_axes(surface.slope), options.wall, *groove_size(options), hollow=True)
