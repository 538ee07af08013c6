"""From the settings to the body, refusing at once whatever cannot be printed."""

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Floats
from fabricate.messages import Advice, Message
from fabricate.project.loading import least_value
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import round_down
from fabricate.surface.model import Surface

from .inlays.checks import check_second_colour
from .solid.bed import Size, bed_error, fits
from .solid.body import PrintBody, check_fits_tile
from .splitting.dividing import tile_bounds
from .styles.table import STYLES

# As shares of the narrowest tile's width.
WIDEST_GROOVE = 0.8
CURED_GROOVE = 0.4  # what a groove that is too wide is narrowed to
WIDEST_CLEARANCE = 0.25

MOST_PARTS = 250
MOST_TILES_WITH_BOOLEANS = 50_000

# The beds that refusals suggest, along x, y and z.
BED_PER_TILE = (1.5, 1.5, 1.05)  # room for the largest tile, and some to spare
BED_PER_MODEL = (0.08, 0.08, 0)  # about 13 parts each way, which is well under MOST_PARTS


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
            raise bed_error(style.too_large, size_in_one_piece(body, options), bed)
        split = True
        body = style.build(surface, options, split)
        _check_bed(body, bed)
    if needs_fittings(options, split) and len(surface.faces) > MOST_TILES_WITH_BOOLEANS:
        raise FabricateError(
            f"Shells, keyholes, captions and splitting have a limit of {MOST_TILES_WITH_BOOLEANS:,} tiles. "
            "Give fewer tiles, or a plain plaque or block.",
            setting="tiling.tiles",
        )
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
        refusal = Message(
            "Only an upright can be printed in vase mode. {upright}, or {no_vase}.",
            upright=Advice("print.style", "upright", "Give"),
            no_vase=Advice("print.vase", False),
        )
        raise FabricateError(refusal, cure={"print.vase": False})
    if options.low_floor and not style.has_floor:
        refusal = Message(
            "Only a plaque or a block has a floor to lower. {cure}.", cure=Advice("print.low_floor", False, "Give")
        )
        raise FabricateError(refusal, cure={"print.low_floor": False})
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
        raise bed_error("The bed is smaller than one tile with the body under it.", largest_tile * BED_PER_TILE, bed)
    whole = bounds.size()
    beds_covered = whole[0] * whole[1] / bed[0] / bed[1]
    if beds_covered > MOST_PARTS:
        needed = largest_tile + whole * BED_PER_MODEL
        raise bed_error(f"The model would need over {MOST_PARTS} parts.", needed, bed)
