"""From the settings to an upright, refusing whatever cannot be printed or would not stand."""

from fabricate.errors import FabricateError
from fabricate.geometry.arrays import Floats
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import round_down
from fabricate.surface.model import Surface

from ..solid.bed import Size, bed_error, fits, size_along, upright_axes
from ..solid.pocket_sizes import recess_depth
from .upright import Upright

MOST_TILES = 20_000
LEAST_TIPPING = 10.0  # degrees
DEEPEST_VASE_GROOVE = 0.7  # of its width; on a steeper flank, a layer's one line would miss the line below

_NO_VASE = {"print.vase": False}


def checked_upright(surface: Surface, options: PrintSettings, bed: Size | None) -> Upright:
    """The upright, which is printed in one piece."""
    _check_options(surface, options)
    body = Upright(
        surface,
        upright_axes(surface.slope),
        options.wall + recess_depth(options),
        groove_width=options.groove_width if options.grooves else 0.0,
        groove_depth=options.groove_depth if options.grooves else 0.0,
        has_sight=options.sight,
        vase=options.vase,
    )
    if options.vase and body.tipping_angle() < LEAST_TIPPING:
        raise FabricateError(
            "A vase so tall and narrow would tip over. Give a wider patch, or print.vase = false, which adds a foot.",
            cure=_NO_VASE,
        )
    if bed and not fits(upright_size(body), bed):
        raise bed_error("An upright is printed in one piece, and this is too large.", upright_size(body), bed)
    return body


def upright_size(body: Upright) -> Floats:
    """Its size on the bed."""
    return size_along(body.mesh(), body.axes)


def _check_options(surface: Surface, options: PrintSettings) -> None:
    if len(surface.faces) > MOST_TILES:
        raise FabricateError(
            f'An upright has a limit of {MOST_TILES:,} tiles. Give fewer, or the style "plaque".',
            cure={"print.style": "plaque"},
        )
    if options.keyhole:
        raise FabricateError(
            'An upright has a foot and no keyhole. Leave print.keyhole out, or use the style "plaque".',
            cure={"print.keyhole": False},
        )
    if options.vase and options.caption:
        raise FabricateError(
            "A vase is too thin to engrave. Leave print.caption out, or give print.vase = false.", cure=_NO_VASE
        )
    deepest = round_down(DEEPEST_VASE_GROOVE * options.groove_width)
    if options.vase and options.grooves and options.groove_depth > deepest:
        raise FabricateError(
            f"print.groove_depth = {options.groove_depth:g} mm is too steep for vase mode. "
            f"Give at most {deepest:g} mm, or wider grooves.",
            cure={"print.groove_depth": deepest},
        )
