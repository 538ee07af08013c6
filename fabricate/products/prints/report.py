"""What the maker is told about a print: its part of report.json, its summary and its warnings."""

from typing import NotRequired, TypedDict

from fabricate.products.protocol import SummaryLine
from fabricate.project.settings import PrintSettings
from fabricate.project.values.units import plural

from .estimate.measure import Measurements
from .estimate.slicer_model import LEAN
from .solid.body import PrintBody

MATRIX_DIGITS = 9  # a point a metre from the origin lands well within a micron
LEAN_SETTINGS = (
    f"{LEAN.infill:.0%} rectilinear infill, no infill anchors, {LEAN.roof_layers} top layers "
    f"and {LEAN.floor_layers} bottom layers"
)

Matrix = list[list[float]]  # 4 × 4, in rows, from the view frame to a file


class FileReport(TypedDict):
    file: str
    transform: Matrix
    size_mm: list[float]


class PartReport(FileReport):
    name: str
    tiles: int


class InlayReport(TypedDict):
    tile: int
    label: str  # on the map
    file: str  # its plate
    transform: Matrix


class InlaysReport(TypedDict):
    plates: list[str]
    shapes: int
    pieces: list[InlayReport]


class FittingsReport(TypedDict, total=False):
    inlays: InlaysReport
    stand: FileReport  # of a shell
    keyholes: int
    keyhole_load_g: float  # the most that each is meant to bear
    parts: list[PartReport]  # this and the rest, of a split print
    keys: int
    key_length_mm: float
    clearance_mm: float
    key_clearance_mm: float
    joints_without_keys: list[list[str]]  # each as the names of its two parts


class Estimate(TypedDict):
    filament_g: float  # for the whole job
    hours: float


class PaintedCost(Estimate):
    filament_changes: int


class CostReport(Estimate):  # in one colour
    lean: NotRequired[Estimate]  # of a heavy print, with less infill and thinner skins
    painted: NotRequired[PaintedCost]


class PrintReport(Measurements, CostReport, FittingsReport):
    style: str
    vase: bool  # whether it is meant for a slicer's vase mode
    transform: Matrix


def summary(report: PrintReport) -> list[SummaryLine]:
    size = " x ".join(f"{side:.0f}" for side in report["size_mm"])
    supports = "needs supports" if report["needs_supports"] else "no supports"
    if report["vase"]:
        supports = "in your slicer's vase mode"
    text = f"{size} mm, about {cost_text(report)}, {supports}."
    lines = [SummaryLine("Print", "print/", text)]
    if "lean" in report:
        lines.append(SummaryLine("", "print/", f"only about {cost_text(report['lean'])} with {LEAN_SETTINGS}."))
    if "parts" in report:
        keys = plural(report["keys"], "key")
        text = f"first of {len(report['parts'])} parts. Also print {keys}."
        lines.append(SummaryLine("", "print/part-", text))
    if report.get("keyholes", 0) > 1:
        text = f"hang it on {report['keyholes']} screws, each to bear up to {report['keyhole_load_g'] / 1000:g} kg."
        lines.append(SummaryLine("", "print/drilling-template", text))
    if "painted" in report and "inlays" not in report:
        changes = plural(report["painted"]["filament_changes"], "filament change")
        stem = "print/part-01.3mf" if "parts" in report else "print/model.3mf"
        lines.append(SummaryLine("", stem, f"painted, about {cost_text(report['painted'])} in all, with {changes}."))
    if "inlays" in report:
        inlays = plural(len(report["inlays"]["pieces"]), "inlay")
        plates = plural(len(report["inlays"]["plates"]), "plate")
        lines.append(SummaryLine("", "print/inlays-", f"{inlays} on {plates}, to print in a second colour."))
    return lines


def cost_text(estimate: Estimate) -> str:
    grams, hours = estimate["filament_g"], estimate["hours"]
    time = f"{hours:.1f}" if hours < 10 else f"{hours:,.0f}"
    return f"{max(grams, 1):,.0f} g and {time} h"


def nozzle_warnings(body: PrintBody, options: PrintSettings, finest_stroke: float) -> list[str]:
    """A warning for each detail that is finer than the nozzle."""
    details = [("Narrow tiles are", body.surface.narrowest - body.groove_width, "a larger edge")]
    if options.grooves:
        details.append(("Grooves are", options.groove_width, "a larger print.groove_width"))
    if options.style in ("plaque", "block"):
        details.append(("The body is", body.thickness, "a larger print.thickness"))
    elif not options.vase:  # a vase's wall is one line from the nozzle
        details.append(("The wall is", body.thickness, "a larger print.wall"))
    details.append(("Engraved strokes are", finest_stroke, "a shorter caption or a larger model"))
    return [
        f"{what} {size:.2f} mm across, finer than the {options.nozzle:g} mm nozzle. Give {cure}."
        for what, size, cure in details
        if size < options.nozzle
    ]


def support_warnings(body: PrintBody, report: PrintReport) -> list[str]:
    if not report["needs_supports"]:
        return []
    if body.hollow:
        return ["A shell needs supports, unless it is printed in powder."]
    overhang = report["steepest_overhang_outside_pockets_deg"]
    if report["style"] == "upright":
        return [f"Faces overhang by up to {overhang:.0f}°, more than print.overhang. They may droop."]
    return [f'Walls overhang by up to {overhang:.0f}°, which may need supports. print.style = "block" needs none.']
