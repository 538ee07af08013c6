"""What is refused at once when inlays or two filaments are asked for, and what is said of painted files."""

from fabricate.errors import FabricateError
from fabricate.formats.paints import filament_paints
from fabricate.products.protocol import SummaryLine
from fabricate.project.settings import PrintSettings, Settings
from fabricate.project.values.units import round_up
from fabricate.surface.model import Surface

from ..solid.body import PrintBody
from .shapes import shape_inlays

MOST_TILES_WITH_INLAYS = 10_000  # several thousand inlays are days of gluing


def check_second_colour(body: PrintBody, options: PrintSettings, split: bool) -> None:
    if options.vase and (options.two_filaments or options.inlays != "none"):
        raise FabricateError(
            "A vase is one thin, unbroken line, which takes neither inlays nor a second filament. "
            "Give print.vase = false.",
            cure={"print.vase": False},
        )
    if options.two_filaments and len(body.surface.colours) != 2:
        raise FabricateError(
            f"Two filaments cannot show {len(body.surface.colours)} colours. "
            "Give two colours, or print.two_filaments = false.",
            cure={"print.two_filaments": False},
        )
    if options.inlays == "none":
        return
    if len(body.surface.faces) > MOST_TILES_WITH_INLAYS:
        raise FabricateError(
            f'Inlays have a limit of {MOST_TILES_WITH_INLAYS:,} tiles. Give fewer tiles, or print.inlays = "none".',
            cure={"print.inlays": "none"},
        )
    lacking = round(options.inlay_thickness + options.nozzle - body.thickness, 6)
    if options.style in ("shell", "upright") and lacking > 0:
        wall = round_up(options.wall + lacking)
        raise FabricateError(
            f"Recesses {options.inlay_thickness:g} mm deep leave too little of a wall of {options.wall:g} mm. "
            f"Give print.wall = {wall:g}, or a smaller print.inlay_thickness.",
            cure={"print.wall": wall},
        )
    shape_inlays(body, options, split)  # which refuses tiles that are too small


def bambu_advice(surface: Surface, settings: Settings) -> list[SummaryLine]:
    """The file holds no printer's settings, so its paint can only name filaments that the project has already."""
    if "3mf" not in settings.formats or settings.print.vase or settings.print.inlays != "none":
        return []
    filaments = len(filament_paints(surface.colours, settings.print.two_filaments))
    return [SummaryLine("", "print/model-bambu", f"for Bambu Studio. Set up {filaments} filaments there first.")]
