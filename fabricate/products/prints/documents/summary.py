"""What the maker is told about a print at once: its summary and its warnings."""

import math

from fabricate.formats.contents import Booklet
from fabricate.formats.slicing import LEAN, ORDINARY
from fabricate.formats.table import is_wanted
from fabricate.messages import Change, Message
from fabricate.products.cures.faults import Changes, Fault, scaled_by
from fabricate.products.protocol import SummaryLine
from fabricate.project.settings import PrintSettings, Settings
from fabricate.project.values.units import plural, round_up
from fabricate.surface.model import Surface

from ..estimate.measure import Measurements
from ..estimate.slicer_model import CHANGE_SECONDS, MMU_FILAMENTS
from ..report import Estimate, PaintedCost, PrintReport
from ..solid.body import PrintBody
from ..styles.table import STYLES

LEAN_SETTINGS = (
    f"{LEAN.infill:.0%} rectilinear infill, no infill anchors, {LEAN.roof_layers} top layers "
    f"and {LEAN.floor_layers} bottom layers"
)
_HIDDEN_TILING = "one colour hides the tiling. To show it in one colour, build the template shadow or crate."
_THIN_TILES = "Narrow tiles are {size:.2f} mm across, finer than the {nozzle:g} mm nozzle."
_THIN_GROOVES = "Grooves are {size:.2f} mm across, finer than the {nozzle:g} mm nozzle."
_THIN_STROKES = "Engraved strokes are {size:.2f} mm across, finer than the {nozzle:g} mm nozzle."
LARGER_LETTERS = 1.12  # letters are fitted in steps of a tenth, so a guess at a size goes one step farther
FARTHER_EYE = 2.0  # times the distance; from farther off, the lines of sight fan out less


def summary(report: PrintReport, settings: Settings) -> list[SummaryLine]:
    options = settings.print
    size = " x ".join(f"{side:.0f}" for side in report["size_mm"])
    supports = "needs supports" if report["needs_supports"] else "no supports"
    if report["vase"]:
        supports = "in your slicer's vase mode"
    layers = "" if report["layer_mm"] == ORDINARY.layer_height else f" in {report['layer_mm']:g} mm layers"
    text = f"{size} mm, about {cost_text(report)}{layers}, {supports}."
    lines = [SummaryLine("Print", "print/", text)]
    if hides_tiling(options):
        lines.append(SummaryLine("", "print/", _HIDDEN_TILING))
    if "lean" in report:
        lines.append(SummaryLine("", "print/", f"only about {cost_text(report['lean'])} with {LEAN_SETTINGS}."))
    if "parts" in report:
        keys = plural(report["keys"], "key")
        text = f"first of {len(report['parts'])} parts. Also print {keys}."
        lines.append(SummaryLine("", "print/part-", text))
    if report.get("keyholes", 0) > 1:
        lines.append(_hanging_line(report, settings))
    if "painted" in report and "inlays" not in report:
        stem = "print/part-01.3mf" if "parts" in report else "print/model.3mf"
        lines.append(SummaryLine("", stem, _painted_text(report["painted"])))
    if "inlays" in report:
        inlays = plural(len(report["inlays"]["pieces"]), "inlay")
        plates = plural(len(report["inlays"]["plates"]), "plate")
        lines.append(SummaryLine("", "print/inlays-", f"{inlays} on {plates}, to print in a second colour."))
    return lines


def _hanging_line(report: PrintReport, settings: Settings) -> SummaryLine:
    screws = f"{report['keyholes']} screws, each to bear up to {report['keyhole_load_g'] / 1000:g} kg"
    text = f"Hang it on {screws}. For a template that shows where to drill, add pdf to the formats."
    if is_wanted(Booklet, settings.formats):
        text = f"hang it on {screws}."
    return SummaryLine("", "print/drilling-template", text)


def _painted_text(painted: PaintedCost) -> str:
    changes = plural(painted["filament_changes"], "filament change")
    if painted["filaments"] <= MMU_FILAMENTS:
        return f"painted, about {cost_text(painted)} in all, with {changes}."
    return (
        f"painted, for a printer that holds {painted['filaments']} filaments, with {changes}. "
        f"If each takes {CHANGE_SECONDS:g} s, about {cost_text(painted)} in all."
    )


def hides_tiling(options: PrintSettings) -> bool:
    """Whether nothing but their slopes tells its tiles apart, in a print for which no second colour was asked."""
    is_marked = options.grooves or options.inlays != "none" or options.two_filaments
    return not is_marked and not STYLES[options.style].is_open


def cost_text(estimate: Estimate) -> str:
    grams, hours = estimate["filament_g"], estimate["hours"]
    time = f"{hours:.1f}" if hours < 10 else f"{hours:,.0f}"
    return f"{max(grams, 1):,.0f} g and {time} h"


def nozzle_warnings(body: PrintBody, options: PrintSettings, finest_stroke: float) -> list[Fault]:
    """A warning for each detail that is finer than the nozzle."""
    surface = body.surface
    style = STYLES[options.style]
    nozzle = options.nozzle
    warnings = []

    def check(cause: str, size: float, *guesses: Changes) -> None:
        if size < nozzle:
            warnings.append(Fault(Message(cause, size=size, nozzle=nozzle), *guesses))

    no_grooves = {"print.grooves": False}
    larger_tiles = scaled_by((nozzle + body.groove_width) / surface.narrowest, surface)
    check(_THIN_TILES, surface.narrowest - body.groove_width, larger_tiles, no_grooves)
    if options.grooves:
        check(_THIN_GROOVES, options.groove_width, {"print.groove_width": round_up(nozzle)}, no_grooves)
    if not options.vase:  # a vase's wall is one line from the nozzle
        key = "print.thickness" if style.has_floor else "print.wall"
        check(style.too_thin, body.thickness, {key: round_up(nozzle)})
    larger_letters = scaled_by(LARGER_LETTERS * nozzle / finest_stroke, surface)
    check(_THIN_STROKES, finest_stroke, larger_letters, {"print.caption": ""})
    return warnings


def support_warnings(measured: Measurements, surface: Surface, options: PrintSettings) -> list[Fault]:
    style = STYLES[options.style]
    if not style.overhanging or not measured["needs_supports"]:
        return []
    angle = measured["steepest_overhang_outside_pockets_deg"]
    cause = Message(style.overhanging, angle=angle)
    if style.has_stand:  # whoever chose a shell chose supports
        return [Fault(cause)]
    guesses: list[Changes] = [{"print.style": name, "print.vase": False} for name in ("plaque", "block")]
    if surface.eye:
        guesses.insert(0, {"surface.eye": round_up(FARTHER_EYE * surface.eye)})
    limit = Change("print.overhang", math.ceil(angle))
    return [Fault(cause, *guesses, otherwise=Message("If your printer manages it, {limit} will do too.", limit=limit))]
