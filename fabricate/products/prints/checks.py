"""From the settings to the body, refusing at once whatever cannot be printed."""

import math

from fabricate.geometry.arrays import Floats
from fabricate.products.cures.faults import Fault, scaled_by
from fabricate.project.loading import least_value
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import round_down
from fabricate.surface.model import Surface

from .inlays.checks import check_second_colour
from .solid.bed import SPARE, BedTooSmall, Size, bed_error, fits, scale_to_fit
from .solid.body import PrintBody, check_fits_tile
from .splitting.dividing import tile_bounds
from .styles.table import STYLES

# As shares of the narrowest tile's width.
WIDEST_GROOVE = 0.8
CURED_GROOVE = 0.4  # what a groove that is too wide is narrowed to
WIDEST_CLEARANCE = 0.25

MOST_PARTS = 250
TILE_SPARE = 1.1  # room for the margins, in a guess at the size whose largest tile fits
MOST_TILES_WITH_BOOLEANS = 50_000


def needs_fittings(options: PrintSettings, split: bool) -> bool:
    """Whether anything is cut from the body or added to it."""
    return split or options.keyhole or bool(options.caption) or STYLES[options.style].has_stand


def checked_body(surface: Surface, options: PrintSettings, bed: Size | None) -> tuple[PrintBody, bool]:
    """The body, and whether it must be split to fit the bed."""
    _check_options(surface, options, bed)
    style = STYLES[options.style]
    body = style.build(surface, options, False)
    split = False
    if bed and not fits(size_in_one_piece(body, options), bed):
        if style.too_large:
            raise bed_error(style.too_large, size_in_one_piece(body, options), bed, surface)
        split = True
        body = style.build(surface, options, split)
        _check_bed(body, bed)
    if needs_fittings(options, split) and len(surface.faces) > MOST_TILES_WITH_BOOLEANS:
        cause = f"Shells, keyholes, captions and splitting have a limit of {MOST_TILES_WITH_BOOLEANS:,} tiles."
        plain: dict[str, object] = {"print.keyhole": False, "print.caption": ""}
        if style.has_stand:
            plain["print.style"] = "plaque"
        if split and bed:
            plain |= scaled_by(scale_to_fit(size_in_one_piece(body, options), bed) * SPARE, surface)
        asked = {"print.style": style.has_stand, "print.keyhole": options.keyhole, "print.caption": options.caption}
        setting = next((key for key, is_asked in asked.items() if is_asked), "print.bed")
        raise Fault(cause, plain, otherwise="Fewer tiles would do too.", setting=setting)
    check_second_colour(body, options, split)
    return body, split


def size_in_one_piece(body: PrintBody, options: PrintSettings) -> Floats:
    """Its size on the bed. A body that can be split is no more than its tiles' columns, so it need not be meshed."""
    if STYLES[options.style].too_large:
        return body.size()
    return tile_bounds(body).size()


def _check_options(surface: Surface, options: PrintSettings, bed: Size | None) -> None:
    style = STYLES[options.style]
    if options.grooves:
        cure = _groove_cure(surface, options)
        check_fits_tile(surface, "print.groove_width", options.groove_width, WIDEST_GROOVE, cure)
    if options.vase and not style.can_be_vase:
        raise Fault("Only an upright can be printed in vase mode.", {"print.vase": False}, {"print.style": "upright"})
    if options.low_floor and not style.has_floor:
        raise Fault("Only a plaque or a block has a floor to lower.", {"print.low_floor": False})
    if bed:
        check_fits_tile(surface, "print.clearance", options.clearance, WIDEST_CLEARANCE)


def _groove_cure(surface: Surface, options: PrintSettings) -> dict[str, object]:
    """Narrower grooves, or none if the nozzle cannot make any that leave most of a tile."""
    width = round_down(CURED_GROOVE * surface.narrowest)
    if width < max(options.nozzle, least_value("print.groove_width")):
        return {"print.grooves": False}
    return {"print.groove_width": width}


def _check_bed(body: PrintBody, bed: Size) -> None:
    bounds = tile_bounds(body)
    largest_tile = (bounds.high - bounds.low).max(axis=0)
    if not fits(largest_tile, bed):
        raise bed_error(
            "The bed is smaller than one tile with the body under it.", largest_tile * TILE_SPARE, bed, body.surface
        )
    whole = bounds.size()
    beds_covered = whole[0] * whole[1] / bed[0] / bed[1]
    if beds_covered > MOST_PARTS:
        smaller = scaled_by(math.sqrt(MOST_PARTS / beds_covered) / TILE_SPARE, body.surface)
        raise BedTooSmall(f"The model would need over {MOST_PARTS} parts.", smaller, setting="print.bed")
