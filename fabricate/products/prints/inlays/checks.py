"""What is refused at once when inlays or two filaments are asked for, and what is said of painted files."""

from fabricate.formats.paints import UNPAINTED, Paint, filament_paints
from fabricate.products.cures.faults import Fault
from fabricate.products.protocol import SummaryLine
from fabricate.project.settings import PrintSettings, Settings
from fabricate.project.values.units import round_up
from fabricate.surface.model import Surface

from ..solid.body import PrintBody
from ..styles.table import STYLES, is_one_colour
from .shapes import NO_INLAYS, shape_inlays

MOST_TILES_WITH_INLAYS = 10_000  # several thousand inlays are days of gluing


def check_second_colour(body: PrintBody, options: PrintSettings, split: bool) -> None:
    if options.vase and (options.two_filaments or options.inlays != "none"):
        cause = "A vase is one thin, unbroken line, which takes neither inlays nor a second filament."
        raise Fault(cause, {"print.vase": False}, NO_INLAYS | {"print.two_filaments": False})
    if options.two_filaments and len(body.surface.colours) != 2:
        cause = f"Two filaments cannot show {len(body.surface.colours)} colours."
        raise Fault(cause, {"print.two_filaments": False}, otherwise="Two colours would do too.")
    if options.inlays == "none":
        return
    if len(body.surface.faces) > MOST_TILES_WITH_INLAYS:
        raise Fault(f"Inlays have a limit of {MOST_TILES_WITH_INLAYS:,} tiles.", NO_INLAYS)
    lacking = round(options.inlay_thickness + options.nozzle - body.thickness, 6)
    if not STYLES[options.style].has_floor and lacking > 0:
        cause = f"Recesses {options.inlay_thickness:g} mm deep leave too little of a wall of {options.wall:g} mm."
        raise Fault(cause, {"print.wall": round_up(options.wall + lacking)}, NO_INLAYS)
    shape_inlays(body, options, split)  # which refuses tiles that are too small


def printed_paints(surface: Surface, options: PrintSettings) -> list[Paint]:
    """One for each filament that the model is meant to be printed in, where the printer can change them."""
    if is_one_colour(options) or options.inlays != "none":
        return [UNPAINTED]
    return filament_paints(surface.colours, options.two_filaments)


def bambu_advice(surface: Surface, settings: Settings) -> list[SummaryLine]:
    """The file holds no printer's settings, so its paint can only name filaments that the project has already."""
    if "3mf" not in settings.formats or settings.print.inlays != "none":
        return []
    filaments = len(printed_paints(surface, settings.print))
    advice = "Open it as a project, and check its settings against the guide."
    if filaments > 1:
        advice = f"Set up {filaments} filaments there first."
    return [SummaryLine("", "print/model-bambu", f"for Bambu Studio. {advice}")]
