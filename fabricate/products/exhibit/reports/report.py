"""What a build says about its exhibit: in report.json, on the terminal, and in warnings."""

from itertools import groupby
from typing import TypedDict

import numpy as np

from fabricate.geometry.arrays import rounded
from fabricate.messages import Message
from fabricate.products.cures.faults import Fault
from fabricate.products.protocol import SummaryLine
from fabricate.project.values.units import plural, round_up, sheet_size

from ..assembly import Assembly
from ..cutting.nesting import Sheet, size_used, stock_of
from ..cutting.tool_offsets import tool_width
from ..parts.guesses import hiding_guesses, larger_tiles
from ..parts.part import Part, mass_of
from ..parts.stock import extent, material_of, thinner
from ..structure.model import Module
from ..structure.strips import opening_for
from ..units.panel import joint_gap
from .designs import by_design
from .estimates import engraved_strokes, hours
from .safety import SafetyReport, safety_report, warnings_for_the_venue

LEAST_GAP = 0.01  # mm; a smaller gap is reported as this
USUAL_BED = 220  # mm; the side of a common 3D printer's bed
MOST_NAMED = 12  # parts in one warning
NO_APPROVAL = (
    "These figures come from the geometry and from simple formulas. They are no structural approval: "
    "have a competent person check the exhibit, and anchor it, before the public comes near."
)


class StockReport(TypedDict):
    thickness_mm: float
    nominal_mm: float  # what it is sold as
    bit_mm: float
    sheets: int
    last_sheet_mm: list[float]  # the piece that will do for the last of them


class ModuleReport(TypedDict):
    name: str
    panels: int
    mass_kg: float
    size_mm: list[float]  # along the board, upwards, and square to the board
    door_mm: list[float]  # the width and height of an opening that it passes, tilted as need be


class ExhibitReport(SafetyReport):
    panels: int
    panel_types: int
    ribs: int
    splices: int
    brackets: int
    bracket_types: int
    sheets: int
    sheet_mm: list[float]
    material: str
    thickness_mm: float
    edges: str
    mount: str
    joint_gap_mm: float
    eye_height_mm: float
    mass_kg: float
    centre_of_mass_mm: list[float]  # in the view frame
    line_mm: float  # the width of the dark lines, as seen
    stocks: list[StockReport]  # in the order of the sheets
    modules: list[ModuleReport]
    fasteners: int
    engraved_strokes: int
    hours: float
    note: str


def report_on(assembly: Assembly, sheets: list[Sheet]) -> ExhibitReport:
    options = assembly.settings
    modules = assembly.structure.modules
    gap = 2 * joint_gap(assembly.surface, assembly.panels)  # a panel stands back on either side of a joint
    mass, centre_of_mass = assembly.weight
    return ExhibitReport(
        panels=len(assembly.panels),
        panel_types=len(by_design(assembly.panels)),
        ribs=sum(len(module.ribs) for module in modules),
        splices=sum(1 for part in assembly.parts if part.kind == "splice"),
        brackets=len(assembly.units),
        bracket_types=len(by_design([unit.stem for unit in assembly.units])),
        sheets=len(sheets),
        sheet_mm=list(sheet_size(options.sheet)),
        material=material_of(options),
        thickness_mm=options.thickness,
        edges=options.edges,
        mount=options.mount,
        joint_gap_mm=round_up(max(gap, LEAST_GAP)),
        eye_height_mm=options.eye_height,
        mass_kg=rounded(mass, 2),
        centre_of_mass_mm=rounded(centre_of_mass, 1),
        **safety_report(assembly),
        line_mm=rounded(assembly.line, 2),
        stocks=[_stock_report(list(alike), assembly) for _, alike in groupby(sheets, stock_of)],
        modules=[_module_report(module, assembly) for module in modules],
        fasteners=len(assembly.fasteners),
        engraved_strokes=engraved_strokes(assembly),
        hours=rounded(sum(task.hours for task in hours(assembly)), 1),
        note=NO_APPROVAL,
    )


def _stock_report(sheets: list[Sheet], assembly: Assembly) -> StockReport:
    stock = stock_of(sheets[0])
    return StockReport(
        thickness_mm=stock.thickness,
        nominal_mm=stock.nominal,
        bit_mm=stock.bit,
        sheets=len(sheets),
        last_sheet_mm=list(size_used(sheets[-1], assembly.settings)),
    )


def _module_report(module: Module, assembly: Assembly) -> ModuleReport:
    parts = [part for part in assembly.parts if part.module == module.name]
    corners = np.concatenate([part.corners for part in parts]) @ assembly.board.pose[:3, :3]
    return ModuleReport(
        name=module.name,
        panels=sum(1 for part in parts if part.kind == "panel"),
        mass_kg=rounded(mass_of(parts, assembly.settings.density), 2),
        size_mm=rounded(np.ptp(corners, axis=0), 1),
        door_mm=rounded(opening_for(corners), 1),
    )


def summary(report: ExhibitReport) -> SummaryLine:
    panels = plural(report["panels"], "panel")
    modules = plural(len(report["modules"]), "module")
    stocks = ", ".join(f"{stock['sheets']} of {stock['thickness_mm']:g} mm" for stock in report["stocks"])
    sheets = f"{plural(report['sheets'], 'sheet')} of {report['material']} ({stocks})"
    text = f"{panels} in {modules}, on {sheets}; {report['mass_kg']:.0f} kg. No structural approval."
    return SummaryLine("Exhibit", "exhibit/drawings", text)


def warnings_about(assembly: Assembly) -> list[str | Fault]:
    """All that are known before the parts are nested."""
    return [
        *warnings_for_the_venue(assembly),
        *_only_glued(assembly),
        *_wedges_in_sight(assembly),
        *_beyond_the_bed(assembly),
    ]


def _only_glued(assembly: Assembly) -> list[Fault]:
    panels = [unit.panel for unit in assembly.units if not unit.fasteners]
    if not panels:
        return []
    words = "Only glued tenons hold where there is no room for a bolt or a tie: in {panels}."
    sizes = assembly.sizes
    thinner_sheets = {"exhibit.thickness": thinner(sizes.panel), "exhibit.bracket_thickness": thinner(sizes.bracket)}
    return [Fault(Message(words, panels=_named(panels, "panel")), larger_tiles(sizes.edge), thinner_sheets)]


def _wedges_in_sight(assembly: Assembly) -> list[Fault]:
    wedges = [unit.wedge for unit in assembly.units if unit.wedge_shows]
    if not wedges:
        return []
    words = "The tiling's rim does not quite hide {wedges}. Paint what shows black."
    return [Fault(Message(words, wedges=_named(wedges, "wedge")), *hiding_guesses(assembly.sizes))]


def beyond_the_tool(assembly: Assembly, sheets: list[Sheet]) -> list[str]:
    cuts = {placed.part: placed.cut for sheet in sheets for placed in sheet}
    by_width: dict[float, list[Part]] = {}
    for part in assembly.parts:
        if part in cuts:
            by_width.setdefault(tool_width(part.stock, assembly.settings), []).append(part)

    warnings = []
    for width, parts in by_width.items():
        tool = f"A cut {width:g} mm wide"
        if drilled := [part for part in parts if cuts[part].drilled]:
            warnings.append(
                f'{tool} cannot make the small holes in {_named(drilled)}. Drill those on the layer "drill".'
            )
        if narrow := [part for part in parts if cuts[part].too_narrow]:
            warnings.append(f"{tool} cannot enter every slot in {_named(narrow)}. Finish those with a finer tool.")
    return warnings


def _beyond_the_bed(assembly: Assembly) -> list[Fault]:
    lengths = {part: extent(part.outline).length for part in assembly.parts if part.source == "printed"}
    long = [part for part, length in lengths.items() if length > USUAL_BED]
    if not long:
        return []
    words = "A usual printer's bed of {bed} mm is shorter than {parts}; the longest is {longest:.0f} mm."
    cause = Message(words, bed=USUAL_BED, parts=_named(long, "printed part"), longest=max(lengths.values()))
    return [Fault(cause, {"exhibit.brackets": "cut"})]


def _named(parts: list[Part], noun: str = "part") -> str:
    """Such as "2 parts (K1, K7)"."""
    names = [part.name for part in parts[:MOST_NAMED]]
    if len(parts) > MOST_NAMED:
        names.append("…")
    return f"{plural(len(parts), noun)} ({', '.join(names)})"
