"""From the settings to the body, refusing at once whatever cannot be printed."""

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Floats
from fabricate.project.loading import least_value
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import round_down, round_up
from fabricate.surface.model import Surface

from .inlays.checks import check_second_colour
from .solid.bed import Size, bed_axes, bed_error, fits
from .solid.body import PrintBody
from .solid.pocket_sizes import recess_depth, room_for_pockets
from .splitting.dividing import tile_bounds
from .styles.upright_checks import checked_upright, upright_size

# As shares of the narrowest tile's width.
WIDEST_GROOVE = 0.8
CURED_GROOVE = 0.4  # what a groove that is too wide is narrowed to
THICKEST_SHELL = 0.45  # at a half, a face's back has no flat middle
WIDEST_CLEARANCE = 0.25

MOST_PARTS = 250
MOST_TILES_WITH_BOOLEANS = 50_000

# The beds that refusals suggest, along x, y and z.
BED_PER_TILE = (1.5, 1.5, 1.05)  # room for the largest tile, and some to spare
BED_PER_MODEL = (0.08, 0.08, 0)  # about 13 parts each way, which is well under MOST_PARTS


def needs_fittings(options: PrintSettings, split: bool) -> bool:
    """Whether anything is cut from the body or added to it."""
    return split or options.keyhole or bool(options.caption) or options.style == "shell"


def checked_body(surface: Surface, options: PrintSettings, bed: Size | None) -> tuple[PrintBody, bool]:
    """The body, and whether it must be split to fit the bed."""
    _check_options(surface, options, bed)
    if options.style == "upright":
        upright = checked_upright(surface, options, bed)
        check_second_colour(upright, options, split=False)
        return upright, False
    body = _body(surface, options, split=False)
    split = False
    if bed and not fits(tile_bounds(body).size(), bed):
        split = True
        body = _body(surface, options, split)
        _check_bed(body, bed)
    if needs_fittings(options, split) and len(surface.faces) > MOST_TILES_WITH_BOOLEANS:
        raise FabricateError(
            f"Shells, keyholes, captions and splitting have a limit of {MOST_TILES_WITH_BOOLEANS:,} tiles. "
            "Give fewer tiles, or a plain plaque or block.",
            setting="tiling.tiles",
        )
    check_second_colour(body, options, split)
    return body, split


def whole_size(surface: Surface, options: PrintSettings) -> Floats:
    """The size of the body on the bed, if it is printed in one piece."""
    if options.style == "upright":
        return upright_size(checked_upright(surface, options, None))
    return tile_bounds(_body(surface, options, split=False)).size()


def _body(surface: Surface, options: PrintSettings, split: bool) -> PrintBody:
    hollow = options.style == "shell"
    slope = 0 if options.style == "block" else surface.slope
    heights = surface.points @ bed_axes(slope)[2]
    thickness = options.wall if hollow else options.thickness + room_for_pockets(heights, options, split)
    if not hollow:
        thickness += recess_depth(options)
    return PrintBody(
        surface,
        bed_axes(slope),
        thickness,
        hollow,
        groove_width=options.groove_width if options.grooves else 0.0,
        groove_depth=options.groove_depth if options.grooves else 0.0,
        has_sight=options.sight and not hollow,
    )


def _check_options(surface: Surface, options: PrintSettings, bed: Size | None) -> None:
    if options.grooves:
        _check_fits_tile(surface, "groove_width", options.groove_width, WIDEST_GROOVE, _groove_cure(surface, options))
    if options.vase and options.style != "upright":
        raise FabricateError(
            'Only an upright can be printed in vase mode. Give print.style = "upright", or print.vase = false.',
            cure={"print.vase": False},
        )
    if options.low_floor and options.style not in ("plaque", "block"):
        raise FabricateError(
            "Only a plaque or a block has a floor to lower. Give print.low_floor = false.",
            cure={"print.low_floor": False},
        )
    if options.style == "shell":
        _check_fits_tile(surface, "wall", options.wall, THICKEST_SHELL)
    if bed:
        _check_fits_tile(surface, "clearance", options.clearance, WIDEST_CLEARANCE)
    if options.style == "shell" and options.keyhole:
        raise FabricateError(
            'A shell has a stand and no keyhole. Leave print.keyhole out, or use the style "plaque".',
            cure={"print.keyhole": False},
        )


def _groove_cure(surface: Surface, options: PrintSettings) -> dict[str, object]:
    """Narrower grooves, or none if the nozzle cannot make any that leave most of a tile."""
    width = round_down(CURED_GROOVE * surface.narrowest)
    if width < max(options.nozzle, least_value("print.groove_width")):
        return {"print.grooves": False}
    return {"print.groove_width": width}


def _check_fits_tile(
    surface: Surface, key: str, value: float, share: float, cure: dict[str, object] | None = None
) -> None:
    """Refuse a setting that is more than this share of the narrowest tile."""
    most = share * surface.narrowest
    if value <= most:
        return
    setting = f"print.{key}"
    cause = f"{setting} = {value:g} mm is too much for tiles that are {surface.narrowest:.3g} mm across."
    edge = round_up(surface.edge * value / most)
    if round_down(most) < least_value(setting):
        raise FabricateError(
            f"{cause} Give an edge of {edge:g} mm.", cure=cure or {"surface.edge": edge}, setting=setting
        )
    raise FabricateError(
        f"{cause} Give at most {round_down(most):g} mm, or an edge of {edge:g} mm.",
        cure=cure or {setting: round_down(most)},
        setting=setting,
    )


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
